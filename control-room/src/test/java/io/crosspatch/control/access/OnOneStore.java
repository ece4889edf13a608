package io.crosspatch.control.access;

import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Tests that take turns on one store, since opening one costs more than they do. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
abstract class OnOneStore {
    AccessRig rig;
    private Store store;

    @BeforeAll
    void openStore(@TempDir Path folder) {
        store = Engine.H2.open(folder);
    }

    @BeforeEach
    void emptyStore() {
        rig = new AccessRig(store);
    }

    @AfterAll
    void closeStore() {
        store.close();
    }
}
