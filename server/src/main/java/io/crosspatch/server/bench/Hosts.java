package io.crosspatch.server.bench;

import io.crosspatch.transport.Addresses;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Two loopback addresses that one run has to itself, with all their ports: the gateway's and its peers'. */
final class Hosts implements AutoCloseable {
    static final int HTTP_PORT = 15_080;
    static final int LOWEST_MEDIA_PORT = 2_000;
    static final int HIGHEST_MEDIA_PORT = 14_999;

    private static final int CLAIM_PORT = 15_000;
    private static final int SHARES = 20;

    private final String network;
    /** Held for as long as the addresses are ours. */
    private final ServerSocket claim;

    private Hosts(String network) throws IOException {
        this.network = network;
        this.claim = new ServerSocket(CLAIM_PORT, 1, Addresses.parse(gatewayHost()));
    }

    static Hosts claim() throws IOException {
        for (int share = 0; share < SHARES; share++) {
            try {
                return new Hosts("127.77." + share + ".");
            } catch (BindException taken) {
                // Another run has these.
            }
        }
        throw new IOException("port " + CLAIM_PORT + " is in use on every loopback address from 127.77.0.1 up");
    }

    String gatewayHost() {
        return network + 1;
    }

    String peerHost() {
        return network + 2;
    }

    InetSocketAddress gateway(int port) {
        return new InetSocketAddress(Addresses.parse(gatewayHost()), port);
    }

    InetSocketAddress peer(int port) {
        return new InetSocketAddress(Addresses.parse(peerHost()), port);
    }

    String url(String path) {
        return "http://" + gatewayHost() + ":" + HTTP_PORT + path;
    }

    @Override
    public void close() throws IOException {
        claim.close();
    }
}
