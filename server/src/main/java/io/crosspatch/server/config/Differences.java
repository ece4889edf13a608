package io.crosspatch.server.config;

import io.crosspatch.control.access.AccessSettings;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.config.Configuration.LegEntry;
import io.crosspatch.server.config.Configuration.PatchEntry;
import io.crosspatch.server.config.Configuration.SystemEntry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a configuration differs from the one in force, in the operator's words. */
public final class Differences {
    /** A setting that is used only as the gateway starts. */
    private record Fixed(String key, Function<Configuration, @Nullable Object> value) {}

    private static final List<Fixed> FIXED = List.of(
            new Fixed("http", Configuration::http),
            new Fixed(
                    "access.tls", configuration -> configuration.room().access().tls()),
            new Fixed("media-ports", Configuration::mediaPorts),
            new Fixed("capture", Configuration::capture),
            new Fixed("vocoders", Configuration::vocoders),
            new Fixed("data", configuration -> configuration.room().data()),
            new Fixed("store", configuration -> configuration.room().store()),
            new Fixed(
                    "records.packet-memory",
                    configuration -> configuration.room().records().packetOctets()));

    private final Configuration before;
    private final Configuration after;

    public Differences(Configuration before, Configuration after) {
        this.before = before;
        this.after = after;
    }

    public List<String> needingRestart() {
        return FIXED.stream()
                .filter(setting -> !Objects.equals(
                        setting.value().apply(before), setting.value().apply(after)))
                .map(setting ->
                        "'" + setting.key() + "' has changed, and stays as it was until the gateway is restarted")
                .toList();
    }

    /** The later configuration, with what needs a restart as it was. */
    public Configuration applicable() {
        RoomSettings room = after.room();
        return new Configuration(
                after.file(),
                before.http(),
                before.mediaPorts(),
                before.capture(),
                before.vocoders(),
                after.systems(),
                after.patches(),
                after.roster(),
                after.priorities(),
                after.capacity(),
                after.keys(),
                after.unlisted(),
                new RoomSettings(
                        before.room().data(),
                        before.room().store(),
                        room.agencies(),
                        applicableAccess(),
                        room.records().withPacketMemoryOf(before.room().records()),
                        room.dispatch()),
                after.wording());
    }

    public List<String> changes() {
        List<String> changes = new ArrayList<>();
        compareSystems(changes);
        comparePatches(changes);
        compareLegs(changes);
        before.wording().differences(after.wording()).stream()
                .filter(key -> !key.equals("systems") && !key.equals("patches"))
                .filter(key -> FIXED.stream().noneMatch(setting -> setting.key().equals(key)))
                .filter(key -> !key.equals("access")
                        || !before.room().access().equals(after.room().access()))
                .forEach(key -> changes.add("'" + key + "' has changed"));
        return changes;
    }

    /** The patches that are closed or that lose a leg, if only for a moment. */
    public Set<String> disturbedPatches() {
        Set<String> disturbed = new HashSet<>();
        before.patches().forEach((name, patch) -> {
            PatchEntry successor = after.patches().get(name);
            if (successor == null
                    || !successor.rules().equals(patch.rules())
                    || !Objects.equals(successor.under(), patch.under())) {
                disturbed.add(name);
            }
        });
        Map<LegId, LegEntry<?>> successors = after.legs();
        before.legs().forEach((id, leg) -> {
            if (!leg.equals(successors.get(id))
                    || !after.hasSameSystem(before, id.system().name())) {
                disturbed.add(leg.patch());
            }
        });
        return disturbed;
    }

    /** What describes a listener that is not there yet would lock everybody out of the one that is. */
    private AccessSettings applicableAccess() {
        AccessSettings old = before.room().access();
        AccessSettings access = after.room().access();
        return isListenerChanged()
                ? new AccessSettings(
                        old.tls(),
                        old.urls(),
                        old.proxies(),
                        old.allowsPlainHttp(),
                        access.sessionIdleMs(),
                        access.oidc())
                : access;
    }

    private boolean isListenerChanged() {
        return !before.http().equals(after.http())
                || !Objects.equals(
                        before.room().access().tls(), after.room().access().tls());
    }

    private void compareSystems(List<String> changes) {
        for (SystemEntry<?> system : before.systems()) {
            if (after.system(system.id().name()).isEmpty()) {
                changes.add("system '" + system.id() + "' is removed");
            }
        }
        for (SystemEntry<?> system : after.systems()) {
            String name = system.id().name();
            SystemEntry<?> old = before.system(name).orElse(null);
            if (old == null) {
                changes.add("system '" + name + "' is added");
            } else if (!after.hasSameSystem(before, name)) {
                changes.add("system '" + name + "' has changed, so it is closed and opened again with its legs");
            } else if (!old.owners().equals(system.owners())) {
                changes.add("system '" + name + "' " + belongs(system.owners()));
            }
        }
    }

    private void comparePatches(List<String> changes) {
        before.patches().keySet().stream()
                .filter(name -> !after.patches().containsKey(name))
                .forEach(name -> changes.add("patch '" + name + "' is removed"));
        after.patches().forEach((name, patch) -> {
            PatchEntry old = before.patches().get(name);
            if (old == null) {
                changes.add("patch '" + name + "' is added");
                return;
            }
            if (!old.rules().equals(patch.rules())) {
                changes.add("patch '" + name + "' has new rules, so it is closed and opened again with its legs");
            }
            if (!Objects.equals(old.under(), patch.under())) {
                changes.add("patch '" + name + "' is now under "
                        + (patch.under() == null ? "no other" : "'" + patch.under() + "'"));
            }
            if (!old.owners().equals(patch.owners())) {
                changes.add("patch '" + name + "' " + belongs(patch.owners()));
            }
            if (patch.permanent() && !old.permanent()) {
                changes.add("patch '" + name + "' is now one of the file");
            }
        });
    }

    /** The legs of a patch that comes or goes need no mention. */
    private void compareLegs(List<String> changes) {
        Map<LegId, LegEntry<?>> was = before.legs();
        Map<LegId, LegEntry<?>> is = after.legs();
        was.forEach((id, leg) -> {
            if (after.patches().containsKey(leg.patch()) && !isIn(is.get(id), leg.patch())) {
                changes.add("leg " + id + " is removed from patch '" + leg.patch() + "'");
            }
        });
        is.forEach((id, leg) -> {
            if (before.patches().containsKey(leg.patch()) && !isIn(was.get(id), leg.patch())) {
                changes.add("leg " + id + " is added to patch '" + leg.patch() + "'");
            } else if (isIn(was.get(id), leg.patch()) && !leg.equals(was.get(id))) {
                changes.add("leg " + id + " of patch '" + leg.patch() + "' has changed, so it leaves and joins again");
            }
        });
    }

    private static boolean isIn(@Nullable LegEntry<?> leg, String patch) {
        return leg != null && leg.patch().equals(patch);
    }

    private static String belongs(Owners owners) {
        return "now belongs to " + (owners.isCommon() ? "every agency" : String.join(", ", owners.agencies()));
    }
}
