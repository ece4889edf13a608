package io.crosspatch.mcptt.floor;

import static io.crosspatch.mcptt.floor.BearerDriver.SID;
import static io.crosspatch.mcptt.floor.BearerDriver.SPEECH;
import static io.crosspatch.mcptt.floor.BearerDriver.taken;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Event;
import io.crosspatch.core.testing.FakePatch;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.FloorMessage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Overs from the peer's call, with floor control and voice arriving in every order. */
class FloorListenerTest {
    private static final FloorMessage IDLE = new FloorMessage.Idle(false, null, null, null);

    private final FakePatch patch = new FakePatch();
    private boolean ownVoiceIsOut;
    private final FloorListener listener = new FloorListener(patch, BearerDriver.LEG, 4_000, () -> ownVoiceIsOut);
    private final BearerDriver server = session();

    @Test
    void voiceThatOvertakesFloorTakenAndAnIdleThatOvertakesVoiceLoseNothing() {
        server.receive(1, true, SPEECH);
        server.receive(taken("sip:a@b"));
        server.receive(IDLE);
        server.receive(1, false, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 2");
    }

    @Test
    void voiceThatOvertakesAnOldIdleAsWellIsStillOneOver() {
        server.receive(1, true, SPEECH);
        server.receive(IDLE);
        server.receive(taken("sip:a@b"));
        server.receive(1, false, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 2");
    }

    @Test
    void aHandOverGivesEachTalkerItsOwnFramesWhicheverPortIsAhead() {
        server.receive(taken("sip:a@b"));
        server.receive(1, true, SPEECH);
        server.receive(taken("sip:b@b"));
        server.receive(1, false, SPEECH);
        server.receive(2, true, SPEECH);
        patch.clock.advance(500);
        server.receive(3, true, SPEECH);
        server.receive(taken("sip:c@b"));
        assertThat(overs()).containsExactly("sip:a@b: 2", "sip:b@b: 1", "sip:c@b: 1");
    }

    @Test
    void aStragglerAfterTheEndKeysNothingButAnOverWhoseFloorTakenWasLostDoes() {
        server.receive(taken("sip:a@b"));
        server.receive(1, true, SPEECH);
        server.receive(IDLE);
        patch.clock.advance(100);
        server.receive(1, false, SPEECH);
        server.receive(1, true, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 1", "an unknown talker: 1");
    }

    @Test
    void voiceThatTrailsFloorControlSteadilyOrByAWholeBurstIsAllHeard() {
        for (int burst : new int[] {1, 20}) {
            server.receive(taken("sip:a@b"));
            for (int frame = 0; frame < 60; frame++) {
                if (frame == (burst == 1 ? 50 : 40)) {
                    server.receive(IDLE);
                }
                if (frame % burst == 0) {
                    patch.clock.advance(20L * burst);
                }
                server.receive(burst, frame == 0, SPEECH);
            }
            patch.clock.advance(1_000);
        }
        assertThat(overs()).containsExactly("sip:a@b: 60", "sip:a@b: 60");
    }

    @Test
    void aLatePacketOfTheLastTalkerDoesNotCostTheNextItsName() {
        server.receive(taken("sip:a@b"));
        server.receive(1, true, SPEECH);
        server.receive(taken("sip:b@b"));
        patch.clock.advance(100);
        server.receive(1, false, SPEECH);
        patch.clock.advance(500);
        server.receive(2, true, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 1", "sip:b@b: 2");
    }

    @Test
    void anIdleThatTheNextTakenOvertookEndsNothing() {
        server.receive(new FloorMessage.Taken(false, "sip:a@b", true, null, 0, null, null, null));
        server.receive(new FloorMessage.Idle(false, 65_535, null, null));
        patch.clock.advance(200);
        server.receive(1, true, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 1");
    }

    @Test
    void aLostIdleIsMadeUpForOnT103() {
        server.receive(taken("sip:a@b"));
        patch.clock.advance(3_999);
        assertThat(patch.events(Event.OverEnded.class)).isEmpty();
        patch.clock.advance(1);
        assertThat(patch.only(Event.OverEnded.class).reason()).contains("no Floor Idle");
    }

    @Test
    void anOverThatComesOnTwoSessionsIsHeardOnceAndOurOwnVoiceNotAtAll() {
        BearerDriver second = session();
        ownVoiceIsOut = true;
        second.receive(9, true, SPEECH);
        ownVoiceIsOut = false;
        for (BearerDriver session : List.of(server, second)) {
            session.receive(taken("sip:a@b"));
            session.receive(1, true, SPEECH);
        }
        assertThat(overs()).containsExactly("sip:a@b: 1");
    }

    @Test
    void aTalkerWhoseVoiceOvertakesFloorTakenIsNeverAnnouncedUnnamed() {
        server.receive(1, true, SPEECH);
        server.receive(taken("sip:a@b"));
        assertThat(patch.only(Event.TalkerStarted.class).claim().talker()).hasToString("sip:a@b");
    }

    @Test
    void aReplyOnTheHeelsOfOurOwnOverKeepsThePacketThatOvertookItsFloorTaken() {
        ownVoiceIsOut = true;
        server.receive(1, true, SPEECH);
        server.receive(taken("sip:a@b"));
        server.receive(1, false, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOverriderWhoseFloorTakenIsLateOrLostKeepsTheWordsThatWereTakenForOurOwn(boolean lost) {
        ownVoiceIsOut = true;
        for (int frame = 0; frame < 10; frame++) {
            server.receive(1, frame == 0, SPEECH);
            patch.clock.advance(20);
        }
        if (!lost) {
            server.receive(new FloorMessage.Taken(false, "sip:a@b", true, null, null, 1, null, null));
        }
        ownVoiceIsOut = false;
        server.receive(1, false, SPEECH);
        assertThat(overs()).containsExactly(lost ? "an unknown talker: 11" : "sip:a@b: 11");
    }

    @Test
    void anOverWhoseFloorTakenIsLostOutlivesTheFloorIdleThatItOvertook() {
        server.receive(1, true, SPEECH);
        server.receive(IDLE);
        for (int frame = 1; frame < 50; frame++) {
            patch.clock.advance(frame == 5 ? 100 : 20);
            server.receive(1, false, SPEECH);
        }
        server.receive(IDLE);
        assertThat(overs()).containsExactly("an unknown talker: 50");
    }

    @Test
    void aShortOverWhoseFloorTakenIsLostStillEndsByItsFloorIdle() {
        server.receive(1, true, SPEECH);
        server.receive(IDLE);
        patch.clock.advance(20);
        server.receive(1, false, SPEECH);
        patch.clock.advance(300);
        assertThat(patch.events(Event.OverEnded.class)).hasSize(1);
    }

    @Test
    void anIdleAwaitsTheLastPacketForLongerOnALinkThatReorders() {
        server.receive(taken("sip:a@b"));
        server.sequence = 1;
        server.receive(1, false, SPEECH);
        patch.clock.advance(40);
        server.sequence = 0;
        server.receive(1, true, SPEECH);
        server.receive(IDLE);
        patch.clock.advance(80);
        server.sequence = 2;
        server.receive(1, false, SPEECH);
        assertThat(overs()).containsExactly("sip:a@b: 2");
    }

    @Test
    void whatDtxLeavesOutIsPutBackOnTimeAndALostPacketIsConcealed() {
        server.receive(1, true, SID);
        patch.clock.advance(160);
        server.receive(1, true, SPEECH);
        server.sequence++;
        server.receive(1, false, SPEECH);
        patch.clock.advance(100);
        assertThat(patch.frames(patch.only(Event.TalkerStarted.class).over()))
                .extracting(VoiceFrame::kind)
                .hasSize(11)
                .endsWith(VoiceFrame.Kind.PAUSE, VoiceFrame.Kind.SPEECH, VoiceFrame.Kind.LOST, VoiceFrame.Kind.SPEECH);
    }

    private BearerDriver session() {
        BearerDriver session = new BearerDriver(patch, 1);
        session.onVoice = packet -> listener.onVoice(session.bearer, packet);
        session.onFloor = message -> listener.onFloor(session.bearer, message);
        return session;
    }

    private List<String> overs() {
        return BearerDriver.overs(patch);
    }
}
