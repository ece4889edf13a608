package io.crosspatch.control.patches;

import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.regroup.RegroupRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regroup that is to be made. It comes from a request, so any part may be missing.
 *
 * @param agencies whose it is, besides the owners of its parts
 */
public record RegroupOrder(
        @Nullable String name,
        @Nullable List<String> agencies,
        @Nullable List<@Nullable String> patches,
        @Nullable List<@Nullable Group> groups,
        @Nullable List<@Nullable User> users) {

    /** {@code standing} is null but in a regroup that was asked for by signalling. */
    public record Group(
            @Nullable String system,
            @Nullable String group,
            boolean listensOnly,
            RegroupRequest.@Nullable Standing standing) {}

    public record User(@Nullable String system, @Nullable String id, boolean listensOnly) {}

    /** What a peer or a user asked for by signalling. */
    public static RegroupOrder of(RegroupRequest request) {
        List<@Nullable Group> groups = new ArrayList<>();
        request.groups()
                .forEach(group -> groups.add(
                        new Group(group.system().name(), group.address(), group.listensOnly(), group.standing())));
        List<@Nullable User> users = new ArrayList<>();
        request.users()
                .forEach(user ->
                        users.add(new User(user.system().name(), user.identity().address(), user.listensOnly())));
        return new RegroupOrder(
                request.name(),
                List.copyOf(request.owners().agencies()),
                new ArrayList<>(request.patches()),
                groups,
                users);
    }

    public List<String> patchesGiven() {
        return Orders.items(patches, "patches");
    }

    public List<Group> groupsGiven() {
        return Orders.items(groups, "groups");
    }

    public List<User> usersGiven() {
        return Orders.items(users, "users");
    }

    /** With its name as it was accepted, and the agencies that it was made for. */
    public RegroupOrder accepted(String acceptedName, Owners owners) {
        return new RegroupOrder(acceptedName, List.copyOf(owners.agencies()), patches, groups, users);
    }

    public Owners owners() {
        return Orders.owners(agencies);
    }

    /** The system that controls its temporary group, if a peer does. Only that peer knows whether it still stands. */
    public Optional<String> controllingPeer() {
        return groupsGiven().stream()
                .filter(group -> group.standing() == RegroupRequest.Standing.TEMPORARY_ON_PEER)
                .map(group -> String.valueOf(group.system()))
                .findFirst();
    }

    /** Its parts, for the audit trail. */
    public String describe() {
        Stream<String> others = Stream.concat(
                groupsGiven().stream()
                        .map(group -> "group " + group.system() + (group.group() == null ? "" : "/" + group.group())),
                usersGiven().stream().map(user -> "user " + user.system() + "/" + user.id()));
        return Stream.concat(patchesGiven().stream().map(patch -> "patch " + patch), others)
                .collect(Collectors.joining(", "));
    }
}
