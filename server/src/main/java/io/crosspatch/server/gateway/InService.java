package io.crosspatch.server.gateway;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.transport.NetworkLoop;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The configuration that is in force, and the gateway that runs it. Safe on any thread. */
@Singleton
public class InService {
    /** Read before Quarkus starts, since it names the HTTP port and a mistake in it must start nothing. */
    private static volatile @Nullable Configuration launched;

    private volatile Configuration configuration = Objects.requireNonNull(launched);
    private volatile @Nullable Gateway gateway;
    private volatile Consumer<Configuration> onReload = reloaded -> {};

    static void launchWith(Configuration checked) {
        launched = checked;
    }

    public Configuration configuration() {
        return configuration;
    }

    public Agencies agencies() {
        return configuration.room().agencies();
    }

    /** Throws a {@link Refusal} while the gateway is starting or stopping. */
    public Gateway gateway() {
        return running()
                .orElseThrow(() -> new Refusal(Refusal.Kind.UNAVAILABLE, "the gateway is starting or stopping"));
    }

    /** A patch of any kind that is in service now. */
    public Optional<LivePatch<NetworkLoop>> patch(String name) {
        return running().stream()
                .flatMap(started -> started.patch(name).map(Stream::of).orElseGet(() -> started.patches().stream()))
                .filter(patch -> patch.label().name().equals(name))
                .findFirst();
    }

    public Optional<Gateway> running() {
        return Optional.ofNullable(gateway);
    }

    /** Tells every {@link RoomPart} of a configuration that the gateway has taken up. */
    public void reloaded(Configuration applied) {
        configuration = applied;
        onReload.accept(applied);
    }

    void whenReloaded(Consumer<Configuration> action) {
        onReload = action;
    }

    void set(@Nullable Gateway started) {
        gateway = started;
    }
}
