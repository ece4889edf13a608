package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.claim;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Trait;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccessTimeTest {
    private final PatchDriver patch = new PatchDriver();
    private final LegId site = patch.hosted("site");
    private final LegId phones = patch.remote("phones");
    private final LegId radios = patch.remote("radios");

    @Test
    void itRunsUntilTheSlowestLegHasItsFloor() {
        patch.join(site, phones, radios);
        patch.advance(1_000);
        OverId over = patch.request(site, claim("talker"), false);
        startAfter(30, phones, over);
        startAfter(90, radios, over);
        patch.advance(500);
        patch.finish(over, phones, radios);
        assertThat(figures()).containsExactly(new Notice.Access(120, false));
    }

    @Test
    void aLegThatHadToBeCalledMakesItOneWithSetUp() {
        patch.join(site, phones);
        OverId over = patch.request(site, claim("talker"), false);
        startAfter(10, phones, over);
        patch.advance(600);
        patch.join(radios);
        startAfter(40, radios, over);
        patch.finish(over, phones, radios);
        assertThat(figures()).containsExactly(new Notice.Access(650, true));
    }

    @Test
    void neitherAWaitInTheQueueNorALateEntryIsCounted() {
        LegId member = patch.member("member");
        patch.join(site, phones, radios, member);
        OverId first = patch.request(site, claim("first"), false);
        patch.play();
        OverId second = patch.request(member, claim("second"), true);
        patch.advance(3_000);
        LegId late = patch.hosted("late");
        patch.join(late);
        patch.play();
        patch.finish(first, phones, radios, member, late);
        patch.play();
        patch.finish(second, site, phones, radios, late);
        assertThat(figures()).containsExactly(new Notice.Access(0, false), null);
    }

    @Test
    void aSlowConsoleIsNeitherTimedNorListed() {
        LegId console = patch.member("console", Trait.UNRECORDED);
        patch.join(site, phones, radios, console);
        OverId over = patch.request(site, claim("talker"), false);
        startAfter(30, phones, over);
        startAfter(0, radios, over);
        startAfter(400, console, over);
        patch.finish(over, phones, radios, console);

        assertThat(figures()).containsExactly(new Notice.Access(30, false));
        assertThat(patch.notices(Notice.OverRecord.class).get(0).receptions())
                .extracting(Notice.Reception::leg)
                .containsExactly(phones, radios);
    }

    private void startAfter(long ms, LegId leg, OverId over) {
        patch.advance(ms);
        patch.send(new Event.TransmitStarted(leg, over, true));
    }

    private List<Notice.Access> figures() {
        return patch.notices(Notice.OverRecord.class).stream()
                .map(Notice.OverRecord::access)
                .toList();
    }
}
