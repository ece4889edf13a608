package io.crosspatch.server.demo;

import io.crosspatch.simulator.Site;
import io.crosspatch.transport.Addresses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.PrimitiveIterator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Where each party to the demo listens. Demos that run at once each claim a share of the ports, and so never meet. */
final class Layout implements AutoCloseable {
    /** The two ends of one system's signalling. */
    record Link(InetSocketAddress peer, InetSocketAddress gateway) {}

    private static final InetAddress LOOPBACK = Addresses.parse("127.0.0.1");
    private static final int SHARES = 5;
    private static final int USUAL_HTTP_PORT = 8080;
    /** Below the ports that the kernel hands out, and clear of those that Wireshark takes for other protocols. */
    private static final int FIRST_PORT = 16_000;

    private static final int FIRST_MEDIA_PORT = 28_000;
    /** In each share: for signalling, for the gateway's media, and for the simulators' media. */
    private static final int PORTS = 200;

    /** Holds the share's first media port in TCP, which media does not use, for as long as the share is ours. */
    private final ServerSocket claim;

    private final PrimitiveIterator.OfInt candidates;
    private final InetSocketAddress http;

    private Layout(int share, ServerSocket claim, boolean forPeople) {
        int start = ThreadLocalRandom.current().nextInt(PORTS);
        this.claim = claim;
        this.candidates = IntStream.range(start, start + PORTS)
                .map(turn -> FIRST_PORT + share * PORTS + turn % PORTS)
                .iterator();
        InetSocketAddress usual = new InetSocketAddress(LOOPBACK, USUAL_HTTP_PORT + share);
        this.http = forPeople && isFree(usual) ? usual : nextFree();
    }

    /** Also moves this process's simulators to the share. A console that is for people gets a usual port if it can. */
    static Layout claim(boolean forPeople) throws IOException {
        for (int share = 0; share < SHARES; share++) {
            int first = FIRST_MEDIA_PORT + 2 * PORTS * share;
            ServerSocket claim;
            try {
                claim = new ServerSocket(first, 1, LOOPBACK);
            } catch (BindException taken) {
                continue;
            }
            Site.useMediaPorts(first + PORTS, first + 2 * PORTS - 1);
            return new Layout(share, claim, forPeople);
        }
        throw new IOException(SHARES + " demos are running already, and have all the ports; stop one of them");
    }

    InetSocketAddress http() {
        return http;
    }

    String url(String path) {
        return "http://" + Addresses.format(http) + path;
    }

    String gatewayMediaPorts() {
        return claim.getLocalPort() + "-" + (claim.getLocalPort() + PORTS - 1);
    }

    /** Two ports, free for both UDP and TCP, that have not been given out before. */
    Link nextLink() {
        return new Link(nextFree(), nextFree());
    }

    @Override
    public void close() throws IOException {
        claim.close();
    }

    private InetSocketAddress nextFree() {
        while (candidates.hasNext()) {
            InetSocketAddress address = new InetSocketAddress(LOOPBACK, candidates.nextInt());
            if (isFree(address)) {
                return address;
            }
        }
        throw new UncheckedIOException(new IOException("found no free loopback ports from " + FIRST_PORT + " up"));
    }

    private static boolean isFree(InetSocketAddress address) {
        try (DatagramSocket udp = new DatagramSocket(address);
                ServerSocket tcp = new ServerSocket(address.getPort(), 1, address.getAddress())) {
            return udp.isBound() && tcp.isBound();
        } catch (IOException busy) {
            return false;
        }
    }
}
