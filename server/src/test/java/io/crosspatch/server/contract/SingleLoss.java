package io.crosspatch.server.contract;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** Lists the signalling messages that pass, without their retransmissions, and loses one of them once. */
final class SingleLoss implements Impairment {
    private final String victim;
    private final List<String> listed = new CopyOnWriteArrayList<>();
    private final Map<String, Integer> counts = new HashMap<>();
    private final Set<String> sipSeen = new HashSet<>();
    private final Map<String, String> latest = new HashMap<>();

    /** @param victim as {@link #listed} gave it in an earlier run */
    SingleLoss(String victim) {
        this.victim = victim;
    }

    static SingleLoss ofNothing() {
        return new SingleLoss("");
    }

    /** Such as "SIP ACK to county #2". */
    List<String> listed() {
        return List.copyOf(listed);
    }

    boolean isOfSip() {
        return victim.startsWith(Datagram.Plane.SIP.name());
    }

    boolean hasStruck() {
        return listed.contains(victim);
    }

    @Override
    public List<Integer> delaysMs(Datagram datagram) {
        if (datagram.plane() == Datagram.Plane.VOICE || isRepeat(datagram)) {
            return AT_ONCE;
        }
        String message = datagram.plane() + " " + datagram + " #" + counts.merge(datagram.toString(), 1, Integer::sum);
        listed.add(message);
        return message.equals(victim) ? LOST : AT_ONCE;
    }

    /** Only SIP tells a message from a later one of its kind. */
    private boolean isRepeat(Datagram datagram) {
        return datagram.plane() == Datagram.Plane.SIP
                ? !sipSeen.add(datagram.identity())
                : datagram.identity().equals(latest.put(datagram.flow(), datagram.identity()));
    }
}
