package io.crosspatch.server.contract;

import java.util.List;
import java.util.function.Predicate;

/** What a network does to each datagram. The {@link Relay} asks on its one thread. */
@FunctionalInterface
interface Impairment {
    List<Integer> AT_ONCE = List.of(0);
    List<Integer> LOST = List.of();
    Impairment NONE = datagram -> AT_ONCE;

    /** The delay of each copy that arrives. */
    List<Integer> delaysMs(Datagram datagram);

    default Impairment only(Predicate<Datagram> affected) {
        return datagram -> affected.test(datagram) ? delaysMs(datagram) : AT_ONCE;
    }
}
