package io.crosspatch.control.records;

import io.crosspatch.control.records.SipMessages.Message;
import io.crosspatch.transport.capture.KeptPacket;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** One patch's SIP. A session can outlast many calls, so it is shared out among them a transaction at a time. */
final class Dialogs {
    /** They keep a leg in service, whether or not there is a call, and some name other patches' groups. */
    private static final Set<String> HOUSEKEEPING = Set.of("REGISTER", "OPTIONS", "PUBLISH", "SUBSCRIBE", "NOTIFY");

    private static final String INVITE = "INVITE";
    private static final String BYE = "BYE";

    /** An ACK or a CANCEL goes with its INVITE. */
    private record Transaction(String callId, String sequence, String method, boolean ours) {
        static Transaction of(Message message) {
            String method = message.method().matches("ACK|CANCEL") ? INVITE : message.method();
            boolean ours = message.packet().source().inbound() == (message.status() != 0);
            return new Transaction(message.callId(), message.sequence(), method, ours);
        }
    }

    private final String patch;
    private final Map<String, String> systems = new HashMap<>();
    private final Map<Transaction, List<Message>> transactions = new LinkedHashMap<>();

    Dialogs(List<KeptPacket> sip, String patch) {
        this.patch = patch;
        Set<String> foreign = new HashSet<>();
        for (KeptPacket packet : sip) {
            if (packet.source().kind() == KeptPacket.Kind.ATTRIBUTION) {
                String callId = new String(packet.payload(), StandardCharsets.ISO_8859_1);
                if (patch.equals(packet.source().patch())) {
                    systems.put(callId, packet.source().system());
                } else {
                    foreign.add(callId);
                }
            }
        }
        // Where a peer has used one Call-ID for two patches, neither is given the other's messages.
        systems.keySet().removeAll(foreign);
        for (Message message : SipMessages.in(sip)) {
            if (systems.containsKey(message.callId()) && !HOUSEKEEPING.contains(message.method())) {
                transactions
                        .computeIfAbsent(Transaction.of(message), unused -> new ArrayList<>())
                        .add(message);
            }
        }
    }

    /** The window is the call's life, and as much before and after as may be its set-up and its hanging up. */
    List<KeptPacket> during(Period life, Period window) {
        Set<String> open = openAt(life.from());
        List<KeptPacket> packets = new ArrayList<>();
        transactions.forEach((transaction, messages) -> {
            Instant began = messages.get(0).packet().time();
            boolean invite = transaction.method.equals(INVITE);
            boolean wanted;
            if (began.isBefore(life.from())) {
                wanted = (window.holds(began) && !transaction.method.equals(BYE))
                        || (invite && open.contains(transaction.callId));
            } else {
                wanted = life.holds(began) || (window.holds(began) && !invite);
            }
            if (wanted) {
                String system = Objects.requireNonNull(systems.get(transaction.callId));
                messages.forEach(message -> packets.add(message.forReader(patch, system)));
            }
        });
        return packets;
    }

    private Set<String> openAt(Instant time) {
        Set<String> open = new HashSet<>();
        Set<String> closed = new HashSet<>();
        transactions.forEach((transaction, messages) -> {
            if (messages.get(0).packet().time().isBefore(time)) {
                if (transaction.method.equals(BYE)) {
                    closed.add(transaction.callId);
                } else if (messages.stream()
                        .anyMatch(message -> message.method().equals(INVITE) && message.status() / 100 == 2)) {
                    open.add(transaction.callId);
                }
            }
        });
        open.removeAll(closed);
        return open;
    }
}
