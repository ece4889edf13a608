package io.crosspatch.tetra.brew;

import io.crosspatch.tetra.wire.brew.BrewFormat;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Secret;
import io.crosspatch.transport.web.Digest;
import io.crosspatch.transport.web.WebClient;
import io.crosspatch.transport.web.WebResponse;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One login: a GET, the same with the answer to its Digest challenge, then a WebSocket to the path that it gives. */
final class Login {
    private static final int CLIENT_NONCE_OCTETS = 12;

    /** Only a path, so that a server cannot send the gateway on to another. */
    private static final Pattern PATH = Pattern.compile("/(?:[\\w.~!$&'()*+,;=:@/?-]|%\\p{XDigit}{2})*+");

    private final BrewSettings settings;
    private final NetworkLoop loop;
    private final Dialler.Listener listener;
    private @Nullable WebClient client;
    private boolean aborted;

    /** What had to be fetched away from the loop. */
    @SuppressWarnings("ArrayRecordComponent") // As an array, the password is not in its toString.
    private record Means(WebClient client, char[] password, String clientNonce) {}

    private Login(BrewSettings settings, NetworkLoop loop, Dialler.Listener listener) {
        this.settings = settings;
        this.loop = loop;
        this.listener = listener;
    }

    static Dialler dialler(BrewSettings settings, NetworkLoop loop) {
        AtomicInteger turns = new AtomicInteger();
        return listener -> {
            Login login = new Login(settings, loop, listener);
            loop.aside(() -> login.prepare(turns.getAndIncrement()));
            return login::abort;
        };
    }

    /** The name and the password are read afresh each time, so that a change to either needs no restart. */
    private void prepare(int turn) {
        try {
            BrewSettings.Account account = settings.account();
            char[] password = account == null ? new char[0] : account.password().read();
            Means means = new Means(
                    loop.findWebServer(settings.server(), settings.trusted(), settings.mark(), turn),
                    password,
                    HexFormat.of().formatHex(Secret.random(CLIENT_NONCE_OCTETS).bytes()));
            loop.execute(() -> ask(means, null));
        } catch (KeyFileException e) {
            loop.execute(() -> listener.closed(e.getMessage() + "; " + e.fix()));
        } catch (IOException e) {
            loop.execute(() -> listener.closed(String.valueOf(e.getMessage())));
        }
    }

    private void abort() {
        aborted = true;
        if (client != null) {
            client.abort();
        }
    }

    private void ask(Means means, @Nullable String authorization) {
        if (!aborted) {
            client = means.client();
            client.get(authorization, response -> answered(means, response, authorization != null), listener::closed);
        }
    }

    private void answered(Means means, WebResponse response, boolean loggingIn) {
        switch (response.status()) {
            case 200 -> open(means.client(), response.body().strip());
            case 401 -> challenged(means, Digest.choose(response.challenges()), loggingIn);
            case 403 -> listener.refused("it does not let this account or this address in (HTTP 403)");
            case 429 -> listener.refused("it has barred this address for too many logins (HTTP 429)");
            case 404 -> listener.closed("it has nothing at that path (HTTP 404); check 'server'");
            case 301, 302, 303, 307, 308 ->
                listener.closed("it has moved (HTTP " + response.status() + "); give 'server' the new URL");
            default -> listener.closed("it answered the login with HTTP " + response.status());
        }
    }

    private void challenged(Means means, Optional<Digest> digest, boolean loggingIn) {
        BrewSettings.Account account = settings.account();
        if (account == null) {
            listener.refused("it asks for a login; add 'username' and 'password-file'");
        } else if (loggingIn && digest.filter(Digest::isStale).isPresent()) {
            listener.closed("the login took too long for it");
        } else if (loggingIn) {
            listener.refused("it refused the user name '" + account.username() + "' or its password");
        } else if (digest.isEmpty()) {
            listener.refused("it asks for a kind of login other than Digest with MD5 or SHA-256");
        } else {
            ask(
                    means,
                    digest.get()
                            .answer(
                                    settings.server().path(),
                                    account.username(),
                                    means.password(),
                                    means.clientNonce()));
        }
    }

    private void open(WebClient server, String path) {
        if (!PATH.matcher(path).matches()) {
            listener.closed("its answer is not a Brew server's; check the path of 'server'");
        } else if (!aborted) {
            server.open(path, BrewFormat.SUBPROTOCOL, listener);
        }
    }
}
