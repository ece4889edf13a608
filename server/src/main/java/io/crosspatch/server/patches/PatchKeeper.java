package io.crosspatch.server.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.patches.Made;
import io.crosspatch.control.patches.Orders;
import io.crosspatch.control.patches.PatchOrder;
import io.crosspatch.control.patches.Shelf;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.OrderReader;
import io.crosspatch.server.gateway.Gateway;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The patches that were made in service. One that does not fit the configuration is kept aside, under an alarm. */
final class PatchKeeper {
    private static final Logger LOG = LoggerFactory.getLogger(PatchKeeper.class);

    /**
     * A configuration with as many of these patches as fit it.
     *
     * @param troubles why each of the others does not
     */
    record Fit(Configuration configuration, Map<String, String> troubles) {}

    private final Gateway gateway;
    private final Shelf<PatchOrder> shelf;
    private final Alarms alarms;
    private final InstantSource clock;
    private final Map<String, Made<PatchOrder>> made = new ConcurrentHashMap<>();
    private final Map<String, String> troubles = new ConcurrentHashMap<>();
    private final Set<String> endedEarly = new HashSet<>();
    private boolean restored;

    PatchKeeper(Gateway gateway, Shelf<PatchOrder> shelf, Alarms alarms, InstantSource clock) {
        this.gateway = gateway;
        this.shelf = shelf;
        this.alarms = alarms;
        this.clock = clock;
    }

    /** Safe on any thread. */
    Stream<MadePatch> list() {
        return made.values().stream().map(this::view);
    }

