package io.crosspatch.server.access;

import io.crosspatch.server.config.Configuration;
import io.crosspatch.transport.Addresses;

/** Tells Quarkus where and how to listen, before it starts. */
public final class HttpSetup {
    private HttpSetup() {}

    public static void apply(Configuration configuration) {
        System.setProperty(
                "quarkus.http.host", Addresses.format(configuration.http().getAddress()));
        System.setProperty(
                "quarkus.http.port", Integer.toString(configuration.http().getPort()));
    }

    /** With no slash at the end. */
    public static String url(Configuration configuration) {
        return "http://" + Addresses.format(configuration.http());
    }
}
