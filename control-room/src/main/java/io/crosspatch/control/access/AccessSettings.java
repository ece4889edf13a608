package io.crosspatch.control.access;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Password;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How people and programs log in.
 *
 * @param urls the origins at which people reach the gateway, such as {@code https://crosspatch.example}
 * @param proxies reverse proxies, which are believed about whom they forward for
 * @param allowsPlainHttp whether other hosts may use the API without TLS
 */
public record AccessSettings(
        @Nullable TlsFiles tls,
        List<String> urls,
        List<InetAddress> proxies,
        boolean allowsPlainHttp,
        long sessionIdleMs,
        @Nullable OidcSettings oidc) {
    private static final String KEY = "access";
    private static final Setting<String> URL = new Setting<>(
            "url", "an address with no path", "https://crosspatch.example:8443", Perimeter::canonicalOrigin);
    private static final Setting<InetAddress> PROXY =
            new Setting<>("proxy", "an IP address", "127.0.0.1", Addresses::parse);
    private static final Setting<Boolean> ALLOW_PLAIN_HTTP = Setting.flag("allow-plain-http", false);
    private static final Setting<Long> SESSION_IDLE = Setting.millis("session-idle", "4h", "5min", "720h");

    public static AccessSettings read(Section top, Agencies agencies) {
        Section access = top.section(KEY);
        AccessSettings settings = new AccessSettings(
                access.has(TlsFiles.KEY) ? TlsFiles.read(access.section(TlsFiles.KEY)) : null,
                access.list(URL),
                access.list(PROXY),
                access.get(ALLOW_PLAIN_HTTP),
                access.get(SESSION_IDLE),
                access.has(OidcSettings.KEY) ? OidcSettings.read(access.section(OidcSettings.KEY), agencies) : null);
        if (!settings.proxies().isEmpty() && !access.has(URL.key())) {
            access.reject(
                    PROXY.key(),
                    "'proxy' needs 'url'",
                    "add the address at which people reach the proxy, such as 'url: " + URL.example() + "'");
        }
        access.rejectUnknownKeys();
        return settings;
    }

    /** For {@code crosspatch check}: opens the files that the settings name. */
    public void verify(Section top) {
        if (tls != null) {
            try {
                tls.open();
            } catch (TlsFiles.Unusable e) {
                top.section(KEY).section(TlsFiles.KEY).reject(e.setting(), String.valueOf(e.getMessage()), e.fix());
            }
        }
        Password secret = oidc == null ? null : oidc.secret();
        if (secret != null) {
            try {
                secret.read();
            } catch (KeyFileException e) {
                top.section(KEY).reject(OidcSettings.KEY, String.valueOf(e.getMessage()), e.fix());
            }
        }
    }

    /** What the operator should know of listening at this address, if anything. */
    public Optional<String> warning(InetSocketAddress http) {
        if (tls != null || http.getAddress().isLoopbackAddress()) {
            return Optional.empty();
        }
        String where = "HTTP listens on " + Addresses.format(http) + " without TLS";
        if (allowsPlainHttp) {
            return Optional.of(where + ", so passwords and audio cross the network in the clear");
        }
        return proxies.isEmpty()
                ? Optional.of(where + ", so other hosts get health and metrics but cannot log in. Set 'access: tls:'")
                : Optional.empty();
    }
}
