package io.crosspatch.simulator;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.Loops;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.FixedAddresses;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.rtp.RtpClock;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.MediaSecurity;
import io.crosspatch.transport.security.SecureSession;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.sip.SipRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the parts of one simulator share: a thread that owns all protocol state, sockets, and the violations seen. */
public final class Site {
    private static final int PACKETS_BELOW_LIMIT = 12;

    /** Clear of the gateway's ports, the kernel's and those that Wireshark knows. Processes start at different places, to share few strays. */
    private static volatile PortPool ports =
            new PortPool(30_100 + 100 * (int) (ProcessHandle.current().pid() % 12), 31_998);

    private static volatile @Nullable Loops sharedLoops;

    private final PeerSettings gateway;
    private final PacketTap tap;
    private final KeyRing keys;
    private final Network media;
    private final NetworkLoop loop;
    private final CopyOnWriteArrayList<String> violations = new CopyOnWriteArrayList<>();
    private final RequestLog requests;
    private final Set<MediaSocket> sockets =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    // SIP has a network of its own, so that it can go down and come back while the thread stays.
    private volatile @Nullable Network signalling;
    private volatile @Nullable SipPeer sip;
    private volatile InetAddress mediaHost;
    private volatile boolean running;
    private volatile boolean light;
    private volatile OptionalInt counterLimit = OptionalInt.empty();
    private volatile boolean gatewayIsStopping;
    private volatile Set<String> excused = Set.of();

    Site(PeerSettings gateway, PacketTap tap, KeyRing keys) {
        this.keys = keys;
        this.gateway = gateway;
        this.mediaHost = gateway.listen().getAddress();
        this.tap = tap;
        this.requests = new RequestLog(gateway.localHost());
        Loops shared = sharedLoops;
        this.media = shared == null
                ? new Network(1, ports, tap, this::onFault, keys)
                : new Network(shared, ports, tap, this::onFault, keys);
        this.loop = media.nextLoop();
    }

    /** Gives this process's later simulators a range that it has to itself, where no stray packets come. */
    public static void useMediaPorts(int lowest, int highest) {
        ports = new PortPool(lowest, highest);
    }

    /** Puts this process's later simulators on these threads; null gives each its own again. */
    public static void useThreads(@Nullable Loops shared) {
        sharedLoops = shared;
    }

    public Scheduler loop() {
        return loop;
    }

    public SipPeer sip() {
        return Objects.requireNonNull(sip, "the simulator has not been started");
    }

    public InetSocketAddress address() {
        return gateway.listen();
    }

    /** Where its SDP asks for media. */
    public InetAddress mediaHost() {
        return mediaHost;
    }

    void askForMediaAt(InetAddress host) {
        mediaHost = host;
    }

    public boolean isRunning() {
        return running;
    }

    /** See {@link Simulator#runLight}. */
    public boolean isLight() {
        return light;
    }

    void runLight() {
        light = true;
    }

    public MediaSocket openMedia(MediaSocket.Receiver receiver) {
        try {
            return noted(loop.openMedia(gateway, receiver));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Opens the simulator's own address for a stream that no signalling sets up. */
    public MediaSocket openFixed(MediaSocket.Receiver receiver) {
        try {
            return noted(loop.openFixed(
                    new FixedAddresses(gateway.name(), gateway.listen(), gateway.address(), List.of(), 1, Dscp.EF),
                    receiver));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For a stream that begins now. */
    public RtpClock newRtpClock(int rateHz) {
        OptionalInt limit = counterLimit;
        return limit.isEmpty()
                ? new RtpClock(rateHz, loop.nowMs())
                : new RtpClock(
                        rateHz,
                        loop.nowMs(),
                        (limit.getAsInt() >>> 16) - PACKETS_BELOW_LIMIT,
                        limit.getAsInt() - rateHz / 2);
    }

    /** For a stream that counts its packets in 32 bits. */
    public int firstPacketNumber() {
        OptionalInt limit = counterLimit;
        return limit.isEmpty() ? 0 : limit.getAsInt() - PACKETS_BELOW_LIMIT;
    }

    void startCountersBelow(int limit) {
        counterLimit = OptionalInt.of(limit);
    }

    void changeSourcePorts() {
        run(() -> {
            for (MediaSocket socket : List.copyOf(sockets)) {
                MediaSocket spare = openMedia(datagram -> violation("media came to a port that was never offered"));
                sockets.remove(spare);
                socket.sendFrom(spare);
            }
        });
    }

    private MediaSocket noted(MediaSocket socket) {
        sockets.add(socket);
        return socket;
    }

    /** Loads the ciphers, which would hold up the first call. It blocks. */
    public void prepare(MediaSecurity security) {
        security.prepare(loop, gateway);
    }

    public SecureSession protect(MediaSecurity security, MediaSocket... sockets) {
        return security.open(loop, gateway, sockets);
    }

    /** Notes a violation, once however often it is repeated. */
    public void violation(String what) {
        if (!excused.contains(what)) {
            violations.addIfAbsent(what);
        }
    }

    /** Notes a violation unless the rule was kept, and returns whether it was. */
    public boolean expect(boolean kept, String otherwise) {
        if (!kept) {
            violation(otherwise);
        }
        return kept;
    }

    /** Runs a task on the simulator's thread and waits for it. */
    public void run(Runnable task) {
        CompletableFuture.runAsync(task, loop)
                .orTimeout(Waits.LIMIT_MS, TimeUnit.MILLISECONDS)
                .join();
    }

    /** As {@link #run}, for a task with a result. */
    public <R> R get(Supplier<R> task) {
        return CompletableFuture.supplyAsync(task, loop)
                .orTimeout(Waits.LIMIT_MS, TimeUnit.MILLISECONDS)
                .join();
    }

    /** Sends a request that belongs to no dialog. */
    public Attempt send(SipRequest request) {
        Attempt attempt = new Attempt(request.method());
        sip().send(request, loop, attempt::answered);
        return attempt;
    }

    int dialogs() {
        Network network = signalling;
        return network == null ? 0 : network.sipDialogs();
    }

    List<String> violations() {
        return List.copyOf(violations);
    }

    List<SipRequest> requests() {
        return requests.all();
    }

    void discardRequests() {
        requests.clear();
    }

    void listen(Consumer<IncomingRequest> handler) throws IOException {
        PacketTap both = (protocol, from, to, payload) -> {
            tap.packet(protocol, from, to, payload);
            if (!light) {
                requests.packet(protocol, from, to, payload);
            }
        };
        Network network = new Network(1, ports, both, this::onFault, keys);
        try {
            sip = network.nextLoop().openSip(gateway);
        } catch (IOException e) {
            network.close();
            throw e;
        }
        signalling = network;
        running = true;
        sip().serve(incoming -> loop.execute(() -> handler.accept(incoming)));
    }

    void runWithoutSip() {
        running = true;
    }

    void stopListening() {
        running = false;
        if (signalling != null) {
            signalling.close();
            signalling = null;
        }
    }

    void close() {
        media.close();
    }

    /** Whether the gateway has been expected to stop since this simulator started. */
    public boolean hasGatewayStopped() {
        return gatewayIsStopping;
    }

    void excuse(Set<String> breaches) {
        excused = Set.copyOf(breaches);
    }

    void expectGatewayToStop() {
        gatewayIsStopping = true;
    }

    private void onFault(Fault fault, String detail) {
        if (running && !(gatewayIsStopping && fault == Fault.BAD_KEY && detail.startsWith("TLS with"))) {
            violation("the simulator " + fault.words() + ": " + detail);
        }
    }
}
