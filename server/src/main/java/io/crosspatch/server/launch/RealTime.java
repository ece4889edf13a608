package io.crosspatch.server.launch;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import io.crosspatch.control.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Has Linux run the threads that carry voice, and after them those that carry SIP, ahead of all ordinary ones. Otherwise
 * a frame waits until the store or the compiler has used up its turn. Threads are found by name, as JAIN-SIP starts its own.
 */
public final class RealTime {
    /** Of its voice threads: low, so that the kernel's own real-time threads go first. */
    public static final int GATEWAY_PRIORITY = 5;

    private static final Path THREADS = Path.of("/proc/self/task");
    private static final Duration LOOK_EVERY = Duration.ofMillis(500);
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_RR = 2;

    /** A thread that one of these starts is an ordinary one. */
    private static final int SCHED_RESET_ON_FORK = 0x4000_0000;

    /** The kernel keeps 15 characters of a name. */
    private static final List<String> SIP_NAMES = List.of(
            "sip-", "PipelineThread", "TCPMessageChann", "TLSMessageChann", "MessageProcesso", "crosspatch-UDPM");

    /** Voice stands still while these work. */
    private static final List<String> COLLECTOR_NAMES = List.of("VM Thread", "GC Thread");

    @FunctionalInterface
    public interface Task {
        void run() throws InterruptedException;
    }

    private static final class C {
        static {
            Native.register(C.class, Platform.C_LIBRARY_NAME);
        }

        static native int sched_setscheduler(int thread, int policy, int[] priority);
    }

    private final int voicePriority;
    private final Set<Path> judged = new HashSet<>();
    private Set<Path> lastSeen = Set.of();

    private RealTime(int voicePriority) {
        this.voicePriority = voicePriority;
    }

    /** For as long as the process lives. Returns false if it may not: that takes root, or a limit on rtprio as high. */
    public static boolean start(int voicePriority) {
        if (!Platform.isLinux() || !schedule(0, SCHED_RR, voicePriority)) {
            return false;
        }
        schedule(0, SCHED_OTHER, 0);
        RealTime realTime = new RealTime(voicePriority);
        realTime.raiseNewThreads();
        Threads.every(LOOK_EVERY, "real-time", realTime::raiseNewThreads);
        return true;
    }

    /** Runs the task with the calling thread at that priority too, if it may have it. */
    public static void during(int priority, Task task) throws InterruptedException {
        boolean raised = Platform.isLinux() && schedule(0, SCHED_RR | SCHED_RESET_ON_FORK, priority);
        try {
            task.run();
        } finally {
            if (raised) {
                schedule(0, SCHED_OTHER | SCHED_RESET_ON_FORK, 0);
            }
        }
    }

    private void raiseNewThreads() {
        try (Stream<Path> listing = Files.list(THREADS)) {
            Set<Path> threads = Set.copyOf(listing.toList());
            judged.retainAll(threads);
            // A thread begins under its parent's name, so it is judged only when it is seen again.
            threads.stream().filter(lastSeen::contains).filter(judged::add).forEach(this::raise);
            lastSeen = threads;
        } catch (IOException e) {
            // With no /proc they stay as they are.
        }
    }

    private void raise(Path thread) {
        String name;
        try {
            name = Files.readString(thread.resolve("comm"));
        } catch (IOException ended) {
            return;
        }
        int id = Integer.parseInt(thread.getFileName().toString());
        if (name.startsWith("patch-")) {
            schedule(id, SCHED_RR | SCHED_RESET_ON_FORK, voicePriority);
        } else if (Stream.concat(SIP_NAMES.stream(), COLLECTOR_NAMES.stream()).anyMatch(name::startsWith)) {
            schedule(id, SCHED_RR | SCHED_RESET_ON_FORK, voicePriority - 1);
        }
    }

    /** Thread 0 is the caller. */
    private static boolean schedule(int thread, int policy, int priority) {
        return C.sched_setscheduler(thread, policy, new int[] {priority}) == 0;
    }
}
