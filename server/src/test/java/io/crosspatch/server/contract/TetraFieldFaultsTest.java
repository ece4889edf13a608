package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.HeardOver.Ending;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults that operators of other gateways have reported, where TETRA needs a test of its own. */
class TetraFieldFaultsTest extends TwoSwmisContract {

    @Test
    void stuckKeyAfterAPhonesOverOfLessThanOneSlot() {
        Party<String> alice = mcpttUser("Alice", Home.PEER);
        startSwmis(Home.PEER);

        alice.talk(Codec.AMR_WB, Clip.WORDS.frames(Codec.AMR_WB).subList(0, 1), alice.manner());

        assertThat(List.of(tetraGroup.awaitOver(1), harbourGroup.awaitOver(1)))
                .extracting(HeardOver::ending)
                .containsOnly(Ending.RELEASED);
    }

    @ParameterizedTest
    @EnumSource
    void clippedStartWhileOneSwmiIsSlowToGrantAndAnotherToAnswer(Home home) {
        Party<String> alice = mcpttUser("Alice", Home.PEER);
        startSwmis(home);
        tetraGroup.conduct().delayGrants(800).delayAnswers(home == Home.GATEWAY ? 800 : 0);
        harbourGroup.conduct().delayAnswers(800);

        alice.isHeardBy(medic, pilot);
    }

    @ParameterizedTest
    @CsvSource({"PEER, true", "PEER, false", "GATEWAY, true", "GATEWAY, false"})
    void givesUpOnASwmiThatRestartsInACall(Home home, boolean radioTalksNext) throws IOException {
        Party<String> alice = mcpttUser("Alice", Home.PEER);
        medic = tetraUser("Medic", home);
        rig.system("metro", "probe-interval: 1h");
        rig.start();
        alice.isHeardBy(medic);

        rig.swmi().restart();

        if (radioTalksNext) {
            medic.isHeardBy(alice);
        } else {
            alice.talk(Clip.ENDLESS);
            medic.assertNamed(medic.awaitSpeech(2), alice);
        }
    }
}
