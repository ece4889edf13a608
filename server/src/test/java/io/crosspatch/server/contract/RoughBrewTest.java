package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.simulator.Waits;
import io.crosspatch.simulator.brew.SimulatedBrewServer;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.brew.BrewMessage;
import io.crosspatch.tetra.wire.brew.BrewMessage.Ending;
import io.crosspatch.tetra.wire.brew.BrewMessage.GroupTransmission;
import io.crosspatch.transport.Addresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A Brew server behind delay and bursts. */
@Tag("faults")
class RoughBrewTest extends ContractTest {
    private static final int GROUP = 9;
    private static final int MEDIC = 1007;
    private static final Clip SPEECH = Clip.lasting(2_400);

    private SimulatedBrewServer brew;

    @ParameterizedTest(name = "[{index}] seed {0}")
    @MethodSource("io.crosspatch.server.contract.Trials#seeds")
    void everyFrameIsHeardBothWays(long seed, @TempDir Path folder) throws IOException {
        InetSocketAddress server = rig.newAddress();
        InetSocketAddress door = rig.newAddress();
        rig.system(
                "amateur",
                "kind: tetra",
                "link: brew",
                "server: ws://" + Addresses.format(door) + "/brew/",
                "network: 901-9999",
                "username: 2620001",
                "password-file: " + Files.writeString(folder.resolve("password"), "secret"),
                "register: 2001",
                "timers: {set-up: 30s, keep-alive: 60s, first-packet: 30s, end-loss: 30s}");
        group = rig.serverGroup();
        rig.rules("hang-time: 4s");
        rig.leg("amateur", Integer.toString(GROUP), Home.PEER);
        rig.roster("alias: Alice, ids: {broadband: '" + ALICE + "', amateur: 2001}");

        try (SimulatedBrewServer started = new SimulatedBrewServer(server, "2620001", "secret");
                TcpRelay relay = new TcpRelay(door, server, seed)) {
            brew = started;
            brew.start();
            rig.start();
            Waits.until("the affiliation", () -> brew.affiliated().contains(GROUP));

            phoneIsHeard(1, SPEECH);
            UUID call = new UUID(0, 1);
            brew.talk(
                    new GroupTransmission(call, MEDIC, GROUP, 0, 0),
                    SPEECH.frames(Codec.TETRA),
                    new BrewMessage.End(Ending.GROUP_IDLE, call, Reason.UNKNOWN));
            Hearing.of(SPEECH.frames(Codec.TETRA), Codec.TETRA, group.awaitOver(1))
                    .assertWhole();

            Aftermath.check(rig, () -> phoneIsHeard(2, Clip.WORDS));
            rig.stopGateway();
            assertThat(brew.violations()).isEmpty();
        }
    }

    private void phoneIsHeard(int number, Clip clip) {
        group.talk(ALICE, clip.frames(Codec.AMR_WB)).awaitEnd();
        UUID call = brew.await(BrewMessage.End.class, number).call();
        new Hearing(clip.frames(Codec.AMR_WB), Codec.AMR_WB, brew.voice(call), VoiceFormat.TETRA).assertWhole();
    }
}
