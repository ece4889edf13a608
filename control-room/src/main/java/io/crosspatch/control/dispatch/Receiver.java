package io.crosspatch.control.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The far end of a webhook. */
final class Receiver {
    private static final int DEEPEST_CAUSE = 10;

    private final WebhookSettings settings;
    private @Nullable HttpClient client;

    Receiver(WebhookSettings settings) {
        this.settings = settings;
    }

    WebhookSettings settings() {
        return settings;
    }

    /** Throws if a file that it needs is at fault. */
    void prepare() throws Unusable {
        Secret.read(settings.secretFile());
        client();
    }

    /** The secret is read each time, so that a new one needs no reload. */
    HttpRequest sign(Event event, Instant now) throws Unusable {
        String signature = Secret.read(settings.secretFile()).sign(event.id(), now.getEpochSecond(), event.json());
        return HttpRequest.newBuilder(settings.url())
                .timeout(settings.timeout())
                .header("Content-Type", "application/json")
                .header("User-Agent", "Crosspatch")
                .header("webhook-id", event.id())
                .header("webhook-timestamp", Long.toString(now.getEpochSecond()))
                .header("webhook-signature", signature)
                .POST(HttpRequest.BodyPublishers.ofString(event.json(), UTF_8))
                .build();
    }

    Outcome post(HttpRequest request) throws Unusable {
        CompletableFuture<HttpResponse<Void>> answer =
                client().sendAsync(request, HttpResponse.BodyHandlers.discarding());
        try {
            // The request's own timeout ends at the headers, and a body may never end.
            return Outcome.of(answer.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS)
                    .statusCode());
        } catch (ExecutionException | TimeoutException e) {
            return Outcome.failed(words(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Outcome.failed("the gateway is stopping");
        } finally {
            answer.cancel(true);
        }
    }

    static SSLContext trusting(Path caFile) throws Unusable {
        try (InputStream in = Files.newInputStream(caFile)) {
            KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
            anchors.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                anchors.setCertificateEntry("ca" + anchors.size(), certificate);
            }
            if (anchors.size() == 0) {
                throw new CertificateException();
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(anchors);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (IOException e) {
            throw new Unusable("the file " + caFile + " cannot be read", "correct its path or its permissions");
        } catch (GeneralSecurityException e) {
            throw new Unusable("there is no certificate in " + caFile, "give the authority's certificate, in PEM");
        }
    }

    /** Made at first use, since it takes a while to set up TLS. */
    private synchronized HttpClient client() throws Unusable {
        if (client == null) {
            HttpClient.Builder builder = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER);
            Path caFile = settings.caFile();
            client = (caFile == null ? builder : builder.sslContext(trusting(caFile))).build();
        }
        return client;
    }

    private String words(Exception error) {
        if (has(error, TimeoutException.class) || has(error, HttpTimeoutException.class)) {
            return "it did not answer within " + settings.timeout().toSeconds() + " s";
        } else if (has(error, UnresolvedAddressException.class)) {
            return "its host's name cannot be resolved";
        } else if (has(error, CertificateException.class)) {
            return "its certificate has expired, is for another host, or is from an authority that 'ca-file' must name";
        } else if (has(error, SSLException.class)) {
            return "TLS with it failed";
        } else if (has(error, ConnectException.class)) {
            return "it does not take connections";
        }
        return "it broke off, or did not answer in HTTP";
    }

    private static boolean has(Throwable error, Class<? extends Throwable> type) {
        return Stream.iterate(error, cause -> cause != null, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .anyMatch(type::isInstance);
    }
}
