package io.crosspatch.routes;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.config.Node;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.regroup.RegroupException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** A system in service, with the plan that it was opened from. */
public record LiveSystem<N, G extends GroupPlan>(
        SystemId id, SystemPlan<N, G> plan, OpenSystem<N, G> open, Owners owners) {
    /** A group that no file lists, read as a leg that has only its {@code group}. */
    record Group<N>(String address, BiFunction<PatchPort, N, Attachment> attach) {}

    public LiveSystem<N, G> ownedBy(Owners changed) {
        return new LiveSystem<>(id, plan, open, changed);
    }

    /** The group may have been read from a later configuration, by another plan for the same system. */
    @SuppressWarnings("unchecked") // A system's ID names its technology, whose plans all read one type of group.
    public Attachment attach(GroupPlan group, PatchPort patch, N thread) {
        return open.attach((G) group, patch, thread);
    }

    /** The agencies of one of its users: those in the roster, or else the system's own. */
    Owners ownersOf(Talker talker) {
        User user = talker.user();
        return user == null || user.owners().isCommon() ? owners : user.owners();
    }

    /** Throws a {@link RegroupException} with the reason that a file would get. */
    Group<N> read(String address, Home home, Optional<List<Identity>> temporaryMembers) {
        List<Problem> problems = new ArrayList<>();
        Node leg = new Node.Mapping(
                0, address.isEmpty() ? List.of() : List.of(new Node.Entry(0, "group", new Node.Scalar(0, address))));
        Section settings =
                new Section(address.isEmpty() ? "a part of the regroup" : "group " + address, 0, leg, problems);
        G group = temporaryMembers
                .map(members -> plan.readTemporaryGroup(settings, home, members))
                .orElseGet(() -> plan.readGroup(settings, home));
        if (!problems.isEmpty()) {
            throw new RegroupException(
                    RegroupException.Reason.UNKNOWN,
                    "on " + id + ", " + problems.get(0).cause() + "; "
                            + problems.get(0).fix());
        }
        return new Group<>(group.address(), (patch, thread) -> open.attach(group, patch, thread));
    }
}
