package io.crosspatch.server.demo;

import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Simulator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The simulated system of one radio technology, and what the gateway's configuration says of it.
 *
 * @param <G> the kind of its groups
 */
interface RadioSystem<G extends SimulatedGroup<?>> extends AutoCloseable {
    /** Its name in the configuration. */
    String name();

    Device device();

    Cast cast();

    /** Its entry under {@code systems}. */
    String configuration();

    /** Empty for somebody who is never heard on it. */
    Optional<String> rosterId(Person person);

    RadioGroup<G> group(int number, Patch.Home home);

    /** A radio on a line of its own, for private calls. No two scenarios may ask for the same person's. */
    Side<?> privateRadio(Person person);

    /** Called once the gateway is listening. */
    void start() throws IOException;

    /** Returns when the gateway has had all the signalling that was sent to it. */
    void settle();

    /** Makes the checks that this technology asks of every scenario, on what has happened since that time. */
    default void review(Narrator narrator, long sinceNs) {}

    List<Simulator> simulators();

    @Override
    void close();
}
