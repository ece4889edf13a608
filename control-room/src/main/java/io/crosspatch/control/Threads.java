package io.crosspatch.control;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Background threads, none of which keeps the process alive. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Runs a task again and again, also after it has failed. Gives the way to stop. */
    public static Runnable every(Duration interval, String name, Runnable task) {
        CountDownLatch stopped = new CountDownLatch(1);
        start(name, () -> {
            try {
                while (!stopped.await(interval.toNanos(), TimeUnit.NANOSECONDS)) {
                    runLogged(name, task);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        return stopped::countDown;
    }

    private static void runLogged(String name, Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(Threads.class).error("The task {} failed, and will run again", name, e);
        }
    }
}
