package io.crosspatch.server.contract;

import static io.crosspatch.server.contract.LegKind.ANALOG_RTP;
import static io.crosspatch.server.contract.LegKind.ANALOG_SIP;
import static io.crosspatch.server.contract.LegKind.ANALOG_USRP;
import static io.crosspatch.server.contract.LegKind.BREW;
import static io.crosspatch.server.contract.LegKind.MCPTT_HOSTED;
import static io.crosspatch.server.contract.LegKind.MCPTT_REMOTE;
import static io.crosspatch.server.contract.LegKind.P25_HOME;
import static io.crosspatch.server.contract.LegKind.P25_SERVING;
import static io.crosspatch.server.contract.LegKind.TETRA_CONTROLLING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.p25.wire.RfssId;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Manner.Habit;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.AnalogRadio;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.p25.Talkgroup;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults that operators of other gateways have reported: speech that is chopped, clipped, distorted or misnamed. */
class FieldFaultsAudioTest extends FaultContract {
    private static final Clip SIXTEEN_SECONDS = Clip.lasting(16_000);

    private record Likeness(double intelligibility, double gainDb) {}

    @OnEveryLeg(sample = {MCPTT_HOSTED, P25_SERVING, TETRA_CONTROLLING})
    void choppedOverFromSpeechInBursts(LegKind kind) {
        start(kind);

        near.talk(SIXTEEN_SECONDS, new Manner().inBursts(400));

        List<Long> arrivalsNs = far.hears(1, near, SIXTEEN_SECONDS).frames().stream()
                .filter(frame -> frame.indexInPacket() == 0)
                .map(HeardOver.Frame::arrivalNs)
                .toList();
        assertThat(far.line().heard()).hasSize(1);
        long bunched = IntStream.range(1, arrivalsNs.size())
                .filter(i -> arrivalsNs.get(i) - arrivalsNs.get(i - 1) < 2_000_000)
                .count();
        assertThat(bunched)
                .as("packets that came on the heels of another, as most were sent")
                .isLessThan(arrivalsNs.size() / 2);
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void clippedStartWhileTheFarSideIsSlow(Way way) {
        start(way);
        if (way.listenerHome() == Home.PEER) {
            listener.group().conduct().delayGrants(800);
        } else {
            listener.group().conduct().delayAnswers(800);
        }
        Clip clip = Clip.withPause(2_000);

        // A member's INVITE is answered only once somebody else is in the call.
        Talk talk = talker.talk(clip);

        HeardOver<?> over = listener.hears(1, talker, clip);
        if (way.talkerHome() == Home.PEER || !way.fromMcptt()) {
            // Counted by the clock, since the gateway rightly fills with silence any time for which the talker stalled.
            List<Long> sentNs = talk.sentNs();
            long talkedNs = sentNs.get(sentNs.size() - 1) - talk.grantedNs().orElseThrow();
            long talkedFrames =
                    1 + TimeUnit.NANOSECONDS.toMillis(talkedNs) / talker.codec().frameMs();
            assertThat((long) over.frames().size())
                    .as("frames, after the delay has drained in the pause")
                    .isLessThan(talkedFrames - 10);
        }
    }

    @OnEveryLeg(
            sample = BREW,
            except = {MCPTT_REMOTE, MCPTT_HOSTED, P25_SERVING, P25_HOME})
    void clippedStartOfAnyOtherTalker(LegKind kind) {
        near = side(kind, "Near");
        far = side(P25_SERVING, "Far");
        far.line().conduct().delayGrants(800);
        rig.start();

        near.isHeardBy(far);
    }

    @ParameterizedTest
    @MethodSource("everyKindOfLeg")
    void clippedEndWhenAHangUpOvertakesVoiceThatWaitsInTheSocket(Way way) {
        AtomicBoolean stalled = new AtomicBoolean();
        int sipPort = rig.sipAddress().getPort();
        rig.tap((protocol, from, to, payload) -> {
            if (protocol == PacketTap.Protocol.UDP && from.getPort() != sipPort && to.getPort() != sipPort) {
                Waits.until("the stall to end", () -> !stalled.get());
            }
        });
        start(way);
        Talk talk = talker.talk(Clip.ENDLESS);
        listener.group().awaitFrames(1, 5);

        stalled.set(true);
        int sentBefore = talk.sentNs().size();
        Waits.until("more speech", () -> talk.sentNs().size() > sentBefore + 25);
        talk.release();
        talker.group().hangUp();
        // Its answer shows that the gateway has the BYE too.
        talker.simulator().probe();
        stalled.set(false);

        List<VoiceFrame> said =
                Clip.ENDLESS.frames(talker.codec()).subList(0, talk.sentNs().size());
        Hearing.of(said, talker.codec(), listener.group().awaitOver(1)).assertWhole();
    }

    @OnEveryLeg(sample = {MCPTT_HOSTED, P25_SERVING})
    void crackleFromGainOnFullScaleAudio(LegKind kind) {
        start(kind, "gain: 12");
        Clip loud = Clip.WORDS.atFullScale();

        near.talk(loud);

        Likeness heard = likeness(loud);
        assertThat(heard.intelligibility())
                .as("STOI, which wrap-around takes below 0.65")
                .isGreaterThan(0.7);
        assertThat(heard.gainDb()).as("what the limiter lets through").isBetween(0.0, 7.0);
    }

    @OnEveryLeg(sample = {MCPTT_HOSTED, P25_SERVING, BREW})
    void crackleFromLegs6DbApart(LegKind kind) {
        start(kind, "gain: -6");

        near.talk(Clip.WORDS);

        assertThat(likeness(Clip.WORDS).gainDb()).isCloseTo(-6, within(1.5));
        far.isHeardBy(near);
    }

    @OnEveryLeg(
            sample = ANALOG_USRP,
            only = {ANALOG_RTP, ANALOG_SIP, ANALOG_USRP})
    void wrongRadixOfAnMdcUnit(LegKind kind) {
        near = side(kind, "Near");
        far = side(MCPTT_HOSTED, "Far");
        rig.roster(
                "alias: Engine 7, ids: {broadband: '" + ENGINE_ON_MCPTT + "', " + kind.system + ": '2216'}",
                "alias: Its decimal, ids: {broadband: 'sip:wrong@iwf.example', " + kind.system + ": '8726'}");
        rig.start();

        ((RadioChannel) near.line()).radio(AnalogRadio.Format.MDC1200, "2216").talk(WORDS);

        assertThat(far.hears(1, near, Clip.WORDS).talker()).isEqualTo(ENGINE_ON_MCPTT);
        assertThat(operator.awaitLine("Engine 7", " talked for "))
                .contains("2216")
                .doesNotContain("8726");
    }

    @ParameterizedTest
    @EnumSource
    void foreignTalkerFromAnotherWacn(Home home) {
        Talkgroup state = rig.talkgroup("state", new RfssId(0xbee08, 0x534, 1), Home.PEER);
        start(home);
        UnitId visitor = new UnitId(0xabcde, 0x002, ENGINE.unit());

        talkgroup.talk(visitor, Clip.WORDS.frames(Codec.IMBE));

        assertThat(group.awaitOver(1).names()).containsExactly("sip:p25-abcde.002.1007@iwf.example");
        assertThat(state.awaitOver(1).names()).containsExactly(visitor);
    }

    @ParameterizedTest
    @EnumSource
    void unknownTalkerWithUnitIdZero(Home home) {
        start(home);

        talkgroup.talk(unit(0), Clip.WORDS.frames(Codec.IMBE));

        assertThat(group.awaitOver(1).names()).containsExactly("sip:unknown@iwf.example");
        Hearing.of(Clip.WORDS.frames(Codec.IMBE), Codec.IMBE, group.awaitOver(1))
                .assertWhole();
    }

    @ParameterizedTest
    @EnumSource
    void unknownTalkerWhoseUnitIdArrivesInMidOver(Home home) {
        Talkgroup state = rig.talkgroup("state", new RfssId(0xbee08, 0x534, 1), home);
        start(home);
        setUpCall();
        operator.awaitLine("state/", " joined (");
        Clip clip = Clip.lasting(3_000);

        radio.talk(clip, new Manner().namedFromFrame(100));

        assertThat(state.awaitOver(1).names()).containsExactly(UnitId.UNKNOWN, ENGINE);
        // A floor participant has no message with which to correct a name.
        assertThat(group.awaitOver(1).talker())
                .isEqualTo(home == Home.GATEWAY ? ENGINE_ON_MCPTT : "sip:unknown@iwf.example");
        Hearing.of(clip.frames(Codec.IMBE), Codec.IMBE, group.awaitOver(1)).assertWhole();
    }

    @ParameterizedTest
    @EnumSource
    void unknownTalkerWhoseVoiceOvertakesFloorTaken(Home p25) {
        start(new Way(true, Home.PEER, p25));
        setUpCall();

        phone.talk(Clip.WORDS, Manner.of(Habit.VOICE_BEFORE_TAKEN));

        assertThat(talkgroup.awaitOver(1).talker()).isEqualTo(DISPATCH_ON_P25);
        Hearing.of(Clip.WORDS.frames(Codec.AMR_WB), Codec.AMR_WB, talkgroup.awaitOver(1))
                .assertWhole();
    }

    @OnEveryLeg(
            sample = {MCPTT_REMOTE, P25_HOME, TETRA_CONTROLLING, ANALOG_RTP},
            except = {BREW, ANALOG_USRP})
    void timestampsSpanTheGapBetweenOvers(LegKind kind) {
        start(kind);
        long startNs = System.nanoTime();

        far.isHeardBy(near);
        letPass(5_000);
        far.isHeardBy(near);

        long allMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs);
        List<HeardOver.Frame> first = near.line().awaitOver(1).frames();
        RtpPacket last = first.get(first.size() - 1).packet();
        RtpPacket next = near.line().awaitOver(2).frames().get(0).packet();
        long gapMs = (next.timestamp() - last.timestamp())
                * 1000L
                / near.user().codec().sampleRateHz();
        assertThat(gapMs).isBetween(4_800L, allMs);
        assertThat(next.marker())
                .as("the marker bit, which neither the ISSI nor the ISI uses")
                .isEqualTo(kind.isAnalog() || near.user().isOnMcptt());
    }

    /** Of the first over at the far side. */
    private Likeness likeness(Clip said) {
        HeardOver<?> over = far.line().awaitOver(1);
        if (near.kind().isAnalog() || far.kind().isAnalog()) {
            Resemblance found = new Resemblance(said, far.user().codec(), over.voice());
            Codec codec = near.user().codec();
            double talkersOwnDb = new Resemblance(said, codec, said.frames(codec)).gainDb();
            return new Likeness(found.intelligibility(), found.gainDb() - talkersOwnDb);
        }
        Hearing hearing =
                Hearing.of(said.frames(near.user().codec()), near.user().codec(), over);
        return new Likeness(hearing.intelligibility(), hearing.gainDb());
    }
}
