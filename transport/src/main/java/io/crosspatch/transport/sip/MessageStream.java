package io.crosspatch.transport.sip;

import io.crosspatch.core.fault.Fault;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What JAIN-SIP reads of a connection: only whole messages of an allowed size, and no faster than it parses them. */
final class MessageStream extends InputStream {
    static final Comparator<MessageStream> LEAST_USED_FIRST = Comparator.<MessageStream, Boolean>comparing(
                    stream -> stream.spoken)
            .thenComparingLong(stream -> stream.usedNs);

    private static final int MOST_UNPARSED_OCTETS = 64_000;
    private static final long CLOSE_NOTICED_MS = 200;
    private static final byte[] PONG = {'\r', '\n'};

    private final Connection connection;
    private final InetSocketAddress there;
    private final Gate gate;
    private final Framer framer;
    private ByteArrayInputStream current = new ByteArrayInputStream(new byte[0]);
    private volatile @Nullable CompletableFuture<Boolean> deadline;

    /** Whether a whole message or keep-alive has come, which over TLS shows that the peer is who it should be. */
    private volatile boolean spoken;

    private volatile long usedNs = System.nanoTime();

    MessageStream(Connection connection, InputStream octets, Gate gate) {
        this.connection = connection;
        this.there = connection.getRemoteSocketAddress();
        this.gate = gate;
        this.framer = new Framer(octets, this::startDeadline);
    }

    /** Closes the connection unless {@link #stopDeadline} comes in time. A deadline that is running is not put off. */
    @SuppressWarnings("FutureReturnValueIgnored") // Neither reporting nor closing fails.
    void startDeadline() {
        if (deadline == null) {
            long limitMs = gate.limitsFor(there).messageMs();
            CompletableFuture<Boolean> met = new CompletableFuture<>();
            deadline = met;
            met.completeOnTimeout(false, limitMs, TimeUnit.MILLISECONDS).thenAccept(inTime -> {
                if (!inTime && !connection.isClosed()) {
                    gate.report(
                            Fault.OVER_LIMIT,
                            there,
                            "a connection brought no whole message in " + limitMs / 1000
                                    + " s ('limits.message-time')");
                    connection.close();
                }
            });
        }
    }

    void stopDeadline() {
        CompletableFuture<Boolean> running = deadline;
        deadline = null;
        if (running != null) {
            running.complete(true);
        }
    }

    @Override
    public int read() throws IOException {
        return fill() ? current.read() : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        return fill() ? current.read(buffer, offset, length) : -1;
    }

    /** The stack does this when its parser gives up, and nothing would be read again. */
    @Override
    public void close() {
        connection.close();
    }

    private boolean fill() throws IOException {
        try {
            while (current.available() == 0) {
                Framer.Frame frame = framer.next();
                if (frame instanceof Framer.Message message) {
                    queue(message);
                } else if (frame instanceof Framer.Refused refused) {
                    refuse(refused);
                } else {
                    connection.writeWhole(PONG);
                }
                spoken = true;
                usedNs = System.nanoTime();
                stopDeadline();
            }
            return true;
        } catch (EOFException e) {
            return false;
        }
    }

    /** TCP holds the peer back meanwhile. The deadline ends the wait if the parser is stuck writing to that peer. */
    private void queue(Framer.Message message) throws IOException {
        Backlog backlog = Backlog.ofThisReader();
        try {
            while (!backlog.awaitRoom(there.getAddress(), MOST_UNPARSED_OCTETS, CLOSE_NOTICED_MS)) {
                if (connection.isClosed()) {
                    throw new EOFException();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        backlog.add(there.getAddress(), message.octets().length, message.bodyOctets());
        current = new ByteArrayInputStream(message.octets());
    }

    private void refuse(Framer.Refused refused) throws IOException {
        gate.report(refused.status() == 400 ? Fault.MALFORMED_SIP : Fault.OVER_LIMIT, there, refused.why());
        Optional<byte[]> response = refused.head().refusal(refused.status());
        if (response.isPresent()) {
            connection.writeWhole(response.get());
        }
        if (refused.isLast()) {
            connection.letParserFinish();
            throw new EOFException();
        }
    }
}
