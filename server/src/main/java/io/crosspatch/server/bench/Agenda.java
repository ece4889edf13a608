package io.crosspatch.server.bench;

import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/** Things to do at given times, all on the thread that runs it. */
final class Agenda {
    private record Item(long timeNs, Runnable task) {}

    private final Queue<Item> items = new PriorityQueue<>((a, b) -> Long.signum(a.timeNs - b.timeNs));

    void at(long timeNs, Runnable task) {
        items.add(new Item(timeNs, task));
    }

    void after(long ms, Runnable task) {
        at(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ms), task);
    }

    /** Returns when nothing is left to do. */
    void run() throws InterruptedException {
        for (Item next = items.poll(); next != null; next = items.poll()) {
            TimeUnit.NANOSECONDS.sleep(next.timeNs - System.nanoTime());
            next.task.run();
        }
    }
}
