package io.crosspatch.control.access;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Role;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.security.Password;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An OpenID Connect provider, and what its people may do here.
 *
 * @param secret null for a public client
 * @param audience what a program's access token must be for; null if none is accepted
 * @param groupsClaim the claim whose values the grants name
 * @param grants in order: the first that a person has applies
 */
public record OidcSettings(
        String issuer,
        String clientId,
        @Nullable Password secret,
        List<String> scopes,
        @Nullable String audience,
        String nameClaim,
        String groupsClaim,
        long sessionLimitMs,
        List<Grant> grants) {
    static final String KEY = "oidc";
    private static final String GRANTS = "grants";
    private static final Setting<String> ISSUER =
            new Setting<>("issuer", "the provider's https address", "https://login.example/realms/county", text -> {
                URI uri = URI.create(text);
                Setting.require(isProtected(uri) && uri.getQuery() == null && uri.getFragment() == null);
                return text;
            });
    private static final Setting<String> CLIENT_ID =
            Setting.text("client-id", "the gateway's name at the provider", "crosspatch");
    private static final Setting<String> SCOPES = Setting.text("scopes", "the name of a scope", "profile");
    private static final Setting<String> AUDIENCE =
            Setting.text("audience", "the 'aud' of programs' tokens", "crosspatch-api");
    private static final Setting<String> NAME_CLAIM =
            Setting.text("name-claim", "the name of a claim", "preferred_username");
    private static final Setting<String> GROUPS_CLAIM = Setting.text("groups-claim", "the name of a claim", "groups");
    private static final Setting<Long> SESSION_LIMIT = Setting.millis("session-limit", "25h", "5min", "720h");
    private static final Setting<String> GROUP = Setting.text("group", "a value of the groups claim", "fire-dispatch");
    private static final Setting<Role> ROLE = Setting.choice("role", Role.VIEWER, Role.values());
    private static final Setting<Boolean> HEARS_LOSING_AUDIO = Setting.flag("hears-losing-audio", false);

    public record Grant(String group, Rights rights) {}

    static OidcSettings read(Section oidc, Agencies agencies) {
        OidcSettings settings = new OidcSettings(
                oidc.required(ISSUER),
                oidc.required(CLIENT_ID),
                oidc.has(Password.FILE_KEY) || oidc.has(Password.VARIABLE_KEY)
                        ? Password.of(oidc, "'oidc'", "oidc.secret", "CROSSPATCH_OIDC_SECRET")
                        : null,
                oidc.has(SCOPES.key()) ? oidc.list(SCOPES) : List.of(SCOPES.example()),
                oidc.optional(AUDIENCE).orElse(null),
                oidc.get(NAME_CLAIM),
                oidc.get(GROUPS_CLAIM),
                oidc.get(SESSION_LIMIT),
                oidc.sections(GRANTS, "a grant").stream()
                        .map(grant -> readGrant(grant, agencies))
                        .toList());
        oidc.rejectUnknownKeys();
        if (settings.grants().isEmpty() && oidc.isSound()) {
            oidc.reject(
                    GRANTS,
                    "'oidc' has no grants, so nobody could log in with it",
                    "add such as 'grants: [{group: dispatchers, role: dispatcher}]'");
        }
        return settings;
    }

    /** Whether secrets may be sent there: over TLS, or within this host. */
    static boolean isProtected(URI uri) {
        String host = uri.getHost();
        return host != null
                && ("https".equals(uri.getScheme())
                        || ("http".equals(uri.getScheme())
                                && (host.equals("localhost")
                                        || Addresses.literal(host)
                                                .filter(InetAddress::isLoopbackAddress)
                                                .isPresent())));
    }

    Optional<Rights> rightsFor(List<String> memberships) {
        return grants.stream()
                .filter(grant -> memberships.contains(grant.group()))
                .map(Grant::rights)
                .findFirst();
    }

    /** What one provider said of a person means nothing once another takes its place. */
    String stamp() {
        return Secrets.derive("stamp", String.join("\n", issuer, clientId, groupsClaim));
    }

    private static Grant readGrant(Section grant, Agencies agencies) {
        Set<String> named = agencies.readOwners(grant).agencies();
        if (named.size() > 1 || (named.isEmpty() && grant.has("agency") && grant.isSound())) {
            grant.reject(
                    "agency", "a grant is for one agency", "name one, or remove 'agency' to grant the whole gateway");
        }
        Grant read = new Grant(
                grant.required(GROUP),
                new Rights(
                        grant.required(ROLE), named.stream().findFirst().orElse(null), grant.get(HEARS_LOSING_AUDIO)));
        grant.rejectUnknownKeys();
        return read;
    }
}
