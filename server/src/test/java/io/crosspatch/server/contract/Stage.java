package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.server.contract.Party.Spoken;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.simulator.analog.SimulatedStation.Kind;
import io.crosspatch.transport.sip.PeerSettings.Transport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One run of a script, with a rig of its own whose every link is UDP and goes through a {@link Relay}. */
final class Stage extends RegroupContract {
    /** What a simulator takes for the gateway's mistake when floor control or voice has been lost or has come late. */
    private static final Set<String> DONE_BY_THE_NETWORK = Set.of(
            "the RTP sequence number did not go up by one",
            "RTP came without a Floor Taken for its SSRC",
            "an over stopped with no unkey",
            "voice came without a Start");

    /** And what it does only if voice has. */
    private static final Set<String> DONE_TO_VOICE = Set.of(
            "the timestamp did not advance by whole frames",
            "the timestamp did not go up by 480",
            "the timestamp did not advance by 160 a frame",
            "frames are out of superframe order",
            "voice came before any header word",
            "the frame number neither went up by one nor began again",
            "a transmission's timestamps overlap those of the last",
            "a talk spurt opens without the marker bit",
            "the marker bit is set within a talk spurt",
            "RTP came without the floor",
            "speech came without a grant",
            "PROGRESS came after its spurt's End",
            "START came after its spurt's End");

    private final Impairment impairment;
    private final Harm harm;
    private Relay relay;

    /** What the simulators are to expect of the network. */
    enum Harm {
        NONE(Set.of(), 0.9),
        TO_CONTROL(DONE_BY_THE_NETWORK, 0.9),
        TO_EVERYTHING(
                Stream.concat(DONE_BY_THE_NETWORK.stream(), DONE_TO_VOICE.stream())
                        .collect(Collectors.toSet()),
                0.6);

        private final Set<String> excused;
        private final double shareHeard;

        Harm(Set<String> excused, double shareHeard) {
            this.excused = excused;
            this.shareHeard = shareHeard;
        }
    }

    private Stage(Impairment impairment, Harm harm) {
        this.impairment = impairment;
        this.harm = harm;
        rig.transport(Transport.UDP);
    }

    /** Fails as a contract test does, with the gateway's log. */
    static void play(Consumer<Stage> script, Impairment impairment, Harm harm, ExtensionContext test) throws Throwable {
        Stage stage = new Stage(impairment, harm);
        try (AutoCloseable network = stage::closeRelay;
                AutoCloseable rest = () -> stage.rig.afterEach(test)) {
            try {
                script.accept(stage);
            } catch (AssertionError | RuntimeException e) {
                stage.rig.handleTestExecutionException(test, e);
            }
        }
    }

    Party<?> user(UdpLink link, String alias, Home home, String... settings) {
        return switch (link) {
            case MCPTT -> mcpttUser(alias, home, settings);
            case P25 -> p25User(alias, home, settings);
            case TETRA -> tetraUser(alias, home, settings);
            case SIP_STATION -> analogUser(alias, station(Kind.SIP, "transport: udp", "dial: valley"), settings);
            case RTP_STATION -> analogUser(alias, station(Kind.RTP), settings);
            case USRP_STATION -> analogUser(alias, station(Kind.USRP), settings);
        };
    }

    /** Starts it all on a sound network, which is impaired once every leg is up. */
    void begin() {
        connect();
        awaitLegs();
        impair();
    }

    void beginImpaired() {
        connect();
        impair();
        awaitLegs();
    }

    /** The network stays impaired until everything has been given back. */
    void end(Runnable nextCall) {
        Aftermath.check(rig, () -> {
            heal();
            nextCall.run();
        });
    }

    void heal() {
        relay.heal();
    }

    long stalledMs() {
        return relay.stalledMs();
    }

    void reaches(Party<?> speaker, Party<?>... hearers) {
        reaches(speaker, Clip.WORDS, speaker.manner(), hearers);
    }

    /** Waits until the clip has been heard, but for what the network may take, and has ended. */
    void reaches(Party<?> speaker, Clip clip, Manner manner, Party<?>... hearers) {
        Map<Party<?>, Integer> before = Stream.of(hearers).collect(Collectors.toMap(party -> party, Stage::heardMs));
        awaitHeard(speaker, speaker.talk(clip, manner), before);
    }

    /** Presses again for as long as the call is refused. */
    void reachesOnceCallable(Party<?> speaker, Party<?> hearer) {
        Map<Party<?>, Integer> before = Map.of(hearer, heardMs(hearer));
        AtomicReference<Spoken> spoken = new AtomicReference<>();
        Waits.until("a call for " + speaker, () -> {
            spoken.set(speaker.talk(Clip.WORDS));
            return spoken.get().outcome() != Talk.Outcome.NO_CALL;
        });
        awaitHeard(speaker, spoken.get(), before);
    }

    private void awaitHeard(Party<?> speaker, Spoken spoken, Map<Party<?>, Integer> before) {
        assertThat(spoken.talk().awaitEnd().outcome())
                .as("the over of %s: %s", speaker, spoken.talk().awaitEnd().words())
                .isEqualTo(Talk.Outcome.FINISHED);
        double wantedMs =
                harm.shareHeard * spoken.frames().size() * speaker.codec().frameMs();
        before.forEach((hearer, earlierMs) -> Waits.until(
                Waits.LIMIT_MS,
                () -> hearer + " to hear " + speaker + " out, after " + (heardMs(hearer) - earlierMs) + " ms of speech",
                () -> !hearer.line().isHearing() && heardMs(hearer) - earlierMs >= wantedMs));
    }

    static int heardMs(Party<?> hearer) {
        long frames = hearer.heard().stream()
                .flatMap(over -> over.voice().stream())
                .filter(frame -> !Resemblance.isFiller(hearer.codec(), frame))
                .count();
        return (int) frames * hearer.codec().frameMs();
    }

    private RadioChannel station(Kind link, String... lines) {
        RadioChannel channel = rig.station("valley", link, lines);
        rig.system("valley", "signalling: {formats: [mdc1200]}", "receive: {deaf-time: 0s, hang: 2s}");
        // A station never leaves a call, so only this ends one.
        rig.rules("hang-time: 4s");
        return channel.hang(1_000);
    }

    private void connect() {
        try {
            relay = new Relay(rig);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        rig.simulators().stream()
                .flatMap(simulator -> simulator.groups().stream())
                .forEach(line -> line.conduct().repeatFloorMessages());
    }

    private void impair() {
        rig.simulators().forEach(simulator -> simulator.excuse(harm.excused));
        relay.impair(impairment);
    }

    private void awaitLegs() {
        rig.launch();
        rig.awaitJoins();
        Waits.until(
                "every leg",
                () -> rig.gateway().legs().values().stream()
                        .allMatch(leg -> leg.get().up()));
    }

    private void closeRelay() throws Exception {
        if (relay != null) {
            relay.close();
        }
    }
}
