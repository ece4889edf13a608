package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.MalformedException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A UDP network between a rig's gateway and its simulators, which neither knows of. Each host has a mirror image, 100
 * higher in its last octet. The gateway is moved to its own image and told of its peers' images, so that both sides
 * send to addresses which the relay holds. Ports stay as they are, and the addresses within SIP are mirrored too.
 */
final class Relay implements AutoCloseable {
    private static final int MIRROR = 100;
    private static final int GATEWAY_HOST = 1;
    /** A datagram that leaves later than this shows that the machine has stalled. */
    private static final long PUNCTUAL_MS = 10;

    private static final Pattern SETTING = Pattern.compile("(?m)^  (\\S+):$|^    (kind|peer|listen): (\\S+)$");
    private static final Pattern MEDIA_PORT = Pattern.compile("\r\nm=\\w+ ([1-9]\\d*) ");

    private record Peer(String system, String kind) {}

    private record InFlight(long dueNs, long number, DatagramChannel from, InetSocketAddress to, ByteBuffer bytes) {}

    private final Map<InetAddress, Peer> peers = new HashMap<>();
    private final Map<InetSocketAddress, DatagramChannel> sockets = new HashMap<>();
    private final Queue<InFlight> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(InFlight::dueNs).thenComparingLong(InFlight::number));
    private final ByteBuffer buffer = ByteBuffer.allocate(65_536);
    private final Selector selector = Selector.open();
    private final Pattern host;
    private final FutureTask<Void> work = new FutureTask<>(this::run);
    private volatile Impairment impairment = Impairment.NONE;
    private volatile boolean closed;
    private volatile long stalledMs;
    private volatile long landsNs = System.nanoTime();
    private long lastStallEndMs;
    private long sent;

    /** Comes between the gateway and each system that the rig has so far. */
    Relay(Rig rig) throws IOException {
        String subnet = rig.sipAddress().getAddress().getHostAddress().replaceAll("\\d+$", "");
        host = Pattern.compile("(" + Pattern.quote(subnet) + ")(\\d+)");
        String system = "";
        String kind = "";
        for (MatchResult line : SETTING.matcher(rig.configuration()).results().toList()) {
            if (line.group(1) != null) {
                system = line.group(1);
            } else if (line.group(2).equals("kind")) {
                kind = line.group(3);
            } else {
                InetSocketAddress address = Addresses.parse(line.group(3), 0);
                rig.system(system, line.group(2) + ": " + Addresses.format(mirror(address)));
                socketAt(line.group(2).equals("peer") ? mirror(address) : address);
                peers.putIfAbsent(address.getAddress(), new Peer(system, kind));
            }
        }
        new Thread(work, "relay").start();
    }

    void impair(Impairment how) {
        impairment = how;
    }

    /** Returns once the last datagram that was delayed has arrived. */
    void heal() {
        impairment = Impairment.NONE;
        Waits.until("the delayed datagrams", () -> System.nanoTime() - landsNs > 0);
    }

    /** For how long a busy machine has held datagrams back, beyond the delay that was meant. */
    long stalledMs() {
        return stalledMs;
    }

    @Override
    public void close() throws IOException, InterruptedException, ExecutionException {
        closed = true;
        selector.wakeup();
        try (selector) {
            work.get();
        } finally {
            for (DatagramChannel socket : sockets.values()) {
                socket.close();
            }
        }
    }

    private Void run() throws IOException, MalformedException {
        while (!closed) {
            InFlight next = inFlight.peek();
            selector.select(next == null ? 0 : Math.max(1, (next.dueNs() - System.nanoTime()) / 1_000_000));
            for (SelectionKey ready : selector.selectedKeys()) {
                DatagramChannel socket = (DatagramChannel) ready.channel();
                while (socket.receive(buffer.clear()) instanceof InetSocketAddress sender) {
                    take(sender, (InetSocketAddress) socket.getLocalAddress());
                }
            }
            selector.selectedKeys().clear();
            while (!inFlight.isEmpty() && System.nanoTime() - inFlight.element().dueNs() >= 0) {
                deliver(inFlight.remove());
            }
        }
        return null;
    }

    private void take(InetSocketAddress sender, InetSocketAddress target) throws IOException, MalformedException {
        byte[] bytes = Arrays.copyOf(buffer.array(), buffer.position());
        boolean toGateway = target.getAddress().getAddress()[3] == GATEWAY_HOST;
        Peer peer = peers.get((toGateway ? sender : mirror(target)).getAddress());
        if (peer == null) {
            return;
        }
        Datagram datagram = Datagram.read(peer.system(), peer.kind(), toGateway, bytes);
        byte[] onward = datagram.plane() == Datagram.Plane.SIP ? mirrorSip(bytes, sender) : bytes;
        for (int delayMs : impairment.delaysMs(datagram)) {
            long dueNs = System.nanoTime() + delayMs * 1_000_000L;
            landsNs = delayMs > 0 ? Math.max(landsNs, dueNs) : landsNs;
            inFlight.add(
                    new InFlight(dueNs, sent++, socketAt(mirror(sender)), mirror(target), ByteBuffer.wrap(onward)));
        }
    }

    private void deliver(InFlight datagram) throws IOException {
        datagram.from().send(datagram.bytes(), datagram.to());
        long nowMs = System.nanoTime() / 1_000_000;
        long lateMs = nowMs - Math.max(datagram.dueNs() / 1_000_000, lastStallEndMs);
        if (lateMs > PUNCTUAL_MS) {
            stalledMs += lateMs;
            lastStallEndMs = nowMs;
        }
    }

    /** Also opens the image of each port that its SDP names. */
    private byte[] mirrorSip(byte[] message, InetSocketAddress sender) throws IOException {
        String text = new String(message, ISO_8859_1);
        for (MatchResult port : MEDIA_PORT.matcher(text).results().toList()) {
            socketAt(mirror(new InetSocketAddress(sender.getAddress(), Integer.parseInt(port.group(1)))));
        }
        String mirrored = host.matcher(text).replaceAll(found -> "$1" + mirror(Integer.parseInt(found.group(2))));
        int bodyLength = mirrored.length() - mirrored.indexOf("\r\n\r\n") - 4;
        return mirrored.replaceFirst("Content-Length: \\d+", "Content-Length: " + bodyLength)
                .getBytes(ISO_8859_1);
    }

    private DatagramChannel socketAt(InetSocketAddress address) throws IOException {
        DatagramChannel socket = sockets.get(address);
        if (socket == null) {
            socket = DatagramChannel.open(StandardProtocolFamily.INET);
            sockets.put(address, socket);
            socket.bind(address).configureBlocking(false).register(selector, SelectionKey.OP_READ);
        }
        return socket;
    }

    private static InetSocketAddress mirror(InetSocketAddress address) throws UnknownHostException {
        byte[] octets = address.getAddress().getAddress();
        octets[3] = (byte) mirror(octets[3] & 0xff);
        return new InetSocketAddress(InetAddress.getByAddress(octets), address.getPort());
    }

    private static int mirror(int lastOctet) {
        return lastOctet < MIRROR ? lastOctet + MIRROR : lastOctet - MIRROR;
    }
}
