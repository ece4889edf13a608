package io.crosspatch.transport.sip;

import gov.nist.core.net.AddressResolver;
import gov.nist.core.net.NetworkLayer;
import gov.nist.javax.sip.EventScanner;
import gov.nist.javax.sip.EventWrapper;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPMessageValve;
import java.util.Collections;
import java.util.EventObject;
import java.util.ListIterator;
import java.util.Properties;
import java.util.function.Consumer;
import javax.sip.InvalidArgumentException;
import javax.sip.ListeningPoint;
import javax.sip.PeerUnavailableException;
import javax.sip.SipException;
import javax.sip.address.Hop;
import javax.sip.address.Router;
import javax.sip.message.Request;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** JAIN-SIP as a transport and transaction layer only, with our sockets, parser and routing plugged in. */
final class Stack extends SipStackImpl {
    /** Above our own limit, which is met before the stack sees a message. */
    private static final int LARGEST_MESSAGE_OCTETS = 65_536;

    /** Room for a peer that registers thousands of groups at once. The kernel may allow less. */
    private static final int UDP_BUFFER_OCTETS = 4 << 20;

    Stack(NetworkLayer sockets, AddressResolver names, SIPMessageValve valve, Consumer<String> onMalformed)
            throws PeerUnavailableException {
        super(properties());
        networkLayer = sockets;
        messageParserFactory = stack -> Backlog.ofThisReader().drainedBy(new SipParser(onMalformed));
        setAddressResolver(names);
        sipMessageValves.add(valve);
        setRouter(new ToConfiguredPeer());
    }

    /** The stack would make an array of the largest size for each datagram, and {@link SipDatagrams} brings its own. */
    ListeningPoint listenOnUdp(String host, int port) throws SipException, InvalidArgumentException {
        maxMessageSize = 1;
        try {
            return createListeningPoint(host, port, "udp");
        } finally {
            maxMessageSize = LARGEST_MESSAGE_OCTETS;
        }
    }

    /** Frees the ports. JAIN-SIP closes a socket and then trips over it, if its reader has yet to start. */
    void closeSockets() {
        for (MessageProcessor processor : getMessageProcessors()) {
            try {
                removeMessageProcessor(processor);
            } catch (RuntimeException neverStarted) {
                LoggerFactory.getLogger(Stack.class).debug("A socket had no reader to stop", neverStarted);
            }
        }
    }

    /** JAIN-SIP's event thread notices the stop only after its next event, and till then keeps the stack in memory. */
    @Override
    public void stop() {
        EventScanner scanner = getEventScanner();
        super.stop();
        if (scanner != null) {
            scanner.addEvent(new EventWrapper(new EventObject(this), null));
        }
    }

    private static Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", "crosspatch");
        properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        properties.setProperty("javax.sip.USE_ROUTER_FOR_ALL_URIS", "true");
        properties.setProperty("gov.nist.javax.sip.AUTOMATIC_DIALOG_ERROR_HANDLING", "false");
        properties.setProperty("gov.nist.javax.sip.STACK_LOGGER", StackLog.class.getName());
        properties.setProperty("gov.nist.javax.sip.SERVER_LOGGER", StackLog.class.getName());
        properties.setProperty("gov.nist.javax.sip.DELIVER_UNSOLICITED_NOTIFY", "true");
        properties.setProperty("gov.nist.javax.sip.TIMER_CLASS_NAME", StackTimer.class.getName());
        // One reader keeps a peer's datagrams in order, and it only hands them on.
        properties.setProperty("gov.nist.javax.sip.THREAD_POOL_SIZE", "1");
        properties.setProperty("gov.nist.javax.sip.REENTRANT_LISTENER", "true");
        properties.setProperty("gov.nist.javax.sip.CONGESTION_CONTROL_TIMEOUT", "0");
        properties.setProperty("gov.nist.javax.sip.MAX_MESSAGE_SIZE", Integer.toString(LARGEST_MESSAGE_OCTETS));
        properties.setProperty("gov.nist.javax.sip.RECEIVE_UDP_BUFFER_SIZE", Integer.toString(UDP_BUFFER_OCTETS));
        return properties;
    }

    /** Every request goes to its peer's configured address, whatever its URI and Route say. */
    private static final class ToConfiguredPeer implements Router {
        @Override
        public Hop getNextHop(Request request) {
            return (Hop) ((SIPRequest) request).getApplicationData();
        }

        @Override
        @SuppressWarnings("deprecation")
        public ListIterator<Hop> getNextHops(Request request) {
            return Collections.singletonList(getNextHop(request)).listIterator();
        }

        @Override
        public @Nullable Hop getOutboundProxy() {
            return null;
        }
    }
}
