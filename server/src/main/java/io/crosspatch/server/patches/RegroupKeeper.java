package io.crosspatch.server.patches;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.patches.Made;
import io.crosspatch.control.patches.Orders;
import io.crosspatch.control.patches.RegroupOrder;
import io.crosspatch.control.patches.Shelf;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.regroup.RegroupException;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.config.OrderReader;
import io.crosspatch.server.gateway.Gateway;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every regroup, whoever asked for it. After a restart or a reload each is made again, but for one whose temporary group a
 * peer controls: the peer may have ended that meanwhile, and no message asks it.
 */
final class RegroupKeeper implements Regroups.Watcher {
    private static final long SETTLE_LIMIT_S = 60;

    private final Gateway gateway;

    private final Shelf<RegroupOrder> shelf;
    private final Alarms alarms;
    private final InstantSource clock;

    // Peers' requests change these on their own threads.
    private final Map<String, Made<RegroupOrder>> made = new ConcurrentHashMap<>();
    private final Map<String, String> troubles = new ConcurrentHashMap<>();
    private final Set<String> endedEarly = ConcurrentHashMap.newKeySet();
    private volatile boolean loaded;

    RegroupKeeper(Gateway gateway, Shelf<RegroupOrder> shelf, Alarms alarms, InstantSource clock) {
        this.gateway = gateway;

        this.shelf = shelf;
        this.alarms = alarms;
        this.clock = clock;
    }

    /** Safe on any thread. */
    Stream<MadeRegroup> list() {
        Map<String, Regroups.Summary> live = live();
        return made.values().stream().map(regroup -> view(regroup, live.get(regroup.name())));
    }

