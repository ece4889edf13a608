package io.crosspatch.server.config;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.server.config.Configuration.SystemEntry;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the roster. */
final class RosterReader {
    private static final Setting<String> ALIAS = Setting.text("alias", "the user's name", "Engine 7");
    private static final Setting<Integer> PRIORITY =
            Setting.integer("priority", User.DEFAULT_LEVEL, User.LOWEST_LEVEL, User.HIGHEST_LEVEL);
    private static final Setting<String> TYPE =
            Setting.text("participant-type", "a participant type of the priority table", "dispatcher");
    private static final Setting<User.Answering> ANSWER =
            Setting.choice("answer", User.Answering.AS_ASKED, User.Answering.values());
    private static final Map<Permission, Setting<Boolean>> PERMISSIONS = new EnumMap<>(Map.of(
            Permission.OVERRIDE, Setting.flag("override", false),
            Permission.HEAR_LOSING_AUDIO, Setting.flag("losing-audio", false),
            Permission.CANCEL_EMERGENCY, Setting.flag("cancel-emergency", false),
            Permission.BROADCAST, Setting.flag("broadcast", false),
            Permission.REGROUP, Setting.flag("regroup", false),
            Permission.CALL_PRIVATELY, Setting.flag("private-calls", true),
            Permission.FORCE_ANSWER, Setting.flag("force-answer", false)));
    private static final Setting<Boolean> RECEIVE_ONLY = Setting.flag("receive-only", false);

    private final Map<String, Optional<SystemEntry<?>>> systems;
    private final Set<String> types;
    private final Agencies agencies;
    private final Map<Identity, String> aliases = new HashMap<>();

    RosterReader(Map<String, Optional<SystemEntry<?>>> systems, Set<String> types, Agencies agencies) {
        this.agencies = agencies;
        this.types = types;
        this.systems = systems;
    }

    List<User> read(Section top) {
        return top.sections("roster", "a roster entry").stream()
                .map(this::readUser)
                .toList();
    }

    private User readUser(Section entry) {
        String alias = entry.required(ALIAS);
        Section ids = entry.section("ids");
        Map<SystemId, Identity> identities = new LinkedHashMap<>();
        systems.forEach((name, system) -> {
            if (ids.has(name)) {
                system.ifPresent(
                        known -> readIdentity(ids, known).ifPresent(identity -> identities.put(known.id(), identity)));
            }
        });
        ids.rejectUnknownKeys();
        identities.values().forEach(identity -> aliases.put(identity, alias));

        User user = new User(
                alias,
                Collections.unmodifiableMap(identities),
                entry.optional(PRIORITY).orElse(null),
                readType(entry).orElse(null),
                readPermissions(entry),
                entry.get(ANSWER),
                readOwners(entry, ids));
        entry.rejectUnknownKeys();
        if (entry.isSound() && ids.isSound() && systems.keySet().stream().noneMatch(ids::has)) {
            entry.reject(
                    "ids",
                    "'" + alias + "' has no identity on any system",
                    "add 'ids:' with a 'system: identity' line for each");
        }
        return user;
    }

    /** As with a user who is added in service, one who names no agency belongs to those of their systems. */
    private Owners readOwners(Section entry, Section ids) {
        Owners named = agencies.readOwners(entry);
        return named.isCommon()
                ? systems.values().stream()
                        .flatMap(Optional::stream)
                        .filter(system -> ids.has(system.id().name()))
                        .map(SystemEntry::owners)
                        .reduce(named, Owners::with)
                : named;
    }

    private Optional<String> readType(Section entry) {
        Optional<String> type = entry.optional(TYPE).map(text -> text.toLowerCase(Locale.ROOT));
        type.filter(name -> !types.contains(name))
                .ifPresent(name -> entry.reject(
                        TYPE.key(),
                        "no row of 'priorities' has the participant type '" + name + "'",
                        Spelling.advice(name, types.stream().sorted().toList())));
        return type;
    }

    private static Permissions readPermissions(Section entry) {
        Set<Permission> granted = PERMISSIONS.entrySet().stream()
                .filter(permission -> entry.get(permission.getValue()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        return new Permissions(granted).with(Permission.TALK, !entry.get(RECEIVE_ONLY));
    }

    private Optional<Identity> readIdentity(Section ids, SystemEntry<?> system) {
        String key = system.id().name();
        Optional<Identity> identity = ids.optional(system.plan().identitySetting(key));
        identity.filter(aliases::containsKey)
                .ifPresent(taken -> ids.reject(
                        key,
                        taken + " already belongs to '" + aliases.get(taken) + "'",
                        "give each identity to one user"));
        return identity;
    }
}
