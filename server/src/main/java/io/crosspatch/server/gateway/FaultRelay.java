package io.crosspatch.server.gateway;

import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes each fault to whoever has asked for them, none of whom may block. */
@Singleton
public class FaultRelay implements Faults {
    private final List<Faults> listeners = new CopyOnWriteArrayList<>();

    public void add(Faults listener) {
        listeners.add(listener);
    }

    @Override
    public void report(Fault fault, String detail) {
        listeners.forEach(listener -> listener.report(fault, detail));
    }
}
