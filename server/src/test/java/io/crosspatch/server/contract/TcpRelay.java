package io.crosspatch.server.contract;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** What a rough network makes of TCP: nothing is lost, but it comes late, and in a burst after each retransmission. */
final class TcpRelay implements AutoCloseable {
    private static final double RETRANSMISSION = 0.05;
    private static final int RETRANSMISSION_MS = 300;

    private final ServerSocket door = new ServerSocket();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    TcpRelay(InetSocketAddress listen, InetSocketAddress server, long seed) throws IOException {
        door.bind(listen);
        SplittableRandom dice = new SplittableRandom(seed);
        threads.submit(() -> {
            while (true) {
                Socket near = door.accept();
                Socket far = new Socket(server.getAddress(), server.getPort());
                sockets.addAll(List.of(near, far));
                carry(near, far, dice.split());
                carry(far, near, dice.split());
            }
        });
    }

    @Override
    public void close() throws IOException {
        door.close();
        threads.shutdownNow();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private void carry(Socket from, Socket to, SplittableRandom dice) {
        threads.submit(() -> {
            try (to) {
                to.setTcpNoDelay(true);
                byte[] buffer = new byte[65_536];
                for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                    ContractTest.letPass(
                            dice.nextDouble() < RETRANSMISSION
                                    ? RETRANSMISSION_MS
                                    : dice.nextInt(RoughLink.JITTER_MS + 1));
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
            return null;
        });
    }
}
