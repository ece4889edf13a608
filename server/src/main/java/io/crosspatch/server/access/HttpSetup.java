package io.crosspatch.server.access;

import io.crosspatch.control.access.TlsFiles;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.transport.Addresses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;

/** Tells Quarkus where and how to listen, before it starts. */
public final class HttpSetup {
    private HttpSetup() {}

    public static void apply(Configuration configuration) {
        String port = Integer.toString(configuration.http().getPort());
        set("host", Addresses.format(configuration.http().getAddress()));
        TlsFiles tls = configuration.room().access().tls();
        if (tls == null) {
            set("port", port);
            return;
        }
        try {
            tls.open();
        } catch (TlsFiles.Unusable e) {
            throw new IllegalStateException("cannot serve TLS: " + e.getMessage() + "\n    fix: " + e.fix(), e);
        }
        set("ssl-port", port);
        set("insecure-requests", "disabled");
        set("ssl.certificate.files", literal(tls.certificate()));
        set("ssl.certificate.key-files", literal(tls.key()));
        // So that renewing the certificate drops no call.
        set("ssl.certificate.reload-period", "1m");
    }

    /** Where people find the console, with no slash at the end. */
    public static String url(Configuration configuration) {
        return configuration.room().access().urls().stream()
                .findFirst()
                .orElseGet(() -> localAddress(configuration).url());
    }

    static LocalKey.Address localAddress(Configuration configuration) {
        InetSocketAddress http = configuration.http();
        String where = Addresses.format(
                http.getAddress().isAnyLocalAddress()
                        ? new InetSocketAddress(InetAddress.getLoopbackAddress(), http.getPort())
                        : http);
        TlsFiles tls = configuration.room().access().tls();
        return tls == null
                ? new LocalKey.Address("http://" + where, null)
                : new LocalKey.Address("https://" + where, tls.certificate().toString());
    }

    private static void set(String name, String value) {
        System.setProperty("quarkus.http." + name, value);
    }

    /** Quarkus would take a comma for the end of the path. */
    private static String literal(Path file) {
        return file.toString().replace("\\", "\\\\").replace(",", "\\,");
    }
}
