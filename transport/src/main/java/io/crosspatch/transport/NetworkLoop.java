package io.crosspatch.transport;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.transport.rtp.FixedAddresses;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.Tls;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.web.WebAddress;
import io.crosspatch.transport.web.WebClient;
import io.crosspatch.transport.web.WebServer;
import io.netty.channel.nio.NioEventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One Netty event loop, as a clock and as a place to open sockets. It remembers what was opened through it, so a system
 * that is given one of its own can be closed alone, by {@link Network#release}.
 */
public final class NetworkLoop implements Scheduler {
    private static final Logger LOG = LoggerFactory.getLogger(NetworkLoop.class);

    private final Network network;
    private final NioEventLoop loop;
    private final List<SipPeer> peers = new CopyOnWriteArrayList<>();
    private final List<InetSocketAddress> ports = new CopyOnWriteArrayList<>();
    private final List<Consumer<Runnable>> farewells = new CopyOnWriteArrayList<>();
    private volatile boolean timersStopped;
    private volatile @Nullable String patch;

    NetworkLoop(Network network, NioEventLoop loop) {
        this.network = network;
        this.loop = loop;
    }

    /** Listens for the peer's SIP, sharing the socket with other peers. It blocks, so no patch may call it. */
    public SipPeer openSip(PeerSettings settings) throws IOException {
        SipPeer peer = listen(
                settings.listen(), () -> network.endpoint(settings.listen()).addPeer(settings));
        peers.add(peer);
        return peer;
    }

    /** Opens a UDP port that hears only the peer's addresses. The receiver runs on this loop. */
    public MediaSocket openMedia(PeerSettings peer, MediaSocket.Receiver receiver) throws IOException {
        return MediaSocket.open(
                loop,
                network.ports,
                peer,
                network.ownPorts,
                network.tap.ofMedia(patch, peer.name()),
                network.faults,
                receiver,
                this::runGuarded);
    }

    /** Opens a UDP port that the configuration names. The receiver runs on this loop. */
    public MediaSocket openFixed(FixedAddresses ends, MediaSocket.Receiver receiver) throws IOException {
        return listen(
                ends.receivingAt(),
                () -> MediaSocket.open(
                        loop,
                        ends,
                        network.ownPorts,
                        network.tap.ofMedia(patch, ends.name()),
                        network.faults,
                        receiver,
                        this::runGuarded));
    }

    /** Whether the SIP port or a fixed port at this address was opened through this loop. */
    public boolean listensAt(InetSocketAddress address) {
        return ports.contains(address);
    }

    /**
     * Looks up a web server, to be spoken to on this loop. It blocks, so call it from {@link #aside}.
     *
     * @param turn chooses among the addresses of a name that has several
     */
    public WebClient findWebServer(WebAddress server, List<String> trusted, Dscp mark, int turn) throws IOException {
        return WebClient.find(
                loop,
                this::runGuarded,
                network.helpers,
                server,
                server.secure() ? Tls.forWebClient(network.keys, trusted) : null,
                mark,
                turn);
    }

    /** Serves HTTP and WebSockets on this loop. It blocks, so call it only at start. */
    public WebServer serveWeb(InetSocketAddress listen, String subprotocol, WebServer.Site site) throws IOException {
        return WebServer.listen(loop, this::runGuarded, listen, subprotocol, site);
    }

    /** Runs something that may block, on a thread that carries no patch. */
    public void aside(Runnable task) {
        try {
            network.helpers.execute(() -> runGuarded(task));
        } catch (RejectedExecutionException e) {
            LOG.debug("A task came after the network had closed", e);
        }
    }

    /** The farewell runs on this loop as it is released or the network closes, which wait a moment for it to be done. */
    public void atClose(Consumer<Runnable> farewell) {
        // A closed socket keeps its port until the loop next looks for input, which it does before any timer runs.
        farewells.add(done -> execute(() -> farewell.accept(() -> after(1, done))));
        network.awaitAtClose(this);
    }

    /** From now on the tap is told that the sockets and SIP of this view of the loop are that patch's. */
    public void carry(String patchName) {
        patch = patchName;
    }

    /** Tells the tap whose the messages with this Call-ID are, if the thread is a patch's. */
    public static void attribute(Scheduler thread, String callId, PeerSettings peer) {
        if (thread instanceof NetworkLoop view) {
            String owner = view.patch;
            if (owner != null) {
                view.network.tap.attribute(callId, owner, peer.name());
            }
        }
    }

    public KeyRing keys() {
        return network.keys;
    }

    public Faults faults() {
        return network.faults;
    }

    @Override
    public long nowMs() {
        return Math.floorDiv(System.nanoTime(), 1_000_000);
    }

    @Override
    public void execute(Runnable task) {
        try {
            loop.execute(() -> runGuarded(task));
        } catch (RejectedExecutionException e) {
            LOG.debug("A task came after the network had closed", e);
        }
    }

    @Override
    public Wakeup after(long delayMs, Runnable task) {
        // Counted from the clock's last tick, or every timer would be late by the part of a millisecond since.
        long delayNs = TimeUnit.MILLISECONDS.toNanos(delayMs) - Math.floorMod(System.nanoTime(), 1_000_000);
        Future<?> scheduled = loop.schedule(
                () -> {
                    if (!timersStopped) {
                        runGuarded(task);
                    }
                },
                delayNs,
                TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    List<SipPeer> peers() {
        return peers;
    }

    List<Consumer<Runnable>> farewells() {
        return farewells;
    }

    /** Probes and retries end here. */
    void stopTimers() {
        timersStopped = true;
    }

    private <T> T listen(InetSocketAddress address, Binding<T> binding) throws CannotListenException {
        try {
            T bound = binding.bind();
            ports.add(address);
            return bound;
        } catch (IOException e) {
            throw new CannotListenException(address, e);
        }
    }

    /** Netty would bury a timer's exception in a future that nobody reads. */
    private void runGuarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("A task failed; the thread goes on", e);
            network.faults.report(Fault.INTERNAL, e.toString());
        }
    }

    @FunctionalInterface
    private interface Binding<T> {
        T bind() throws IOException;
    }
}
