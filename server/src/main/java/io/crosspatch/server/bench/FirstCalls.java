package io.crosspatch.server.bench;

import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.capture.PacketTap;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Times the first calls after the gateway's start. The simulators are as cold as the gateway then, so the times are read
 * off the wire: from the caller's INVITE until both the gateway's own INVITE and its answer have come.
 */
final class FirstCalls implements PacketTap {
    private static final byte[] INVITE = "INVITE ".getBytes(StandardCharsets.US_ASCII);
    private static final byte[] SUCCESS = "SIP/2.0 200".getBytes(StandardCharsets.US_ASCII);
    private static final long QUIET_MS = 200;

    private final Hosts hosts;
    private final Queue<Long> calledNs = new ConcurrentLinkedQueue<>();
    private final Queue<Long> invitedNs = new ConcurrentLinkedQueue<>();
    private final Queue<Long> answeredNs = new ConcurrentLinkedQueue<>();
    private volatile boolean watching;

    FirstCalls(Hosts hosts) {
        this.hosts = hosts;
    }

    /** One call each way on each lane, one at a time, with nothing said. */
    Times place(List<Lane> lanes, Testbed testbed) throws InterruptedException {
        Times times = new Times();
        for (Lane lane : lanes) {
            if (lane.canBeCleared()) {
                times.add(place(lane, testbed));
                times.add(place(lane.reversed(), testbed));
            }
        }
        return times;
    }

    @Override
    public void packet(Protocol protocol, InetSocketAddress from, InetSocketAddress to, byte[] payload) {
        if (watching) {
            boolean fromGateway = from.getAddress().equals(hosts.gateway(0).getAddress());
            if (startsWith(payload, INVITE)) {
                (fromGateway ? invitedNs : calledNs).add(System.nanoTime());
            } else if (fromGateway && startsWith(payload, SUCCESS) && isForInvite(payload)) {
                answeredNs.add(System.nanoTime());
            }
        }
    }

    private long place(Lane lane, Testbed testbed) throws InterruptedException {
        List.of(calledNs, invitedNs, answeredNs).forEach(Queue::clear);
        watching = true;
        lane.first().line().call();
        Waits.until(
                "the first call from " + lane.first().line() + " to "
                        + lane.second().line(),
                lane::isInCall);
        watching = false;
        testbed.settle();
        lane.hangUp();
        testbed.settle();
        Thread.sleep(QUIET_MS);
        return Math.max(invitedNs.remove(), answeredNs.remove()) - calledNs.remove();
    }

    private static boolean isForInvite(byte[] response) {
        return new String(response, StandardCharsets.ISO_8859_1).contains(" INVITE\r\n");
    }

    private static boolean startsWith(byte[] payload, byte[] start) {
        return payload.length >= start.length && Arrays.equals(payload, 0, start.length, start, 0, start.length);
    }
}
