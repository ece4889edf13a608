package io.crosspatch.server.config;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.regroup.RegroupBook.GroupKey;
import io.crosspatch.server.config.Configuration.LegEntry;
import io.crosspatch.server.config.Configuration.PatchEntry;
import io.crosspatch.server.config.Configuration.SystemEntry;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Reads the patches, and files each leg under its system. */
final class PatchReader {
    private enum Where {
        PEER,
        GATEWAY
    }

    /** A group that a leg asked for, and the patch that has it. */
    record Clash(String group, String patch) {}

    private record Use(String patch, SystemId system, boolean hosted) {}

    private record Place(String patch, SystemId system) {}

    private static final double MOST_GAIN_DB = 20;

    private static final Setting<String> UNDER = Setting.text("under", "the name of a broadcast patch", "all-units");
    private static final Setting<String> SYSTEM = Setting.text("system", "the name of a system", "county");
    private static final Setting<Where> HOME = Setting.choice("home", Where.PEER, Where.values());
    private static final Setting<Boolean> HANG_UP = Setting.flag("hang-up", false);
    private static final Setting<Boolean> RECEIVE_ONLY = Setting.flag("receive-only", false);
    private static final Setting<Boolean> LOSING_AUDIO = Setting.flag("losing-audio", false);
    private static final Setting<Boolean> ANNOUNCEMENTS = Setting.flag("announcements", true);
    private static final Setting<Double> GAIN = new Setting<>("gain", "decibels from -20 to 20", "0", text -> {
        double decibels = Double.parseDouble(text.replaceFirst("(?i) ?dB$", ""));
        Setting.require(Math.abs(decibels) <= MOST_GAIN_DB);
        return decibels;
    });

    private final Map<String, Optional<SystemEntry<?>>> systems;
    private final EncryptionReader encryption;
    private final Agencies agencies;
    private final List<Clash> clashes = new ArrayList<>();
    private final Map<GroupKey, List<Use>> uses = new HashMap<>();
    private final Map<String, PatchEntry> patches = new LinkedHashMap<>();
    private final Map<Place, String> firstGroups = new HashMap<>();
    private final Set<String> begun = new HashSet<>();
    private Map<String, Section> sections = Map.of();

    /** The groups of any legs that the systems have already are taken. */
    PatchReader(Map<String, Optional<SystemEntry<?>>> systems, EncryptionReader encryption, Agencies agencies) {
        this.systems = systems;
        this.encryption = encryption;
        this.agencies = agencies;
        systems.values().stream()
                .flatMap(Optional::stream)
                .forEach(system ->
                        system.legs().forEach(leg -> usesOf(leg).add(new Use(leg.patch(), system.id(), leg.hosted()))));
    }

    Map<String, PatchEntry> read(Section top) {
        sections = top.named("patches", "patch");
        sections.forEach(this::readPatch);
        return patches;
    }

    /** One patch that stands alone. */
    PatchEntry read(String name, Section patch) {
        clashes.clear();
        readPatch(name, patch);
        return Objects.requireNonNull(patches.get(name));
    }

    /** Takes back the patch that was read last, so that its name and groups are free for another. */
    void takeBack(String name) {
        begun.remove(name);
        patches.remove(name);
        systems.values().stream()
                .flatMap(Optional::stream)
                .map(SystemEntry::legs)
                .forEach(legs -> {
                    while (!legs.isEmpty() && legs.get(legs.size() - 1).patch().equals(name)) {
                        usesOf(legs.remove(legs.size() - 1))
                                .removeIf(use -> use.patch().equals(name));
                    }
                });
    }

    /** Those of the patch that was read last. */
    List<Clash> clashes() {
        return clashes;
    }

    /** The patch above is read first, since a leg may need to name the announcement group there. */
    private void readPatch(String name, Section patch) {
        if (!begun.add(name)) {
            return;
        }
        List<Section> legs = patch.sections("legs", "a leg of patch '" + name + "'");
        Map<Section, SystemEntry<?>> placed = new LinkedHashMap<>();
        legs.forEach(leg -> systemOf(leg).ifPresent(system -> placed.put(leg, system)));
        PatchRules rules = RulesReader.patch(patch, encryption.read(patch, placed.values()));
        Owners named = agencies.readOwners(patch);
        PatchEntry entry = new PatchEntry(
                rules,
                patch.optional(UNDER)
                        .filter(above -> mayBeUnder(above, rules, patch))
                        .orElse(null),
                named.isCommon()
                        ? placed.values().stream().map(SystemEntry::owners).reduce(named, Owners::with)
                        : named,
                true);
        placed.forEach((leg, system) -> addLeg(name, entry, system, leg));
        patch.rejectUnknownKeys();
        // With one leg it can still announce, or be announced to.
        boolean tied = rules.policy().broadcast() || patch.has(UNDER.key());
        if (legs.size() < (tied ? 1 : 2) && patch.isSound()) {
            patch.reject(
                    "patch '" + name + "' has " + (tied ? "no legs" : "fewer than two legs"),
                    "list under 'legs:' each group that it joins");
        }
        patches.put(name, entry);
    }

