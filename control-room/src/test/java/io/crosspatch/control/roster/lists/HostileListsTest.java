package io.crosspatch.control.roster.lists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.testing.XmlBait;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostileListsTest {
    @Test
    void nothingOutsideAPlaylistIsRead(@TempDir Path folder) throws Exception {
        XmlBait.assertNotTaken(folder, "playlist", document -> {
            try {
                return read(document).findings().notes().toString();
            } catch (Refusal e) {
                return words(e);
            }
        });
    }

    @Test
    void aPlaylistIsLimitedInDepthAndElements() {
        assertThat(read("<playlist>".repeat(32) + "</playlist>".repeat(32)).format())
                .isEqualTo("sdrtrunk");
        assertRefused("<playlist>".repeat(33), "more than 32 deep");
        assertRefused("<playlist>" + "<a/>".repeat(2_000_000), "more than 2000000 elements");
    }

    @Test
    void talkgroupRulesAreLimitedInDepthAndLineLength() {
        assertThat(read("groupVoice: " + "[".repeat(49) + "]".repeat(49)).format())
                .contains("DVM");
        assertRefused("groupVoice: " + "[".repeat(50) + "]".repeat(50), "more than 50 deep");
        assertRefused("groupVoice:\n- name: " + "x".repeat(1 << 16), "more than 65536 characters");
    }

    @Test
    void anAliasInTalkgroupRulesIsNeverExpanded() {
        StringBuilder doubling = new StringBuilder("a0: &a0 x\n");
        for (int i = 1; i <= 60; i++) {
            doubling.append("a%d: &a%d [*a%d, *a%<d]\n".formatted(i, i, i - 1));
        }
        assertThat(read(doubling + "groupVoice: []").format()).contains("DVM");
        assertRefused(doubling + "groupVoice: [{name: *a60}]", "reference is not followed");
    }

    private static void assertRefused(String list, String cause) {
        assertThatThrownBy(() -> read(list))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(words(refusal)).contains(cause));
    }

    private static RosterFile read(String list) {
        return RosterFile.read(list.getBytes(UTF_8), Hints.NONE, null, Progress.NONE);
    }

    private static String words(Refusal refusal) {
        return refusal.getMessage() + refusal.mistakes();
    }
}
