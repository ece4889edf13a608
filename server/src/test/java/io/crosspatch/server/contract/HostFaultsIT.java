package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.analog.RadioChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The packaged gateway, with every kind of leg, on a host whose clock steps and whose disk fills. Only the gateway's
 * process sees either.
 */
class HostFaultsIT extends FaultContract {
    private static final Clip THROUGH_A_STEP = Clip.lasting(3_000);

    private record Direction(Side from, Side to) {}

    private final List<Direction> out = new ArrayList<>();
    private final List<Direction> back = new ArrayList<>();
    private GatewayRun gateway;
    private Api api;

    @BeforeEach
    void patchEveryKindOfLeg() {
        for (LegKind kind : LegKind.values()) {
            if (kind.compareTo(kind.partner()) < 0) {
                nextPatch("patch" + kind.ordinal());
                Side one = side(kind, "Near" + kind.ordinal());
                Side other = side(kind.partner(), "Far" + kind.ordinal());
                out.add(new Direction(one, other));
                back.add(new Direction(other, one));
            }
        }
        rig.system("county", "probe-interval: 2s");
        rig.setting("capture: all.pcap");
        rig.setting("records: {audio: true}");
        gateway = new GatewayRun(folder, rig.newAddress());
        gateway.environment.putAll(Map.of(
                "LD_PRELOAD", "/usr/$LIB/faketime/libfaketime.so.1",
                "FAKETIME_TIMESTAMP_FILE", folder.resolve("clock").toString(),
                "FAKETIME_CACHE_DURATION", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                "FAKETIME_FORCE_MONOTONIC_FIX", "0"));
    }

    @AfterEach
    void killGateway() {
        rig.expectGatewayToCrashInACall();
        gateway.close();
    }

    @Test
    void voiceAndTimersGoOnThroughClockStepsAndAFullDisk() throws Exception {
        setClock("+0");
        gateway.write(rig.configuration());
        rig.startSimulators();
        gateway.start();
        awaitLegs();
        api = gateway.api();

        stepInMidOver(out, "+400d", "9600 h forwards");
        stepInMidOver(back, "-400d", "19200 h back");
        fillTheDisk();
        awaitNoLeaks();
        stepBackWhileARequestIsUnanswered();

        allTalk(back, Clip.WORDS, () -> {});
    }

    private void stepInMidOver(List<Direction> directions, String offset, String alarm) {
        allTalk(directions, THROUGH_A_STEP, () -> setClock(offset));
        api.await("/alarms", alarms -> alarms.toString().contains("stepped " + alarm));
    }

    /** The store, the capture file and the log all fail. */
    private void fillTheDisk() throws IOException, InterruptedException {
        limitFileSize("0");
        allTalk(out, Clip.WORDS, () -> {});
        api.await("/alarms", alarms -> alarms.findValuesAsText("key").containsAll(List.of("store", "capture")));

        limitFileSize("unlimited");
        api.await("/alarms", alarms -> !alarms.findValuesAsText("key").contains("store"));
        List<String> everyOver = Collections.nCopies(3 * out.size(), "true");
        api.await("/records/overs", overs -> overs.findValuesAsText("playable").equals(everyOver));
        Waits.until("the log to go on", () -> gateway.log().contains("Alarm store has cleared"));
    }

    /** Over UDP a request is sent again after 0.5, 1.5 and 3.5 s. */
    private void stepBackWhileARequestIsUnanswered() throws IOException {
        rig.rfss().stop();
        try (DatagramSocket deaf = new DatagramSocket(rig.rfss().address())) {
            deaf.setSoTimeout((int) Waits.LIMIT_MS);
            String probe = Stream.generate(() -> next(deaf))
                    .filter(message -> message.startsWith("OPTIONS"))
                    .findFirst()
                    .orElseThrow();
            setClock("-800d");
            List<String> later = new ArrayList<>();
            Waits.until(
                    "the request to be repeated",
                    () -> later.add(next(deaf)) && Collections.frequency(later, probe) >= 3);
        }
        rig.rfss().start();
        awaitLegs();
    }

    /** Asserts that each listener hears the whole clip, and that every key is then up. */
    private void allTalk(List<Direction> directions, Clip clip, Runnable inMidOver) {
        Map<Direction, Integer> numbers = new LinkedHashMap<>();
        for (Direction way : directions) {
            numbers.put(way, way.to().line().heard().size() + 1);
            way.from().talk(clip);
        }
        numbers.forEach((way, number) -> way.to().line().awaitFrames(number, 1));
        inMidOver.run();
        numbers.forEach((way, number) -> way.to().hears(number, way.from(), clip));
        Waits.until("every key to be up", () -> lines().noneMatch(line -> line.isKeyed() || line.isHearing()));
    }

    /** The one port is that of the station's SIP call, which stays up for good. */
    private void awaitNoLeaks() {
        lines().filter(line -> !(line instanceof RadioChannel)).forEach(SimulatedGroup::hangUp);
        Map.of("media_ports", 1, "vocoders", 0, "seats", 0).forEach((kind, count) -> {
            String wanted = "crosspatch_open{kind=\"" + kind + "\"} " + count + ".0";
            Waits.until(GatewayRun.START_LIMIT_MS, () -> wanted + " in\n" + metrics(), () -> {
                letPass(50);
                return metrics().contains(wanted);
            });
        });
    }

    private Stream<SimulatedGroup<?>> lines() {
        return Stream.concat(out.stream(), back.stream()).map(way -> way.from().line());
    }

    private void awaitLegs() {
        rig.awaitJoins();
        gateway.anonymous().await("/../../q/health/group/legs", health -> true);
    }

    private static String next(DatagramSocket socket) {
        DatagramPacket packet = new DatagramPacket(new byte[4_096], 4_096);
        try {
            socket.receive(packet);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new String(packet.getData(), 0, packet.getLength(), StandardCharsets.UTF_8);
    }

    /** In one move, since libfaketime may read the file at any moment. */
    private void setClock(String offset) {
        try {
            Files.move(
                    Files.writeString(folder.resolve("next-clock"), offset + "\n"),
                    folder.resolve("clock"),
                    StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void limitFileSize(String octets) throws IOException, InterruptedException {
        Process prlimit = new ProcessBuilder("prlimit", "--pid=" + gateway.pid(), "--fsize=" + octets + ":").start();
        assertThat(prlimit.waitFor()).isZero();
    }

    private String metrics() {
        return gateway.anonymous().get("/../../q/metrics").text().replace(",}", "}");
    }
}