    MadeRegroup make(Caller caller, RegroupOrder asked) {
        caller.require(Role.DISPATCHER);
        Configuration configuration = gateway.configuration();
        String name = Orders.name(asked.name(), "regroup");
        if (troubles.containsKey(name)) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "a regroup called '" + name + "' is stored and out of service; delete it, or choose another name");
        } else if (isSignalled(asked)) {
            throw Orders.refusal(
                    "groups", "only a regroup that is asked for by signalling has a 'standing'", "leave it out");
        }
        RegroupOrder order = asked.accepted(
                name, configuration.room().agencies().ownersFor(caller, asked.agencies(), Role.DISPATCHER));
        create(name, order, caller, owners -> caller.may(Role.DISPATCHER, owners));
        Regroups.Summary live = live().get(name);
        Made<RegroupOrder> regroup = new Made<>(
                name,
                order,
                caller.name(),
                clock.instant(),
                live == null ? order.owners() : live.patch().owners());
        keep(regroup, caller);
        return view(regroup, live);
    }

    void tearDown(Caller caller, String name) {
        String what = "regroup '" + name + "'";
        Made<RegroupOrder> regroup = made.get(name);
        if (regroup == null) {
            throw Refusal.notFound(what);
        }
        Regroups.Summary live = live().get(name);
        Owners owners = live == null ? regroup.owners() : live.patch().owners();
        caller.require(Role.DISPATCHER, owners, what);
        if (live != null) {
            settle(outcome -> gateway.regroups().remove(name, outcome));
        }
        forget(name, owners, caller, regroup.order());
    }

    List<Made<RegroupOrder>> stored() {
        return shelf.load();
    }

    /** What was made or torn down while the store was away comes first. */
    void restore(List<Made<RegroupOrder>> stored) {
        stored.forEach(regroup -> made.putIfAbsent(regroup.name(), regroup));
        loaded = true;
        made.keySet().removeAll(endedEarly);
        revive();
    }

    /** Makes again, oldest first, each that is out of service. Gives news of those whose state that changes. */
    List<String> revive() {
        Set<String> live = live().keySet();
        List<String> news = new ArrayList<>();
        for (Made<RegroupOrder> regroup :
                made.values().stream().sorted(Comparator.comparing(Made::time)).toList()) {
            if (!live.contains(regroup.name())) {
                revive(regroup).ifPresent(news::add);
            }
        }
        return news;
    }

    @Override
    public void made(Regroups.Summary summary, String by) {
        String name = summary.request().name();
        RegroupOrder order = RegroupOrder.of(summary.request());
        Made<RegroupOrder> regroup =
                new Made<>(name, order, by, clock.instant(), summary.patch().owners());
        keep(regroup, signaller(by));
    }

    @Override
    public void tornDown(String name, String by) {
        Made<RegroupOrder> regroup = made.get(name);
        if (regroup != null) {
            forget(name, regroup.owners(), signaller(by), regroup.order());
        } else if (!loaded) {
            endedEarly.add(name);
            shelf.remove(name, Owners.EVERYONE, signaller(by), "before the stored regroups were read");
        }
    }

    private Optional<String> revive(Made<RegroupOrder> regroup) {
        String name = regroup.name();
        Optional<String> trouble = regroup.order()
                .controllingPeer()
                .map(
                        peer -> "system '" + peer
                                + "' controls it, and may have ended it since; if it still stands there, end it and make it again")
                .or(() -> refusalOf(regroup));
        // Whoever asked for it may have spoken meanwhile.
        if (trouble.isEmpty() || !regroup.equals(made.get(name))) {
            clearTrouble(name);
            return Optional.of("regroup '" + name + "' is made again").filter(news -> trouble.isEmpty());
        }
        String news = "stored regroup '" + name + "' is out of service (" + trouble.get() + ")";
        boolean known = troubles.put(name, trouble.get()) != null;
        alarms.raise(alarmKey(name), "The " + news + ". Delete it if it is no longer wanted", regroup.owners());
        return known ? Optional.empty() : Optional.of(news);
    }

    private Optional<String> refusalOf(Made<RegroupOrder> regroup) {
        try {
            create(regroup.name(), regroup.order(), Caller.LOCAL, owners -> mayStillUse(regroup, owners));
            return Optional.empty();
        } catch (Refusal misfit) {
            return Optional.of(String.valueOf(misfit.getMessage()));
        }
    }

    private void create(String name, RegroupOrder order, Caller caller, Predicate<Owners> mayUse) {
        Configuration configuration = gateway.configuration();
        RegroupRequest request = new OrderReader(configuration, caller).regroup(name, order);
        request.users().forEach(user -> requireOwnId(user, configuration));
        settle(outcome -> gateway.regroups().create(request, mayUse, outcome));
    }

    /** After a restart an ID from a pool may be lent to somebody else. */
    private void requireOwnId(RegroupRequest.Member user, Configuration configuration) {
        boolean lends =
                configuration.system(user.system().name()).orElseThrow().plan().naming() instanceof Naming.Pool;
        if (lends
                && !user.identity()
                        .equals(gateway.directory()
                                .resolve(user.system(), user.identity())
                                .identity())) {
            throw Orders.refusal(
                    "users",
                    user.identity() + " is only lent to a user of another system",
                    "name the user on their own system");
        }
    }

    private void keep(Made<RegroupOrder> regroup, Caller by) {
        endedEarly.remove(regroup.name());
        made.put(regroup.name(), regroup);
        clearTrouble(regroup.name());
        shelf.put(regroup, by, regroup.order().describe());
    }

    private void forget(String name, Owners owners, Caller by, RegroupOrder order) {
        if (!loaded) {
            endedEarly.add(name);
        }
        made.remove(name);
        clearTrouble(name);
        shelf.remove(name, owners, by, order.describe());
    }

    private void clearTrouble(String name) {
        if (troubles.remove(name) != null) {
            alarms.clear(alarmKey(name));
        }
    }

    private Map<String, Regroups.Summary> live() {
        return gateway.regroups().summaries().stream()
                .collect(Collectors.toMap(summary -> summary.request().name(), summary -> summary));
    }

    private MadeRegroup view(Made<RegroupOrder> regroup, Regroups.@Nullable Summary live) {
        RegroupOrder order = regroup.order();
        return new MadeRegroup(
                regroup.name(),
                live == null ? null : live.patch().name(),
                (live == null ? regroup.owners() : live.patch().owners()).agencies(),
                live == null ? order.patchesGiven() : live.tied(),
                order.groupsGiven(),
                order.usersGiven(),
                regroup.by(),
                regroup.time(),
                isSignalled(order),
                live != null,
                live == null ? troubles.getOrDefault(regroup.name(), "it is being made again") : null);
    }

    private static void settle(Consumer<Regroups.Outcome> request) {
        CompletableFuture<Optional<RegroupException>> settled = new CompletableFuture<>();
        request.accept(refusal -> settled.complete(Optional.ofNullable(refusal)));
        RegroupException unanswered = new RegroupException(RegroupException.Reason.FAILED, "the gateway is stopping");
        settled.completeOnTimeout(Optional.of(unanswered), SETTLE_LIMIT_S, TimeUnit.SECONDS)
                .join()
                .ifPresent(refusal -> {
                    Refusal.Kind kind = switch (refusal.reason()) {
                        case NOT_PERMITTED -> Refusal.Kind.FORBIDDEN;
                        case NAME_IN_USE, ALREADY_REGROUPED -> Refusal.Kind.CONFLICT;
                        case UNKNOWN, UNSUITABLE -> Refusal.Kind.INVALID;
                        case FAILED -> Refusal.Kind.UNAVAILABLE;
                    };
                    throw new Refusal(kind, String.valueOf(refusal.getMessage()));
                });
    }

    /** A group that it names may since have been put in the patch of an agency that never had a part in it. */
    private static boolean mayStillUse(Made<RegroupOrder> regroup, Owners part) {
        return regroup.order().owners().isCommon()
                || part.isCommon()
                || !Collections.disjoint(part.agencies(), regroup.owners().agencies());
    }

    private static boolean isSignalled(RegroupOrder order) {
        return order.groupsGiven().stream().anyMatch(group -> group.standing() != null);
    }

    /** For the audit trail alone. */
    private static Caller signaller(String name) {
        return new Caller(name, Role.VIEWER, null, Map.of(), false);
    }

    private static String alarmKey(String name) {
        return "stored-regroup/" + name;
    }
}
