package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.RULES;
import static io.crosspatch.core.patch.PatchDriver.claim;
import static io.crosspatch.core.patch.PatchDriver.mayday;
import static io.crosspatch.core.voice.Codec.AMR_WB;
import static io.crosspatch.core.voice.Codec.IMBE;
import static io.crosspatch.core.voice.Codec.TETRA;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Limit;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.priority.Capacity;
import io.crosspatch.core.voice.Codec;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets the calls and the encoders when there are too few. */
class CapacityTest {
    private final Admission oneEncoder = new Admission(new Capacity(100, 1));

    @Test
    void whenCapacityRunsOutAHigherCallPreEmptsTheLowestAndAnEmergencyIsNeverRefused() {
        Admission admission = new Admission(2);
        Busy low = new Busy(admission, claim("low").withLevel(3));
        Busy middle = new Busy(admission, claim("middle"));
        Busy equal = new Busy(admission, claim("equal").withLevel(3));
        assertThat(List.of(low.isUp(), middle.isUp(), equal.isUp())).containsExactly(true, true, false);
        assertThat(equal.patch.take(Command.Answer.class))
                .containsExactly(new Command.Answer(equal.site, Failure.NO_RESOURCES, false));
        assertThat(equal.patch.take(Command.Join.class)).isEmpty();

        Busy high = new Busy(admission, claim("high").withLevel(20));
        assertThat(List.of(low.isUp(), middle.isUp(), high.isUp())).containsExactly(false, true, true);
        assertThat(low.patch.take(Command.Revoke.class))
                .extracting(Command.Revoke::cause)
                .containsExactly(Cause.NO_CAPACITY);

        List<Busy> emergencies = IntStream.range(0, 4)
                .mapToObj(i -> new Busy(admission, mayday("mayday").withLevel(1)))
                .toList();
        assertThat(emergencies).allMatch(Busy::isUp);
        assertThat(List.of(middle.isUp(), high.isUp())).containsOnly(false);
    }

    @Test
    void neitherARestingEmergencyNorARefusedTalkerUpsetsTheCount() {
        Admission admission = new Admission(1);
        Busy emergency = new Busy(admission, mayday("mayday"));
        emergency.patch.release(emergency.over);
        emergency.patch.advance(RULES.holdMs() + 2_000);
        assertThat(new Busy(admission, claim("plain")).isUp()).isFalse();

        admission = new Admission(1);
        Busy talking = new Busy(admission, claim("plain"));
        PatchDriver other = new PatchDriver(new Patch("other", RULES, admission.seat(() -> {})));
        other.talk(
                other.remote("listeners", Trait.RECEIVE_ONLY), claim("senior").withLevel(20));
        assertThat(talking.isUp()).isTrue();
    }

