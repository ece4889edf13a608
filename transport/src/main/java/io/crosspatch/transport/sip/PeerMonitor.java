package io.crosspatch.transport.sip;

import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import javax.sip.message.Response;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Probes a peer with OPTIONS, where any answer at all shows it alive. The verdict never stops a call from being
 * tried: it informs the operator, and tells the owner when a peer that may have restarted is back.
 */
public final class PeerMonitor {
    private static final Logger LOG = LoggerFactory.getLogger(PeerMonitor.class);

    private static final int SILENT_INTERVALS = 3;

    /** As the stack clears up after a connection, it would also close one that had just been made in its place. */
    private static final long AFTER_CLOSING_MS = 200;

    private final SipPeer peer;
    private final SipRequest probe;
    private final Scheduler thread;
    private final Timer next;
    private volatile Status status = Status.down("not yet heard from");
    private Runnable onReturn = () -> {};
    private boolean answered = true;
    private boolean lost;
    private @Nullable Connection lastUsed;
    private boolean lastWasNew;

    public PeerMonitor(SipPeer peer, SipRequest probe, Scheduler thread) {
        this.peer = peer;
        this.probe = probe;
        this.thread = thread;
        this.next = new Timer(thread);
    }

    /** Starts probing. The action runs on the monitor's thread each time that the peer comes back. */
    public void start(Runnable returned) {
        if (peer.settings().probeIntervalMs() == 0) {
            status = Status.up("not probed");
            return;
        }
        thread.execute(() -> {
            onReturn = returned;
            probe();
        });
    }

    /** Safe on any thread. */
    public Status status() {
        return status;
    }

    private void probe() {
        if (!answered) {
            lose("no answer from " + peer);
            if (peer.connections.dropSilentFor(
                    SILENT_INTERVALS * peer.settings().probeIntervalMs())) {
                answered = true;
                next.start(AFTER_CLOSING_MS, this::probe);
                return;
            }
        }
        answered = false;
        next.start(peer.settings().probeIntervalMs(), this::probe);
        peer.send(probe, thread, this::onResponse);
    }

    private void onResponse(SipResponse response) {
        if (response.local()) {
            // A time-out is old news: later probes have been answered, or missed, since that one left.
            if (response.status() != Response.REQUEST_TIMEOUT) {
                answered = true;
                lose(response.describe());
            }
            return;
        }
        answered = true;
        if (!status.up()) {
            status = Status.up("answering");
            LOG.info("{} is answering", peer);
        }
        if (hasReconnected() || lost) {
            lost = false;
            onReturn.run();
        }
    }

    /** A restart between two probes shows in this alone. It shows nothing of a peer that never keeps a connection. */
    @SuppressWarnings("ReferenceEquality") // A connection is only ever itself.
    private boolean hasReconnected() {
        Connection current = peer.connections.outgoing().orElse(null);
        boolean isNew = lastUsed != null && current != lastUsed;
        boolean telling = isNew && !lastWasNew;
        lastUsed = current;
        lastWasNew = isNew;
        return telling;
    }

    private void lose(String why) {
        status = Status.down(why);
        if (!lost) {
            lost = true;
            LOG.warn("{} is down: {}", peer.settings().name(), why);
        }
    }
}
