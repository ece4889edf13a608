package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.Addresses;
import java.net.InetAddress;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides from where a request came, and whether the API may answer it at all. */
public record Perimeter(AccessSettings settings, Visit visit) {
    /**
     * What a request says of itself. A header that it lacks is null.
     *
     * @param local the address that it arrived at
     * @param host with its port, if it gave one
     */
    public record Visit(
            InetAddress peer,
            InetAddress local,
            boolean overTls,
            String host,
            @Nullable String origin,
            @Nullable String fetchSite,
            @Nullable String forwardedFor) {}

    /** Such as {@code https://example.org:8443}, as a browser writes it. Throws {@link IllegalArgumentException}. */
    static String canonicalOrigin(String url) {
        URI uri = URI.create(url.toLowerCase(Locale.ROOT));
        boolean secure = "https".equals(uri.getScheme());
        Setting.require((secure || "http".equals(uri.getScheme()))
                && uri.getHost() != null
                && uri.getUserInfo() == null
                && uri.getQuery() == null
                && uri.getFragment() == null
                && uri.getPath().matches("/?"));
        boolean usualPort = uri.getPort() == -1 || uri.getPort() == (secure ? 443 : 80);
        return uri.getScheme() + "://" + uri.getHost() + (usualPort ? "" : ":" + uri.getPort());
    }

    /** For every request. Over TLS the browser has checked the name, and nobody has listened in. */
    public void requireSafeChannel() {
        if (visit.overTls()) {
            return;
        }
        if (!isPeerHere() && !isFromProxy() && !settings.allowsPlainHttp()) {
            throw forbidden("other hosts may use the API only over TLS; set 'tls' or 'proxy' under 'access:'");
        }
        // Otherwise a page from elsewhere could point its own name at this host, and be of the same origin.
        String name = nameIn(visit.host());
        if (!name.equals("localhost")
                && Addresses.literal(name).isEmpty()
                && settings.urls().stream()
                        .noneMatch(url -> name.equals(nameIn(URI.create(url).getAuthority())))) {
            throw forbidden("the gateway is not known as '" + name + "'; add that address to 'url' under 'access:'");
        }
    }

    /** For a login, a change or a stream. A browser always says whose page is asking, and a program says nothing. */
    public void requireOwnPage() {
        String origin = visit.origin();
        boolean own = origin == null
                ? !"cross-site".equals(visit.fetchSite()) && !"same-site".equals(visit.fetchSite())
                : origin.equals(origin()) || settings.urls().contains(origin);
        if (!own) {
            throw forbidden("the request came from another site's page"
                    + (origin == null ? "" : "; if " + origin + " is this gateway, add it to 'url' under 'access:'"));
        }
    }

    /** Whether nobody on the network can read it: it has TLS, here or at a proxy, or it never leaves this host. */
    public boolean isConfidential() {
        return visit.overTls() || (isFromProxy() && origin().startsWith("https:")) || client().isLoopbackAddress();
    }

    /** Whether it began on this host, and did not merely pass a proxy here. */
    public boolean isFromThisHost() {
        return isPeerHere() && !isFromProxy() && visit.forwardedFor() == null;
    }

    /** The gateway's address as this visitor sees it. */
    public String origin() {
        String host = visit.host().toLowerCase(Locale.ROOT);
        String direct =
                (visit.overTls() ? "https://" : "http://") + host.replaceFirst(visit.overTls() ? ":443$" : ":80$", "");
        if (settings.urls().contains(direct)) {
            return direct;
        }
        return settings.urls().stream()
                .filter(url -> url.endsWith("://" + host))
                .findFirst()
                .orElse(
                        isFromProxy() && visit.forwardedFor() != null
                                ? settings.urls().get(0)
                                : direct);
    }

    /** The nearest address that is no proxy of ours. Whatever stands before it in the header, that host wrote. */
    public InetAddress client() {
        InetAddress client = visit.peer();
        String[] hops = Objects.requireNonNullElse(visit.forwardedFor(), "").split(",", -1);
        for (int i = hops.length - 1; i >= 0 && settings.proxies().contains(client); i--) {
            String hop = hops[i].strip();
            Optional<InetAddress> earlier = Addresses.literal(hop).or(() -> Addresses.literal(nameIn(hop)));
            if (earlier.isEmpty()) {
                break;
            }
            client = earlier.get();
        }
        return client;
    }

    private boolean isPeerHere() {
        return visit.peer().isLoopbackAddress() || visit.peer().equals(visit.local());
    }

    private boolean isFromProxy() {
        return settings.proxies().contains(visit.peer());
    }

    private static String nameIn(String authority) {
        return authority.toLowerCase(Locale.ROOT).replaceFirst(":\\d+$", "");
    }

    private static Refusal forbidden(String why) {
        return new Refusal(Refusal.Kind.FORBIDDEN, why);
    }
}