    @Test
    void aCallInItsHangTimeGivesWayToAnyOther() {
        Admission admission = new Admission(1);
        Busy resting = new Busy(admission, claim("chief").withLevel(30));
        resting.patch.release(resting.over);
        resting.patch.advance(RULES.holdMs() + 2_000);
        assertThat(new Busy(admission, claim("low").withLevel(1)).isUp()).isTrue();
        assertThat(resting.isUp()).isFalse();
        assertThat(resting.lacks()).as("it lost nothing, so there is no alarm").isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "IMBE IMBE IMBE, 0",
        "LINEAR LINEAR, 0",
        "AMR_WB IMBE, 1",
        "AMR_WB AMR_WB IMBE IMBE, 1",
        "LINEAR TETRA, 1",
        "AMR_WB IMBE TETRA, 2",
        "AMR_WB IMBE TETRA LINEAR, 3"
    })
    void aCallTakesAPlaceForEachEncoderThatOneOverCanNeed(String codecs, int places) {
        Admission admission = new Admission(100);
        new Busy(
                admission,
                claim("plain"),
                Stream.of(codecs.split(" ")).map(Codec::valueOf).toArray(Codec[]::new));

        assertThat(admission.inUse()).isEqualTo(new Capacity(1, places));
    }

    @Test
    void onlyATranscodedCallGivesWayToAnother() {
        Busy lowest = new Busy(oneEncoder, claim("lowest").withLevel(1), IMBE, IMBE);
        Busy middle = new Busy(oneEncoder, claim("middle"), AMR_WB, IMBE);
        Busy equal = new Busy(oneEncoder, claim("equal"), AMR_WB, IMBE);
        Busy high = new Busy(oneEncoder, claim("high").withLevel(20), AMR_WB, IMBE);

        assertThat(Stream.of(lowest, middle, equal, high).map(Busy::isUp)).containsExactly(true, false, false, true);
        assertThat(middle.lacks()).containsExactly(new Notice.NoCapacity(Limit.TRANSCODING, true));
        assertThat(equal.lacks()).containsExactly(new Notice.NoCapacity(Limit.TRANSCODING, false));
        assertThat(new Busy(oneEncoder, claim("late").withLevel(1), TETRA, TETRA).isUp())
                .isTrue();
    }

    @Test
    void nobodyIsPreEmptedForACallThatWouldStillNotFit() {
        Admission admission = new Admission(new Capacity(100, 2));
        Busy low = new Busy(admission, claim("low").withLevel(1), AMR_WB, IMBE);
        Busy high = new Busy(admission, claim("high").withLevel(20), AMR_WB, IMBE);

        assertThat(new Busy(admission, claim("middle"), AMR_WB, IMBE, TETRA).isUp())
                .isFalse();
        assertThat(List.of(low.isUp(), high.isUp())).containsOnly(true);

        assertThat(new Busy(admission, claim("top").withLevel(21), AMR_WB, IMBE, TETRA).isUp())
                .isTrue();
        assertThat(List.of(low.isUp(), high.isUp())).containsOnly(false);
        assertThat(admission.inUse()).isEqualTo(new Capacity(1, 2));
    }

    @Test
    void aCallThatNeedsMoreThanThereIsMayHaveAllOfIt() {
        assertThat(new Busy(oneEncoder, claim("wide"), AMR_WB, IMBE, TETRA).isUp())
                .isTrue();
        assertThat(new Busy(oneEncoder, claim("next"), AMR_WB, IMBE).isUp()).isFalse();
    }

    @Test
    void aLowerLimitEndsNoCallAndLetsAHigherOneReplaceJustOne() {
        Admission admission = new Admission(100);
        List<Busy> calls = Stream.generate(() -> new Busy(admission, claim("plain"), AMR_WB, IMBE))
                .limit(3)
                .toList();

        admission.setCapacity(new Capacity(1, 1));
        calls.forEach(call -> call.patch.request(call.site, claim("senior").withLevel(9), true));
        assertThat(calls).allMatch(Busy::isUp);

        assertThat(new Busy(admission, claim("chief").withLevel(20), AMR_WB, IMBE).isUp())
                .isTrue();
        assertThat(calls.stream().map(Busy::isUp)).containsExactly(false, true, true);
    }

    @Test
    void aConsoleTakesNoPlaceButALegThatSettlesOnAnotherCodecDoes() {
        new Busy(oneEncoder, claim("first"), AMR_WB, IMBE);
        Busy plain = new Busy(oneEncoder, claim("plain"), IMBE, IMBE);

        plain.patch.member("console", Trait.UNRECORDED);
        assertThat(plain.isUp()).isTrue();

        plain.patch.send(new Event.CodecAgreed(plain.site, AMR_WB));
        plain.patch.advance(1);
        assertThat(plain.lacks()).containsExactly(new Notice.NoCapacity(Limit.TRANSCODING, true));
    }

    @Test
    void aTalkerFromAnotherPatchNeedsAnEncoderForEveryCodecButTheirOwn() {
        Admission admission = new Admission(100);
        Busy part = new Busy(admission, claim("plain"), AMR_WB, IMBE);
        LegId tie = part.patch.remote("regroup", Trait.TIE);

        List<Integer> places = Stream.of(IMBE, TETRA, AMR_WB)
                .map(codec -> {
                    part.patch.send(new Event.CodecAgreed(tie, codec));
                    part.patch.advance(1);
                    return admission.inUse().transcoding();
                })
                .toList();

        assertThat(places).containsExactly(1, 2, 1);
    }

    @Test
    void aTalkerWhomTheirOwnSystemGrantedIsRefusedOnceAndSentNowhere() {
        new Busy(oneEncoder, claim("first"), AMR_WB, IMBE);
        PatchDriver patch = new PatchDriver(new Patch("late", RULES, oneEncoder.seat(() -> {})));
        LegId radios = patch.add(speaking("radios", LegSpec.Arbiter.REMOTE, IMBE));
        patch.add(speaking("phones", LegSpec.Arbiter.REMOTE, AMR_WB));

        patch.join(radios);
        OverId over = patch.talk(radios, claim("late"));

        assertThat(patch.notices(Notice.NoCapacity.class)).hasSize(1);
        assertThat(patch.take(Command.ToLeg.class)).containsExactly(new Command.Revoke(over, Cause.NO_CAPACITY));
        assertThat(patch.take(Command.DiscardVoice.class)).containsExactly(new Command.DiscardVoice(over));
        assertThat(patch.deadlineMs).as("a time to try again").isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void anImminentPerilThatFindsNoRoomCallsItsGroupsAgainOnlyAfterAPauseAndGetsInOnceThereIs() {
        Admission admission = new Admission(1);
        Busy emergency = new Busy(admission, mayday("mayday"));
        PatchDriver patch = new PatchDriver(new Patch("peril", RULES, admission.seat(() -> {})));
        LegId radios = patch.remote("radios");
        LegId phones = patch.hosted("phones");

        patch.send(new Event.EmergencyDeclared(radios, claim("engine").withUrgency(Urgency.IMMINENT_PERIL)));
        assertThat(patch.take(Command.Join.class)).isEmpty();

        emergency.patch.send(new Event.Shutdown());
        patch.advance(1_000);
        assertThat(patch.take(Command.Join.class)).extracting(Command.Join::leg).containsExactly(phones);
        patch.join(phones);
        assertThat(patch.take(Command.Leave.class)).isEmpty();
    }

    private static LegSpec speaking(String name, LegSpec.Arbiter arbiter, Codec codec) {
        return PatchDriver.spec(name, arbiter, LegSpec.Party.GROUP).speaking(codec);
    }

    /** A patch on which one user has called and, if that was accepted, is talking. */
    private static final class Busy {
        final PatchDriver patch;
        final LegId site;
        OverId over;
        private boolean woken;

        Busy(Admission admission, Claim caller) {
            this(admission, caller, IMBE, IMBE);
        }

        /** It has a leg for each codec, and the first is the caller's. */
        Busy(Admission admission, Claim caller, Codec... codecs) {
            patch = new PatchDriver(new Patch("busy", RULES, admission.seat(() -> woken = true)));
            site = patch.add(speaking("site", LegSpec.Arbiter.HOSTED, codecs[0]));
            for (int i = 1; i < codecs.length; i++) {
                patch.add(speaking("radios" + i, LegSpec.Arbiter.REMOTE, codecs[i]));
            }
            patch.send(new Event.CallRequested(site, caller));
            if (isUp()) {
                patch.join(site);
                over = patch.request(site, caller, true);
            }
        }

        List<Notice.NoCapacity> lacks() {
            return patch.notices(Notice.NoCapacity.class);
        }

        boolean isUp() {
            if (woken) {
                patch.send(new Event.Tick());
            }
            return patch.notices(Notice.CallEnded.class).isEmpty();
        }
    }
}
