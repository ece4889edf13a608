package io.crosspatch.transport.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.transport.KeyMask;
import io.crosspatch.transport.capture.PacketTap;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketImpl;
import java.security.cert.CertificateException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * A TCP or TLS connection, which the stack takes for plain TCP. The stack's own TLS cannot be tapped or share a port,
 * and answers in the clear if a Via asks it to. The tap sees the SIP inside, with keys blanked.
 */
final class Connection extends Socket {
    /**
     * JAIN-SIP parses on a second thread, and at the end of the stream discards what that has not reached. A peer that
     * connects for one request and closes at once would lose it, so the end is held back this long after the last data.
     */
    private static final long PARSE_MS = 1_000;

    private static final long CLOSE_NOTICED_NS = 50_000_000;

    /** The stack reads 4 kB at a time. A capture that cut a burst there, in a request line, would defeat Wireshark. */
    private static final int READ_OCTETS = 60_000;

    /** The first octet of a TLS handshake, which no SIP message has. */
    private static final int TLS_HANDSHAKE = 22;

    private static final Pattern HEAD = Pattern.compile("SIP/2\\.0 \\d{3} |[A-Z]+ \\S+ SIP/2\\.0\r\n");
    private static final String TCP_VIA = "\r\nVia: SIP/2.0/TCP";
    private static final String TLS_VIA = "\r\nVia: SIP/2.0/TLS";
    private static final String ASK_PEER =
            "; check that it speaks TLS on this port and trusts the gateway's certificate";

    static final Comparator<Connection> LEAST_USED_FIRST =
            Comparator.comparing(connection -> connection.messages, MessageStream.LEAST_USED_FIRST);

    private final Socket tcp;
    private final InetSocketAddress here;
    private final InetSocketAddress there;
    private final boolean accepted;
    private final Gate gate;
    private final PacketTap tap;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final In octets = new In();
    private final MessageStream messages;
    private final InputStream in;
    private final OutputStream out = new Out();
    /** The TCP socket or the TLS over it; null until a peer that connected has shown which. */
    private volatile @Nullable Socket stream;

    private volatile boolean tls;
    private volatile long heardNs = System.nanoTime();

    private Connection(Socket tcp, boolean accepted, Gate gate, PacketTap tap) throws IOException {
        super((SocketImpl) null);
        this.tcp = tcp;
        this.here = (InetSocketAddress) tcp.getLocalSocketAddress();
        this.there = (InetSocketAddress) tcp.getRemoteSocketAddress();
        this.accepted = accepted;
        this.gate = gate;
        this.tap = tap;
        this.messages = new MessageStream(this, new BufferedInputStream(octets, READ_OCTETS), gate);
        this.in = new SoleReader(messages, closed);
    }

    /** The handshake is left to the first read, so that a slow one holds up no other connection. */
    static Connection accepted(Socket tcp, Gate gate, PacketTap tap) throws IOException {
        Connection connection = new Connection(tcp, true, gate, tap);
        connection.messages.startDeadline();
        gate.opened(connection);
        return connection;
    }

    static Connection made(Socket tcp, Gate gate, PacketTap tap) throws IOException {
        Connection connection = new Connection(tcp, false, gate, tap);
        connection.tls = gate.needsTls(connection.there);
        connection.messages.startDeadline();
        try {
            connection.stream = connection.tls ? gate.tlsFor(connection.there).connect(tcp) : tcp;
        } catch (IOException e) {
            throw connection.tlsFailure(e);
        } finally {
            connection.messages.stopDeadline();
        }
        gate.opened(connection);
        return connection;
    }

    /** Whether its far end is this peer's SIP port, or it came from a host that is this peer's alone. */
    boolean leadsTo(PeerSettings peer) {
        return there.equals(peer.address()) || (accepted && gate.isSoleOwner(peer, there.getAddress()));
    }