    MadePatch make(Caller caller, PatchOrder asked) {
        caller.require(Role.DISPATCHER);
        Configuration before = gateway.configuration();
        String name = Orders.name(asked.name(), "patch");
        if (troubles.containsKey(name)) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "a patch called '" + name + "' is stored and out of service; delete it, or choose another name");
        }
        PatchOrder order =
                asked.accepted(name, before.room().agencies().ownersFor(caller, asked.agencies(), Role.DISPATCHER));
        Configuration next = new OrderReader(before, caller).withPatch(name, order);
        change(next, caller, "one of its groups", "tear that down first, or leave the group out");
        Made<PatchOrder> patch = new Made<>(
                name,
                order,
                caller.name(),
                clock.instant(),
                Objects.requireNonNull(next.patches().get(name)).owners());
        made.put(name, patch);
        shelf.put(patch, caller, describe(order));
        LOG.info("[{}] made by {}", name, caller.name());
        return view(patch);
    }

    /** Where a stored patch that is out of service has the name of one in the file, it is the stored one that goes. */
    void tearDown(Caller caller, String name) {
        String what = "patch '" + name + "'";
        Made<PatchOrder> patch = made.get(name);
        if (patch == null) {
            Configuration.PatchEntry permanent =
                    gateway.configuration().patches().get(name);
            if (permanent == null) {
                throw Refusal.notFound(what);
            }
            caller.require(Role.DISPATCHER, permanent.owners(), what);
            throw new Refusal(
                    Refusal.Kind.CONFLICT, what + " is in the configuration file; remove it there, and reload");
        }
        Owners owners = ownersOf(patch);
        caller.require(Role.DISPATCHER, owners, what);
        if (!troubles.containsKey(name)) {
            change(gateway.configuration().withoutPatch(name), caller, what, "tear that down first");
        }
        if (!restored) {
            endedEarly.add(name);
        }
        made.remove(name);
        troubles.remove(name);
        alarms.clear(alarmKey(name));
        shelf.remove(name, owners, caller, describe(patch.order()));
        LOG.info("[{}] torn down by {}", name, caller.name());
    }

    List<Made<PatchOrder>> stored() {
        return shelf.load();
    }

    /** Opens the stored patches. What was made or torn down while the store was away comes first. */
    void restore(List<Made<PatchOrder>> stored) {
        restored = true;
        open(stored.stream()
                .filter(patch -> !made.containsKey(patch.name()) && !endedEarly.contains(patch.name()))
                .toList());
        raiseAlarms();
    }

    /** The file comes first, then the patches that are in service, and then the oldest. */
    Fit fit(Configuration file) {
        Comparator<Made<PatchOrder>> inServiceFirst = Comparator.comparing(patch -> troubles.containsKey(patch.name()));
        return fit(
                file,
                made.values().stream()
                        .sorted(inServiceFirst.thenComparing(Made::time))
                        .toList());
    }

    /** The gateway has taken it up. Gives news of each patch that has gone out of service. */
    List<String> adopt(Fit fit) {
        List<String> news = new ArrayList<>();
        fit.troubles().forEach((name, trouble) -> {
            if (!troubles.containsKey(name)) {
                news.add(outOfService(name, trouble));
            }
        });
        troubles.keySet().stream()
                .filter(name -> !fit.troubles().containsKey(name))
                .forEach(name -> alarms.clear(alarmKey(name)));
        troubles.keySet().retainAll(fit.troubles().keySet());
        troubles.putAll(fit.troubles());
        raiseAlarms();
        return news;
    }

    /** In one change, unless a regroup that was made meanwhile is in the way: then by halves, to find which it blocks. */
    private void open(List<Made<PatchOrder>> stored) {
        if (stored.isEmpty()) {
            return;
        }
        Fit fit = fit(gateway.configuration(), stored);
        try {
            change(fit.configuration(), Caller.LOCAL, "one of its groups", "tear that down, and reload");
            troubles.putAll(fit.troubles());
        } catch (Refusal blocked) {
            if (stored.size() > 1) {
                open(stored.subList(0, stored.size() / 2));
                open(stored.subList(stored.size() / 2, stored.size()));
                return;
            }
            troubles.put(stored.get(0).name(), String.valueOf(blocked.getMessage()));
        }
        for (Made<PatchOrder> patch : stored) {
            made.put(patch.name(), patch);
            if (!troubles.containsKey(patch.name())) {
                LOG.info("[{}] is back from the store", patch.name());
            }
        }
    }

    private void raiseAlarms() {
        troubles.forEach((name, trouble) -> alarms.raise(
                alarmKey(name),
                "The " + outOfService(name, trouble)
                        + ". Correct the configuration and reload, or delete the stored patch",
                Objects.requireNonNull(made.get(name)).owners()));
    }

    /** No regroup is ended to make way for what a dispatcher does. */
    private void change(Configuration next, Caller caller, String subject, String advice) {
        try {
            gateway.changePatches(next, inTheWay -> {
                if (!inTheWay.isEmpty()) {
                    Regroups.Summary regroup = inTheWay.get(0);
                    String which = caller.sees(regroup.patch().owners())
                            ? "regroup '" + regroup.request().name() + "'"
                            : "another agency's regroup";
                    throw new Refusal(Refusal.Kind.CONFLICT, subject + " is in " + which + "; " + advice);
                }
            });
        } catch (IOException e) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
        }
    }

    private Owners ownersOf(Made<PatchOrder> patch) {
        Configuration.PatchEntry entry = gateway.configuration().patches().get(patch.name());
        return entry == null || entry.permanent() ? patch.owners() : entry.owners();
    }

    private MadePatch view(Made<PatchOrder> patch) {
        String trouble = troubles.get(patch.name());
        return new MadePatch(
                patch.name(),
                ownersOf(patch).agencies(),
                patch.order().legsGiven(),
                patch.order().encryption(),
                patch.by(),
                patch.time(),
                trouble == null,
                trouble);
    }

    private static Fit fit(Configuration base, List<Made<PatchOrder>> inOrder) {
        OrderReader.Additions fitted = new OrderReader(base, Caller.LOCAL).additions();
        Map<String, String> misfits = new TreeMap<>();
        for (Made<PatchOrder> patch : inOrder) {
            try {
                fitted.add(patch.name(), patch.order());
            } catch (Refusal misfit) {
                misfits.put(patch.name(), String.valueOf(misfit.getMessage()));
            }
        }
        return new Fit(fitted.configuration(), misfits);
    }

    private static String describe(PatchOrder order) {
        return order.legsGiven().stream().map(PatchOrder.Leg::toString).collect(Collectors.joining(", "));
    }

    private static String outOfService(String name, String trouble) {
        return "stored patch '" + name + "' is out of service (" + trouble + ")";
    }

    private static String alarmKey(String name) {
        return "stored-patch/" + name;
    }
}
