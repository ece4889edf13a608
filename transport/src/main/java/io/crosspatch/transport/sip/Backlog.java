package io.crosspatch.transport.sip;

import gov.nist.javax.sip.header.ContentLength;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.MessageParser;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The messages that one socket's reader has given to JAIN-SIP, and that its parser has yet to reach. The stack puts a queue
 * with no bound between those two threads, so the bound is kept here.
 */
final class Backlog {
    /** What the stack's own objects add to a message. */
    private static final int OVERHEAD_OCTETS = 256;

    /** The stack makes a socket's parser on the thread that will read that socket, and nothing else links the two. */
    private static final ThreadLocal<Backlog> OF_READER = ThreadLocal.withInitial(Backlog::new);

    private record Waiting(InetAddress sender, int cost, int bodyOctets) {}

    private final Deque<Waiting> oldestFirst = new ArrayDeque<>();
    private final Map<InetAddress, Integer> octetsBySender = new HashMap<>();

    static Backlog ofThisReader() {
        return OF_READER.get();
    }

    /** Counts a datagram in, unless its sender has {@code mostOctets} waiting. */
    synchronized boolean offer(InetAddress sender, int octets, int mostOctets) {
        boolean hasRoom = octetsBySender.getOrDefault(sender, 0) < mostOctets;
        if (hasRoom) {
            add(sender, octets, 0);
        }
        return hasRoom;
    }

    /** Waits that long at most for the sender to have less than {@code mostOctets} waiting, and gives whether it has. */
    synchronized boolean awaitRoom(InetAddress sender, int mostOctets, long waitMs) throws InterruptedException {
        long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMs);
        while (octetsBySender.getOrDefault(sender, 0) >= mostOctets) {
            long leftNs = deadlineNs - System.nanoTime();
            if (leftNs <= 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, leftNs);
        }
        return true;
    }

    synchronized void add(InetAddress sender, int octets, int bodyOctets) {
        Waiting message = new Waiting(sender, octets + OVERHEAD_OCTETS, bodyOctets);
        oldestFirst.add(message);
        octetsBySender.merge(sender, message.cost(), Integer::sum);
    }

    /** Counts each message out as it is parsed. On a stream the stack then takes the body that {@link Framer} found. */
    MessageParser drainedBy(MessageParser parser) {
        return (bytes, isDatagram, strict, listener) -> {
            int bodyOctets = remove();
            SIPMessage message = parser.parseSIPMessage(bytes, isDatagram, strict, listener);
            if (!isDatagram) {
                message = message == null ? new SIPRequest() : message;
                message.setContentLength(new ContentLength(bodyOctets));
            } else if (message instanceof SIPRequest
                    && !message.getTopmostVia().getTransport().equalsIgnoreCase("UDP")) {
                // The stack would connect in order to answer, and every peer's datagrams would wait for that.
                message.getTopmostVia().setTransport("UDP");
            }
            return message;
        };
    }

    /** Gives the length of its body. */
    private synchronized int remove() {
        Waiting message = oldestFirst.poll();
        if (message == null) {
            return 0;
        }
        octetsBySender.computeIfPresent(
                message.sender(), (sender, octets) -> octets > message.cost() ? octets - message.cost() : null);
        notifyAll();
        return message.bodyOctets();
    }
}
