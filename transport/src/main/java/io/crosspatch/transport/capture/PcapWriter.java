package io.crosspatch.transport.capture;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A tap that writes a pcap file on its own thread. A slow or full disk costs packets of the capture, never a call. */
public final class PcapWriter implements PacketTap, AutoCloseable {
    private static final int QUEUE_PACKETS = 16_384;
    private static final long CLOSE_WAIT_MS = 5000;

    @SuppressWarnings("ArrayRecordComponent") // A tap may keep the payload.
    private record Tapped(
            Instant time, Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {}

    /** Wakes the thread so that it notices the close. */
    private static final Tapped WAKE =
            new Tapped(Instant.EPOCH, Protocol.UDP, new InetSocketAddress(0), new InetSocketAddress(0), new byte[0]);

    private final OutputStream out;
    private final InstantSource clock;
    private final BlockingQueue<Tapped> queue;
    private final PcapFormat format = new PcapFormat();
    private final Thread thread = new Thread(this::run, "pcap-writer");
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong writeErrors = new AtomicLong();
    private final CompletableFuture<IOException> failure = new CompletableFuture<>();
    private volatile boolean closed;

    /** Creates or replaces the file. */
    public PcapWriter(Path file) throws IOException {
        this(new FileOutputStream(file.toFile()), InstantSource.system(), QUEUE_PACKETS);
    }

    /** Takes over the stream, and closes it in the end. */
    public PcapWriter(OutputStream stream, InstantSource clock, int queuePackets) {
        this.out = new BufferedOutputStream(stream, 1 << 16);
        this.clock = clock;
        this.queue = new ArrayBlockingQueue<>(queuePackets);
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        if (closed || !queue.offer(new Tapped(clock.instant(), protocol, from, to, payload))) {
            dropped.incrementAndGet();
        }
    }

    /** Packets left out because the queue was full, the writer was closed, or no IP packet could carry them. */
    public long dropped() {
        return dropped.get();
    }

    /** The write that failed, and every packet after it: writing on would damage what the file already has. */
    public long writeErrors() {
        return writeErrors.get();
    }

    public Optional<IOException> failure() {
        return Optional.ofNullable(failure.getNow(null));
    }

    /** The action runs once, if a write fails or has failed. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the action.
    public void whenFailed(Consumer<IOException> action) {
        failure.thenAccept(action);
    }

    /** Writes what is queued and closes the file. If the disk hangs, stops waiting after five seconds. */
    @Override
    public void close() {
        closed = true;
        // If the queue is full, the thread is awake already.
        queue.offer(WAKE);
        try {
            thread.join(CLOSE_WAIT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (out) {
            out.write(PcapFormat.header());
            out.flush();
            for (Tapped packet = next(); packet != null; packet = next()) {
                write(packet);
                if (queue.isEmpty()) {
                    out.flush();
                }
            }
        } catch (IOException e) {
            failure.complete(e);
            writeErrors.incrementAndGet();
            while (next() != null) {
                writeErrors.incrementAndGet();
            }
        }
    }

    /** Null once the writer is closed and the queue is empty. */
    @SuppressWarnings("ReferenceEquality") // WAKE is a marker.
    private @Nullable Tapped next() {
        try {
            Tapped packet;
            do {
                packet = closed ? queue.poll() : queue.take();
            } while (packet == WAKE);
            return packet;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
    }

    private void write(Tapped packet) throws IOException {
        byte[] records = format.records(packet.time(), packet.protocol(), packet.from(), packet.to(), packet.payload());
        if (records.length == 0) {
            dropped.incrementAndGet();
        }
        out.write(records);
    }
}
