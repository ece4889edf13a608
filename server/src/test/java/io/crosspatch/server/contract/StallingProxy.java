package io.crosspatch.server.contract;

import io.crosspatch.core.testing.Loopback;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Stands on a peer's host and passes TCP on to it, until it stalls: then it reads nothing, and closes nothing. */
final class StallingProxy implements AutoCloseable {
    private final InetSocketAddress peer;
    private final ServerSocket server = new ServerSocket();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final Set<Socket> stalled = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private boolean stalling;

    StallingProxy(InetSocketAddress peer) throws IOException {
        this.peer = peer;
        server.bind(Loopback.freeAddress(peer.getAddress().getHostAddress()));
        threads.execute(this::accept);
    }

    InetSocketAddress address() {
        return (InetSocketAddress) server.getLocalSocketAddress();
    }

    /** Stalls every connection, and those that are made from now on. */
    synchronized void stall() {
        stalling = true;
        stalled.addAll(sockets);
    }

    /** New connections work again. The stalled ones never do, like those that a firewall has forgotten. */
    synchronized void recover() {
        stalling = false;
    }

    @Override
    public void close() throws IOException {
        threads.shutdownNow();
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private void accept() {
        try {
            while (true) {
                join(server.accept());
            }
        } catch (IOException closed) {
            // The test has ended.
        }
    }

    private synchronized void join(Socket gateway) throws IOException {
        sockets.add(gateway);
        if (!stalling) {
            // From the gateway's own address, which is the only one that the peer knows.
            Socket onward = new Socket(peer.getAddress(), peer.getPort(), gateway.getInetAddress(), 0);
            sockets.add(onward);
            threads.execute(() -> copy(gateway, onward));
            threads.execute(() -> copy(onward, gateway));
        }
    }

    private void copy(Socket from, Socket to) {
        byte[] buffer = new byte[8_192];
        try {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            for (int count = in.read(buffer); !stalled.contains(from); count = in.read(buffer)) {
                if (count < 0) {
                    to.close();
                    return;
                }
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException closed) {
            // One of the two ends has gone.
        }
    }
}