    /** Since anything came over it, or else since it was made. */
    long silentMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - heardNs);
    }

    boolean isTls() {
        return tls;
    }

    /** Whether that host made it. */
    boolean isFrom(InetAddress host) {
        return accepted && there.getAddress().equals(host);
    }

    /** Between two of the stack's messages, which it writes under the same lock. */
    void writeWhole(byte[] message) throws IOException {
        out.write(message, 0, message.length);
    }

    /** Call it on the reader's thread, before the stack learns that the stream has ended. */
    void letParserFinish() {
        while (octets.parsedByNs - System.nanoTime() > 0
                && !isClosed()
                && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(Math.min(octets.parsedByNs - System.nanoTime(), CLOSE_NOTICED_NS));
        }
    }

    @Override
    public InputStream getInputStream() {
        return in;
    }

    @Override
    public OutputStream getOutputStream() {
        return out;
    }

    @Override
    public InetAddress getInetAddress() {
        return there.getAddress();
    }

    @Override
    public int getPort() {
        return there.getPort();
    }

    @Override
    public InetSocketAddress getRemoteSocketAddress() {
        return there;
    }

    @Override
    public InetSocketAddress getLocalSocketAddress() {
        return here;
    }

    @Override
    public boolean isClosed() {
        return tcp.isClosed();
    }

    /** Without TLS's farewell, which would wait for a peer that has stalled. */
    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The state that the superclass guards is unused.
    public void close() {
        gate.closed(this);
        closed.countDown();
        messages.stopDeadline();
        try {
            tcp.close();
        } catch (IOException e) {
            new StackLog().logException(e);
        }
    }

    @Override
    public String toString() {
        return tcp.toString();
    }

    private IOException tlsFailure(IOException e) {
        if (isClosed() && !(e instanceof SSLException)) {
            // We closed it ourselves, and have said why.
            return e;
        }
        boolean explained = e.getCause() instanceof CertificateException || e.getClass() == IOException.class;
        gate.tlsFailed(there, e.getMessage() + (explained ? "" : ASK_PEER));
        return e;
    }

    private final class In extends InputStream {
        private final KeyMask mask = new KeyMask();
        private long parsedByNs = System.nanoTime();
        private boolean heard;

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = -1;
            try {
                Socket current = stream;
                count = current == null ? readFirst(buffer, offset, length) : readFrom(current, buffer, offset, length);
            } finally {
                if (count < 0 && accepted) {
                    letParserFinish();
                }
            }
            if (count > 0) {
                heard = true;
                heardNs = System.nanoTime();
                tap.received(
                        PacketTap.Protocol.TCP,
                        there,
                        here,
                        mask.blank(Arrays.copyOfRange(buffer, offset, offset + count)));
                parsedByNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PARSE_MS);
            }
            return count;
        }

        private int readFrom(Socket current, byte[] buffer, int offset, int length) throws IOException {
            try {
                return current.getInputStream().read(buffer, offset, length);
            } catch (SSLException e) {
                // In TLS 1.3 a server's refusal of our certificate comes after our side of the handshake is done.
                throw heard || accepted || !String.valueOf(e.getMessage()).contains("alert") ? e : tlsFailure(e);
            }
        }

        private int readFirst(byte[] buffer, int offset, int length) throws IOException {
            InputStream raw = tcp.getInputStream();
            int first = raw.read();
            tls = first == TLS_HANDSHAKE;
            if (first < 0 || !gate.admits(there, tls)) {
                return -1;
            }
            if (!tls) {
                stream = tcp;
                buffer[offset] = (byte) first;
                return 1 + raw.read(buffer, offset + 1, Math.min(raw.available(), length - 1));
            }
            Socket secure;
            try {
                secure = gate.tlsFor(there).accept(tcp, (byte) first);
            } catch (IOException e) {
                throw tlsFailure(e);
            }
            stream = secure;
            return readFrom(secure, buffer, offset, length);
        }
    }

    private final class Out extends OutputStream {
        private final KeyMask mask = new KeyMask();

        @Override
        public void write(int octet) throws IOException {
            write(new byte[] {(byte) octet}, 0, 1);
        }

        @Override
        public synchronized void write(byte[] buffer, int offset, int length) throws IOException {
            Socket current = stream;
            if (current == null) {
                throw new IOException("the peer has not spoken yet");
            }
            byte[] piece = Arrays.copyOfRange(buffer, offset, offset + length);
            if (tls) {
                nameTlsInVia(piece);
            }
            tap.packet(PacketTap.Protocol.TCP, here, there, mask.blank(piece.clone()));
            current.getOutputStream().write(piece);
        }

        /** The stack starts a write with each message, and puts its own transport in the top Via. */
        private void nameTlsInVia(byte[] piece) {
            String text = new String(piece, ISO_8859_1);
            int via = text.indexOf(TCP_VIA);
            if (via >= 0 && HEAD.matcher(text).lookingAt()) {
                System.arraycopy(TLS_VIA.getBytes(ISO_8859_1), 0, piece, via, TLS_VIA.length());
            }
        }
    }
}
