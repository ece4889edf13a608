package io.crosspatch.server.contract;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A test of the packaged gateway between the rig's simulators. A start costs seconds, so each test tells a whole story. */
@Execution(ExecutionMode.SAME_THREAD)
abstract class PackagedTest extends ContractTest {
    @TempDir
    Path folder;

    GatewayRun gateway;

    @BeforeEach
    void placeGateway() {
        gateway = new GatewayRun(folder, rig.newAddress());
    }

    @AfterEach
    void killGateway() {
        gateway.close();
    }

    /** Starts the simulators and the gateway, as the rig describes them, and waits for every leg. */
    final void startAll() throws IOException {
        gateway.write(rig.configuration());
        rig.startSimulators();
        gateway.start();
        awaitLegs();
    }

    /** Waits until the simulators and the gateway both have every leg up. */
    final void awaitLegs() {
        rig.awaitJoins();
        gateway.anonymous().await("/../../q/health/group/legs", health -> true);
    }
}
