package io.crosspatch.server.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.patches.Made;
import io.crosspatch.control.patches.PatchOrder;
import io.crosspatch.control.patches.RegroupOrder;
import io.crosspatch.control.patches.Shelf;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.PatchState;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.routes.LivePatch;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.ConfigurationException;
import io.crosspatch.server.config.Differences;
import io.crosspatch.server.config.Keys;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.KeyRing;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes every change to a running gateway, one at a time. Each blocks, and if it throws a {@link Refusal} has done nothing. */
public final class Changes {
    private static final Logger LOG = LoggerFactory.getLogger(Changes.class);
    private static final long GLANCE_MS = 20;

    /**
     * What the rest of the control room lends.
     *
     * @param reloaded is told each file that has been applied
     * @param courtesy the longest that a reload waits for the talkers whom it would cut off
     */
    public record Room(
            Store store,
            Audit audit,
            Alarms alarms,
            InstantSource clock,
            Consumer<Configuration> reloaded,
            Duration courtesy) {}

    private final Gateway gateway;
    private final Room room;
    private final PatchKeeper patches;
    private final RegroupKeeper regroups;

    /** Held through a whole reload, so that an older file is never applied over a newer. */
    private final Object reloading = new Object();

    public Changes(Gateway gateway, Room room) {
        this.gateway = gateway;
        this.room = room;
        this.patches =
                new PatchKeeper(gateway, Shelf.ofPatches(room.store(), room.audit()), room.alarms(), room.clock());
        this.regroups =
                new RegroupKeeper(gateway, Shelf.ofRegroups(room.store(), room.audit()), room.alarms(), room.clock());
        gateway.regroups().watch(regroups);
    }

    /** Returns when the stored patches and regroups are open. */
    public void restore() {
        // A slow store must not hold the lock that a dispatcher's change needs.
        List<Made<PatchOrder>> storedPatches = patches.stored();
        List<Made<RegroupOrder>> storedRegroups = regroups.stored();
        synchronized (this) {
            patches.restore(storedPatches);
            regroups.restore(storedRegroups);
        }
    }

    public Stream<MadePatch> patches(Caller caller) {
        return patches.list().filter(patch -> caller.sees(new Owners(patch.agencies())));
    }

    public Stream<MadeRegroup> regroups(Caller caller) {
        return regroups.list().filter(regroup -> caller.sees(new Owners(regroup.agencies())));
    }

    public MadePatch makePatch(Caller caller, PatchOrder order) {
        return stored(() -> patches.make(caller, order));
    }

    public void tearDownPatch(Caller caller, String name) {
        stored(() -> {
            patches.tearDown(caller, name);
            return name;
        });
    }

    public MadeRegroup makeRegroup(Caller caller, RegroupOrder order) {
        return stored(() -> regroups.make(caller, order));
    }

    public void tearDownRegroup(Caller caller, String name) {
        stored(() -> {
            regroups.tearDown(caller, name);
            return name;
        });
    }

    /** Reads again the file that the gateway was started with. */
    public Reloaded reload(Caller caller) {
        caller.require(Role.ADMINISTRATOR, Owners.EVERYONE, "the configuration");
        Reloaded done;
        synchronized (reloading) {
            Configuration file = read(gateway.configuration().file());
            KeyRing keys = open(file.keys());
            awaitSilence(
                    new Differences(gateway.configuration(), patches.fit(file).configuration()).disturbedPatches());
            done = apply(file, keys);
        }
        List<String> news = Stream.concat(done.changes().stream(), done.needsRestart().stream())
                .toList();
        String detail = news.isEmpty() ? "nothing has changed" : String.join("; ", news);
        LOG.info("The configuration was reloaded by {}: {}", caller.name(), detail);
        room.audit()
                .record(
                        caller,
                        "configuration.reload",
                        String.valueOf(gateway.configuration().file().getFileName()),
                        detail,
                        Owners.EVERYONE);
        return done;
    }

    private synchronized Reloaded apply(Configuration file, KeyRing keys) {
        Configuration before = gateway.configuration();
        Differences inFile = new Differences(before, file);
        Configuration applicable = inFile.applicable();
        PatchKeeper.Fit fit = patches.fit(applicable);
        Set<SystemId> unopened = gateway.unopened().keySet();
        try {
            gateway.change(fit.configuration(), keys);
        } catch (IOException e) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "nothing has changed, because the gateway could not apply the file: " + e.getMessage());
        }
        room.reloaded().accept(applicable);
        List<String> changes = new ArrayList<>(new Differences(before, fit.configuration()).changes());
        unopened.stream()
                .filter(id ->
                        gateway.systems().containsKey(id) && !gateway.unopened().containsKey(id))
                .forEach(id -> changes.add("system '" + id + "' is open now"));
        gateway.unopened()
                .forEach((id, cause) ->
                        changes.add("system '" + id + "' is DOWN until a later reload can open it: " + cause));
        changes.addAll(patches.adopt(fit));
        changes.addAll(regroups.revive());
        return new Reloaded(changes, inFile.needingRestart());
    }

    /** A word that is cut short can change its meaning. Dispatchers can patch meanwhile. */
    private void awaitSilence(Set<String> names) {
        long deadlineNs = System.nanoTime() + room.courtesy().toNanos();
        while (System.nanoTime() - deadlineNs < 0
                && names.stream().flatMap(name -> gateway.patch(name).stream()).anyMatch(Changes::carriesSpeech)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(GLANCE_MS));
        }
    }

    /** One that is too busy to say may well be. */
    private static boolean carriesSpeech(LivePatch<?> patch) {
        return patch.state()
                .thenApply(Changes::carriesSpeech)
                .completeOnTimeout(true, 1, TimeUnit.SECONDS)
                .join();
    }

    /** A listener can be behind the talker. */
    private static boolean carriesSpeech(PatchState state) {
        return !state.talkers().isEmpty()
                || state.legs().stream()
                        .anyMatch(leg -> leg.activity() == PatchState.Activity.HEARING
                                || leg.activity() == PatchState.Activity.JOINING);
    }

    /** The wait for the store holds up no other change. */
    private <T> T stored(Supplier<T> change) {
        T result;
        synchronized (this) {
            result = change.get();
        }
        room.store().awaitWritten();
        return result;
    }

    private static Configuration read(Path file) {
        try {
            return Configuration.check(file);
        } catch (ConfigurationException e) {
            throw new Refusal(
                    Refusal.Kind.INVALID,
                    "nothing has changed, because " + file + " cannot be used",
                    e.problems().stream()
                            .map(problem -> new Refusal.Mistake(
                                    problem.line() == 0 ? "the file" : "line " + problem.line(),
                                    problem.cause(),
                                    problem.fix()))
                            .toList());
        }
    }

    private static KeyRing open(Keys keys) {
        try {
            return keys.open();
        } catch (KeyFileException e) {
            throw Refusal.invalid("nothing has changed, because " + e.getMessage() + "; " + e.fix());
        }
    }
}