    private boolean mayBeUnder(String name, PatchRules rules, Section patch) {
        Section section = sections.get(name);
        if (section == null) {
            patch.reject(
                    UNDER.key(), "there is no patch called '" + name + "'", Spelling.advice(name, sections.keySet()));
            return false;
        }
        readPatch(name, section);
        PatchEntry above = patches.get(name);
        if (above == null) {
            patch.reject(
                    UNDER.key(),
                    "patch '" + name + "' is this one, or is itself beneath it, which would make a loop",
                    "remove one 'under'");
        } else if (!above.rules().policy().broadcast()) {
            patch.reject(UNDER.key(), "patch '" + name + "' makes no announcements", "add 'broadcast: true' to it");
        } else if (above.rules().policy().protection() != rules.policy().protection()) {
            patch.reject(
                    UNDER.key(),
                    "patch '" + name + "' is not encrypted as this one is",
                    "give both the same 'encryption'");
        }
        return above != null;
    }

    private Optional<SystemEntry<?>> systemOf(Section leg) {
        String name = leg.required(SYSTEM);
        if (!leg.isSound()) {
            return Optional.empty();
        }
        Optional<SystemEntry<?>> system = systems.get(name);
        if (system == null) {
            leg.reject(
                    SYSTEM.key(), "there is no system called '" + name + "'", Spelling.advice(name, systems.keySet()));
            return Optional.empty();
        }
        return system;
    }

    private <G extends GroupPlan> void addLeg(String patch, PatchEntry entry, SystemEntry<G> system, Section leg) {
        boolean hosted = leg.get(HOME) == Where.GATEWAY;
        String announcementGroup =
                entry.under() == null ? null : firstGroups.get(new Place(entry.under(), system.id()));
        // The home of a remote group would not call us again for the rest of a call that we had left.
        Home home = new Home(
                hosted,
                leg.optional(HANG_UP).orElse(hosted),
                entry.rules().policy().protection(),
                announcementGroup);
        G group = system.plan().readGroup(leg, home);
        LegEntry<G> added = new LegEntry<>(
                new LegId(system.id(), group.address()), patch, group, hosted, leg.get(GAIN), traits(leg));
        system.legs().add(added);
        firstGroups.putIfAbsent(new Place(patch, system.id()), added.id().address());
        leg.rejectUnknownKeys();
        if (leg.isSound()) {
            checkSingleUse(group, usesOf(added), new Use(patch, system.id(), hosted), leg);
        }
    }

    private static Set<Trait> traits(Section leg) {
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        if (leg.get(LOSING_AUDIO)) {
            traits.addAll(Set.of(Trait.ONLY_LOSING_AUDIO, Trait.RECEIVE_ONLY));
        }
        if (leg.get(RECEIVE_ONLY)) {
            traits.add(Trait.RECEIVE_ONLY);
        }
        if (!leg.get(ANNOUNCEMENTS)) {
            traits.add(Trait.NO_ANNOUNCEMENTS);
        }
        return traits;
    }

    /** Only a group that is homed here may have several legs: one for each system, all in one patch. */
    private void checkSingleUse(GroupPlan group, List<Use> earlier, Use use, Section leg) {
        earlier.stream()
                .filter(other -> !(use.hosted()
                        && other.hosted()
                        && other.patch().equals(use.patch())
                        && !other.system().equals(use.system())))
                .findFirst()
                .ifPresent(other -> {
                    clashes.add(new Clash(group.address(), other.patch()));
                    leg.reject(
                            "group",
                            "group " + group.address() + " is already in patch '" + other.patch()
                                    + "', and a second leg could make a loop",
                            "list it once, and put every group that should hear it in that patch");
                });
        earlier.add(use);
    }

    private List<Use> usesOf(LegEntry<?> leg) {
        return uses.computeIfAbsent(
                new GroupKey(leg.id().system().kind(), leg.id().address()), key -> new ArrayList<>());
    }
}
