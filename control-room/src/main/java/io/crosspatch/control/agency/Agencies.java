package io.crosspatch.control.agency;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.config.Spelling;
import io.crosspatch.core.identity.Owners;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The agencies of a configuration.
 *
 * @param shares for each agency, the highest role that it gives each other agency over what is its own
 */
public record Agencies(Map<String, Map<String, Role>> shares) {
    public static final Agencies NONE = new Agencies(Map.of());

    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9-]{0,39}");
    private static final Setting<String> AGENCY = Setting.text("agency", "the name of an agency", "fire");

    public static Agencies read(Section top) {
        Map<String, Section> sections = top.named("agencies", "agency");
        Map<String, Map<String, Role>> shares = new LinkedHashMap<>();
        sections.forEach((name, agency) -> {
            if (!NAME.matcher(name).matches()) {
                agency.reject("'" + name + "' cannot name an agency", "use up to 40 small letters, digits and hyphens");
            }
            Section with = agency.section("shares");
            Map<String, Role> granted = new HashMap<>();
            sections.keySet()
                    .forEach(other -> with.optional(Setting.choice(other, Role.VIEWER, Role.values()))
                            .ifPresent(role -> granted.put(other, role)));
            with.rejectUnknownKeys();
            agency.rejectUnknownKeys();
            shares.put(name, Map.copyOf(granted));
        });
        return new Agencies(Collections.unmodifiableMap(shares));
    }

    public Set<String> names() {
        return shares.keySet();
    }

    /** Reads a section's {@code agency}: one name, several, or none for what is common. */
    public Owners readOwners(Section section) {
        List<String> named = section.list(AGENCY);
        named.stream()
                .filter(name -> !shares.containsKey(name))
                .forEach(name -> section.reject(
                        AGENCY.key(),
                        "there is no agency called '" + name + "'",
                        shares.isEmpty() ? "list it under 'agencies:'" : Spelling.advice(name, names())));
        return new Owners(Set.copyOf(named));
    }

    /** The owners that a request names, or else the caller's own agency. Nobody may give away what they make. */
    public Owners ownersFor(Caller caller, @Nullable Collection<String> named, Role needed) {
        String own = caller.agency();
        if (named == null || named.isEmpty()) {
            return own == null ? Owners.EVERYONE : Owners.of(own);
        }
        for (String name : named) {
            if (name == null || !shares.containsKey(name)) {
                throw Refusal.invalid("there is no agency called '" + name + "'");
            }
        }
        Owners owners = new Owners(Set.copyOf(named));
        if (!caller.may(needed, owners)) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "name your own agency among its agencies");
        }
        return owners;
    }

    /** With no agency, the caller has the role over the whole gateway. */
    public Caller caller(String name, Role role, @Nullable String agency, boolean hearsLosingAudio) {
        Map<String, Role> reach = new HashMap<>();
        if (agency != null) {
            shares.forEach((owner, granted) -> {
                Role cap = granted.get(agency);
                if (cap != null) {
                    reach.put(owner, role.atMost(cap));
                }
            });
            reach.put(agency, role);
        }
        return new Caller(name, role, agency, Map.copyOf(reach), hearsLosingAudio);
    }
}
