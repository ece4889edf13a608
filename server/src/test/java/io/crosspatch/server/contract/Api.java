package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.control.Json;
import io.crosspatch.simulator.Waits;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A client of /api/v1. Bodies are JSON, in which a test may write ' for ". */
record Api(String url, Map<String, String> headers, HttpClient client) {
    private static final HttpClient HTTP = builder().build();

    Api(String url, Map<String, String> headers) {
        this(url, headers, HTTP);
    }

    static HttpClient.Builder builder() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
    }

    record Reply(int status, HttpHeaders headers, byte[] bytes) {
        String text() {
            return new String(bytes, StandardCharsets.UTF_8);
        }

        String header(String name) {
            return headers.firstValue(name).orElse("");
        }

        /** The Set-Cookie header whose name has this in it. */
        String cookie(String name) {
            return headers.allValues("Set-Cookie").stream()
                    .filter(cookie -> cookie.contains(name))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("no cookie with " + status + " " + text()));
        }

        /** Asserts that the request succeeded. */
        JsonNode json() {
            assertThat(status).as(text()).isBetween(200, 299);
            return Json.read(bytes.length == 0 ? "{}" : text(), JsonNode.class);
        }

        /** Asserts that it is a problem with this status, and gives its detail. */
        String problem(int expected) {
            assertThat(status).as(text()).isEqualTo(expected);
            assertThat(headers.firstValue("Content-Type").orElseThrow()).startsWith("application/problem+json");
            return Json.read(text(), JsonNode.class).path("detail").asText();
        }
    }

    Api with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Api(url, more, client);
    }

    Api withToken(String token) {
        return with("Authorization", "Bearer " + token);
    }

    /** Logs in, and gives a client with the session's cookie and CSRF token, as the console would send them. */
    Api logIn(String name, String password) {
        return withSessionOf(post("/session", "{'name':'" + name + "','password':'" + password + "'}"));
    }

    Api withSessionOf(Reply login) {
        Api browser = with("Cookie", login.cookie("crosspatch-session").split(";")[0]);
        return browser.with(
                "X-CSRF-Token", browser.get("/session").json().path("csrfToken").asText());
    }

    Reply get(String path) {
        return send("GET", path, null, null);
    }

    Reply post(String path, String json) {
        return sendJson("POST", path, json);
    }

    Reply put(String path, String json) {
        return sendJson("PUT", path, json);
    }

    Reply delete(String path) {
        return send("DELETE", path, null, null);
    }

    /** Asks until the answer is a success that suits. */
    JsonNode await(String path, Predicate<JsonNode> suits) {
        Reply[] last = new Reply[1];
        Waits.until(GatewayRun.START_LIMIT_MS, () -> path + " to change from " + last[0].text(), () -> {
            last[0] = get(path);
            if (last[0].status() == 200 && suits.test(last[0].json())) {
                return true;
            }
            ContractTest.letPass(50);
            return false;
        });
        return last[0].json();
    }

    Reply send(String method, String path, String type, byte[] body) {
        return publish(
                method,
                path,
                type,
                body == null ? HttpRequest.BodyPublishers.noBody() : HttpRequest.BodyPublishers.ofByteArray(body));
    }

    Reply publish(String method, String path, String type, HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request = request(path).method(method, body);
        if (type != null) {
            request.header("Content-Type", type);
        }
        try {
            HttpResponse<byte[]> response = client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            return new Reply(response.statusCode(), response.headers(), response.body());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(method + " " + path, e);
        }
    }

    /** The lines of an event stream, as they come. Close it when done. */
    Stream<String> lines(String path) {
        return client.sendAsync(request(path).build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
    }

    java.net.http.WebSocket.Builder webSocket() {
        java.net.http.WebSocket.Builder builder = client.newWebSocketBuilder();
        headers.forEach(builder::header);
        return builder;
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(url + "/api/v1" + path).normalize())
                .timeout(Duration.ofSeconds(120));
        headers.forEach(request::header);
        return request;
    }

    Reply sendJson(String method, String path, String json) {
        return send(method, path, "application/json", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    }
}
