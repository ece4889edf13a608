package io.crosspatch.transport;

import io.crosspatch.core.fault.Faults;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.sip.SipEndpoint;
import io.crosspatch.transport.sip.SipPeer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Every socket and network thread of one gateway, or of one simulator. */
public final class Network implements AutoCloseable {
    private static final long FAREWELL_MS = 1_000;

    private final Loops loops;
    private final boolean ownsLoops;
    private final Map<InetSocketAddress, SipEndpoint> endpoints = new ConcurrentHashMap<>();
    private final Set<NetworkLoop> leaveTakers = ConcurrentHashMap.newKeySet();
    final ExecutorService helpers = Executors.newCachedThreadPool(new DefaultThreadFactory("helper", true));

    /** Every address at which this network has a SIP or media socket. */
    final Set<InetSocketAddress> ownPorts = ConcurrentHashMap.newKeySet();

    final PortPool ports;
    final PacketTap tap;
    final Faults faults;
    volatile KeyRing keys;

    /** A network without keys. */
    public Network(int threads, PortPool ports, PacketTap tap, Faults faults) {
        this(threads, ports, tap, faults, KeyRing.EMPTY);
    }

    public Network(int threads, PortPool ports, PacketTap tap, Faults faults, KeyRing keys) {
        this(Loops.prompt(threads), true, ports, tap, faults, keys);
    }

    /** On threads that it shares with others, and leaves running when it closes. */
    public Network(Loops shared, PortPool ports, PacketTap tap, Faults faults, KeyRing keys) {
        this(shared, false, ports, tap, faults, keys);
    }

    private Network(Loops loops, boolean ownsLoops, PortPool ports, PacketTap tap, Faults faults, KeyRing keys) {
        this.keys = keys;
        this.loops = loops;
        this.ownsLoops = ownsLoops;
        this.ports = ports;
        this.tap = tap;
        this.faults = (fault, detail) -> faults.report(fault, KeyMask.blank(detail));
    }

    /** Hands out the threads in turn. */
    public NetworkLoop nextLoop() {
        return new NetworkLoop(this, loops.next());
    }

    synchronized SipEndpoint endpoint(InetSocketAddress listen) throws IOException {
        SipEndpoint endpoint = endpoints.get(listen);
        if (endpoint == null) {
            endpoint = SipEndpoint.listen(listen, tap, faults, keys);
            endpoints.put(listen, endpoint);
            ownPorts.add(listen);
        }
        return endpoint;
    }

    /** For whatever is opened or connected from now on. */
    public synchronized void useKeys(KeyRing changed) {
        keys = changed;
        endpoints.values().forEach(endpoint -> endpoint.useKeys(changed));
    }

    /** The ports that calls have open. A port that the configuration names is not among them. */
    public int mediaPorts() {
        return ports.inUse();
    }

    /** Calls and subscriptions. */
    public int sipDialogs() {
        return endpoints.values().stream().mapToInt(SipEndpoint::dialogs).sum();
    }

    /** Those over TCP and TLS, whichever end made them. */
    public int sipConnections() {
        return endpoints.values().stream().mapToInt(SipEndpoint::connections).sum();
    }

    public KeyRing keys() {
        return keys;
    }

    /**
     * Ends what was opened through these loops, as {@link #close} would, and leaves the rest alone. It returns when their
     * ports are free, but for a SIP port that another peer shares.
     */
    public synchronized void release(Collection<NetworkLoop> released) {
        awaitFarewells(released);
        long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FAREWELL_MS);
        for (NetworkLoop loop : released) {
            loop.stopTimers();
            for (SipPeer peer : loop.peers()) {
                InetSocketAddress listen = peer.settings().listen();
                SipEndpoint endpoint = endpoints.get(listen);
                if (endpoint != null && !endpoint.removePeer(peer, deadlineNs)) {
                    endpoints.remove(listen);
                    ownPorts.remove(listen);
                    endpoint.close();
                }
            }
        }
    }

    /** Gives the last BYEs and de-registrations a moment to be answered, then closes everything. */
    @Override
    public synchronized void close() {
        long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FAREWELL_MS);
        awaitFarewells(List.copyOf(leaveTakers));
        endpoints.values().forEach(endpoint -> endpoint.awaitQuiet(deadlineNs));
        endpoints.values().forEach(SipEndpoint::expectEnd);
        endpoints.values().forEach(SipEndpoint::close);
        endpoints.clear();
        if (ownsLoops) {
            loops.close();
        }
        helpers.shutdownNow();
    }

    void awaitAtClose(NetworkLoop loop) {
        leaveTakers.add(loop);
    }

    private void awaitFarewells(Collection<NetworkLoop> leaving) {
        List<Consumer<Runnable>> farewells = leaving.stream()
                .filter(leaveTakers::remove)
                .flatMap(loop -> loop.farewells().stream())
                .toList();
        CountDownLatch said = new CountDownLatch(farewells.size());
        farewells.forEach(farewell -> farewell.accept(said::countDown));

        try {
            said.await(FAREWELL_MS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
