package io.crosspatch.server.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.patches.PatchOrder;
import io.crosspatch.control.patches.RegroupOrder;
import io.crosspatch.control.patches.Shelf;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.ConfigurationException;
import io.crosspatch.server.config.Differences;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.transport.security.KeyFileException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes every change to a running gateway, one at a time. Each blocks, and if it throws a {@link Refusal} has done nothing. */
public final class Changes {
    private static final Logger LOG = LoggerFactory.getLogger(Changes.class);

    /** What the rest of the control room lends. {@code reloaded} is told each file that has been applied. */
    public record Room(
            Store store, Audit audit, Alarms alarms, InstantSource clock, Consumer<Configuration> reloaded) {}

    private final Gateway gateway;
    private final Room room;
    private final PatchKeeper patches;
    private final RegroupKeeper regroups;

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
    public synchronized void restore() {
        patches.restore();
        regroups.load();
        regroups.revive();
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
        Reloaded done = apply(gateway.configuration().file());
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

    private synchronized Reloaded apply(Path file) {
        Configuration before = gateway.configuration();
        Differences inFile = new Differences(before, read(file));
        Configuration applicable = inFile.applicable();
        PatchKeeper.Fit fit = patches.fit(applicable);
        Set<SystemId> unopened = gateway.unopened().keySet();
        try {
            gateway.change(fit.configuration(), applicable.keys().open());
        } catch (IOException | KeyFileException e) {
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
}
