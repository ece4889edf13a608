package io.crosspatch.control.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.crosspatch.control.Refusal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class HasherTest {
    @Test
    void theUsualHashIsSaltedAndSlow() {
        Hasher quick = new Hasher(4);

        assertThat(quick.hash(AccessRig.PASSWORD)).isNotEqualTo(quick.hash(AccessRig.PASSWORD));
        assertThat(new Hasher().hash(AccessRig.PASSWORD)).startsWith("$2y$12$");
    }

    @Test
    void aFloodIsTurnedAwayAndAConsoleWaitsForOneStrangerOnly() throws InterruptedException {
        Hasher hasher = new Hasher(4);
        List<String> order = new CopyOnWriteArrayList<>();
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        List<Thread> waiting = new ArrayList<>();
        for (int i = 0; i < 16; i++) {
            waiting.add(
                    queue(() -> hasher.inTurn(Hasher.Lane.STRANGER, () -> release.join() && order.add("stranger"))));
        }
        AccessRig.refusal(Refusal.Kind.THROTTLED, () -> hasher.inTurn(Hasher.Lane.STRANGER, () -> true));
        waiting.add(queue(() -> hasher.inTurn(Hasher.Lane.FAMILIAR, () -> order.add("console"))));
        assertThat(order).isEmpty();

        release.complete(true);
        for (Thread thread : waiting) {
            thread.join();
        }

        assertThat(order).hasSize(17).startsWith("stranger", "console");
    }

    private static Thread queue(Runnable login) {
        Thread thread = new Thread(login);
        thread.setDaemon(true);
        thread.start();
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(1))
                .until(() -> thread.getState() == Thread.State.WAITING);
        return thread;
    }
}
