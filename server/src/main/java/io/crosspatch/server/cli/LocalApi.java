package io.crosspatch.server.cli;

import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.server.access.LocalKey;
import io.crosspatch.server.api.Problem;
import io.crosspatch.server.config.Configuration;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The API of the gateway that is running on a configuration's data folder, with the rights of the command line. Paths
 * are those under /api/v1, such as {@code /accounts}. A problem is thrown as a {@link Refusal}.
 */
public final class LocalApi {
    private static final String JSON = "application/json";
    private static final Duration ANSWER_LIMIT = Duration.ofMinutes(5);
    /** A gateway takes its lock some seconds before it listens. */
    private static final int CONNECT_TRIES = 120;

    private static final long CONNECT_RETRY_MS = 250;

    private final HttpClient client;
    private final LocalKey.Found key;

    private LocalApi(LocalKey.Found key) throws IOException {
        HttpClient.Builder builder = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .connectTimeout(Duration.ofSeconds(30));
        String certificate = key.address().certificate();
        if (certificate != null) {
            builder.sslContext(PinnedCertificate.trusting(Path.of(certificate)));
        }
        this.client = builder.build();
        this.key = key;
    }

    public static Optional<LocalApi> ifRunning(Configuration configuration) {
        return ifRunning(configuration.room().data());
    }

    public static Optional<LocalApi> ifRunning(Path dataFolder) {
        try {
            Optional<LocalKey.Found> key = LocalKey.find(dataFolder);
            return key.isEmpty() ? Optional.empty() : Optional.of(new LocalApi(key.get()));
        } catch (AccessDeniedException e) {
            throw new BadInputException(e.getFile() + " may not be read; run this as the gateway's own user", e);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot find the gateway: " + e.getMessage(), e);
        }
    }

    /** A name as it goes into a path or a query. */
    public static String encode(String name) {
        return URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** The body and the reply are JSON. */
    public <T> T send(String method, String path, @Nullable Object body, Class<T> reply) {
        return Json.read(text(exchange(withJson(method, path, body))), reply);
    }

    /** For a request whose reply is empty, or of no interest. */
    public void send(String method, String path, @Nullable Object body) {
        text(exchange(withJson(method, path, body)));
    }

    /** Posts a file, and gives the answer as it comes. */
    public InputStream upload(String path, byte[] body, String accept) {
        return exchange(request(path, accept)
                .header("Content-Type", "application/octet-stream")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                .build());
    }

    private HttpRequest withJson(String method, String path, @Nullable Object body) {
        return request(path, JSON)
                .header("Content-Type", JSON)
                .method(method, HttpRequest.BodyPublishers.ofString(body == null ? "" : Json.write(body)))
                .build();
    }

    private HttpRequest.Builder request(String path, String accept) {
        return HttpRequest.newBuilder(URI.create(key.address().url() + "/api/v1" + path.replaceFirst("^/api/v1", "")))
                .timeout(ANSWER_LIMIT)
                .header("Authorization", "Bearer " + key.token())
                .header("Accept", accept);
    }

    private InputStream exchange(HttpRequest request) {
        try {
            HttpResponse<InputStream> response = whenListening(request);
            if (response.statusCode() < 300) {
                return response.body();
            }
            String text = text(response.body());
            if (response.headers().firstValue("Content-Type").orElse("").startsWith(Problem.MEDIA_TYPE)) {
                throw Json.read(text, Problem.class).toRefusal();
            }
            throw new IOException("it answered with status " + response.statusCode());
        } catch (IOException e) {
            throw failed(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }

    private HttpResponse<InputStream> whenListening(HttpRequest request) throws IOException, InterruptedException {
        for (int tries = 1; ; tries++) {
            try {
                return client.send(request, HttpResponse.BodyHandlers.ofInputStream());
            } catch (ConnectException e) {
                if (tries == CONNECT_TRIES) {
                    throw new IOException("it is running, but not listening there", e);
                }
                Thread.sleep(CONNECT_RETRY_MS);
            }
        }
    }

    private String text(InputStream body) {
        try (body) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw failed(e);
        }
    }

    private UncheckedIOException failed(IOException e) {
        return new UncheckedIOException(
                "cannot talk to the gateway at " + key.address().url() + ": " + e.getMessage(), e);
    }
}
