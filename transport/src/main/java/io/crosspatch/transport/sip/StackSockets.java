package io.crosspatch.transport.sip;

import gov.nist.core.net.NetworkLayer;
import gov.nist.javax.sip.SipStackImpl;
import io.crosspatch.transport.capture.PacketTap;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;

/** The sockets under JAIN-SIP: tapped, and closed to strangers before the stack parses a byte of theirs. */
final class StackSockets implements NetworkLayer {
    private static final int CONNECT_TIMEOUT_MS = 2_000;
    private static final int BACKLOG = 512;

    private final InetAddress local;
    private final PacketTap tap;
    private final Gate gate;

    StackSockets(InetAddress local, PacketTap tap, Gate gate) {
        this.local = local;
        this.tap = tap;
        this.gate = gate;
    }

    @Override
    public DatagramSocket createDatagramSocket(int port, InetAddress address) throws SocketException {
        return new SipDatagrams(new InetSocketAddress(address, port), tap, gate);
    }

    @Override
    public DatagramSocket createDatagramSocket() throws SocketException {
        return createDatagramSocket(0, local);
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog, InetAddress address) throws IOException {
        BlockedReader reader = new BlockedReader();
        ServerSocket listening = ServerSocketChannel.open(family()).socket();
        try {
            listening.bind(new InetSocketAddress(address, port), BACKLOG);
        } catch (IOException e) {
            listening.close();
            throw e;
        }
        return new ServerSocket() {

            @Override
            public void close() throws IOException {
                super.close();
                listening.close();
                reader.awaitGone();
            }

            @Override
            public Socket accept() throws IOException {
                while (true) {
                    Socket socket = reader.during(listening::accept);
                    try {
                        InetSocketAddress remote = (InetSocketAddress) socket.getRemoteSocketAddress();
                        if (gate.knows(remote)) {
                            socket.setTrafficClass(gate.trafficClassFor(remote));
                            socket.setTcpNoDelay(true);
                            gate.makeRoomFor(remote);
                            return Connection.accepted(socket, gate, tap);
                        }
                    } catch (SocketException e) {
                        // The stack would take it for the listener's, and never accept again.
                        new StackLog().logException(e);
                    }
                    socket.close();
                }
            }
        };
    }

    @Override
    public Socket createSocket(InetAddress address, int port, InetAddress from, int fromPort) throws IOException {
        if (!gate.isPeer(address)) {
            // When a request's connection has gone, the stack would send the response to whatever its Via names.
            throw new IOException(address + " is no configured peer");
        }
        Socket socket = SocketChannel.open(family()).socket();
        try {
            socket.setTcpNoDelay(true);
            socket.bind(new InetSocketAddress(local, fromPort));
            InetSocketAddress remote = new InetSocketAddress(address, port);
            socket.setTrafficClass(gate.trafficClassFor(remote));
            socket.connect(remote, CONNECT_TIMEOUT_MS);
            return Connection.made(socket, gate, tap);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    @Override
    public Socket createSocket(InetAddress address, int port, InetAddress from) throws IOException {
        return createSocket(address, port, from, 0);
    }

    @Override
    public Socket createSocket(InetAddress address, int port) throws IOException {
        return createSocket(address, port, local, 0);
    }

    @Override
    public SSLServerSocket createSSLServerSocket(int port, int backlog, InetAddress address) throws IOException {
        throw noTls();
    }

    @Override
    public SSLSocket createSSLSocket(InetAddress address, int port) throws IOException {
        throw noTls();
    }

    @Override
    public SSLSocket createSSLSocket(InetAddress address, int port, InetAddress from) throws IOException {
        throw noTls();
    }

    @Override
    public void setSipStack(SipStackImpl stack) {}

    /** Java's usual socket is of both families, and on TCP it then leaves IPv4 packets unmarked. */
    private ProtocolFamily family() {
        return local instanceof Inet6Address ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET;
    }

    private static IOException noTls() {
        return new IOException("TLS is the business of Connection, not of the stack");
    }
}
