package io.crosspatch.simulator.tetra;

import io.crosspatch.simulator.Waits;
import io.crosspatch.tetra.wire.IsiPdu;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The PDUs that came from the gateway. Safe on any thread. */
final class PduLog {
    private final List<IsiPdu> pdus = new CopyOnWriteArrayList<>();

    void add(IsiPdu pdu) {
        pdus.add(pdu);
    }

    void clear() {
        pdus.clear();
    }

    <P extends IsiPdu> List<P> all(Class<P> type) {
        return pdus.stream().filter(type::isInstance).map(type::cast).toList();
    }

    <P extends IsiPdu> P await(Class<P> type, int number, String where) {
        Waits.until(
                type.getSimpleName() + " number " + number + " on " + where,
                () -> all(type).size() >= number);
        return all(type).get(number - 1);
    }
}
