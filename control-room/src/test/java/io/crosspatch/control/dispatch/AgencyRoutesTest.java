package io.crosspatch.control.dispatch;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.post;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.contentOf;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.crosspatch.control.Who;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Topic;
import io.crosspatch.core.identity.Owners;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgencyRoutesTest extends DispatchRig {
    private static final String FORWARD = """
            - from:
                uri: %s
                steps:
                  - to: %s
            """;

    @Test
    void theExamplePagesTheDutyOfficerAndKeepsAFile() throws IOException {
        answer("send", 200);
        String example = Files.readString(Path.of("../deploy/examples/routes/pager.yaml"));
        assertThat(example).containsOnlyOnce("https://pager.example.org/send");
        String local = example.replace("https://pager.example.org/send", url("send"));
        Path file = Files.writeString(folder.resolve("pager.yaml"), local.replace("\n", "\r\n"), UTF_16);
        start();

        configure(new RouteSettings("pager", file, Owners.of("police")));
        publish(Topic.EMERGENCY_RAISED, "fireground", "fire");
        publish(Topic.EMERGENCY_RAISED, "${body} {{here}}", "police");
        publish(Topic.EMERGENCY_ENDED, "pursuit");
        bulletins.publish(new Bulletin(
                Topic.EMERGENCY_RAISED,
                Instant.now(),
                Owners.EVERYONE,
                new Subject("common", new Who("42", "p25", null))));

        eventually(() -> assertThat(requests("send"))
                .as("%s", alarms.standing())
                .extracting(LoggedRequest::getBodyAsString)
                .containsExactly("EMERGENCY from Löschzug 7 on ${body} {{here}}", "EMERGENCY from 42 on common"));
        eventually(() -> assertThat(folder.resolve("pages"))
                .isDirectoryContaining(
                        day -> contentOf(day.toFile(), UTF_8).endsWith(" EMERGENCY from 42 on common\n")));
    }

    @Test
    void filesThatAreBadSlowOrFailingStopNothingElse() throws IOException {
        receiver.stubFor(post(path("slow")).willReturn(ok().withFixedDelay(100_000)));
        answer("failing", 500);
        answer("good", 200);
        answer("cad", 200);
        Path routes = Files.createDirectory(folder.resolve("routes"));
        for (String name : List.of("slow", "failing", "good")) {
            Files.writeString(routes.resolve(name + ".yaml"), FORWARD.formatted("crosspatch:emergency.*", url(name)));
        }
        Files.writeString(routes.resolve("bad.yml"), "- from: [");
        Files.writeString(routes.resolve("notes.txt"), "not a route");
        start();

        RouteSettings ours = new RouteSettings("ours", routes, Owners.EVERYONE);
        dispatch.configure(new DispatchSettings(List.of(webhook("cad", "emergency")), List.of(ours)), AGENCIES);
        publish(Topic.EMERGENCY_RAISED, "one");
        publish(Topic.EMERGENCY_ENDED, "two");

        eventually(() -> assertThat(taken("good")).containsExactly("one", "two"));
        eventually(() -> assertThat(taken("cad")).containsExactly("one", "two"));
        awaitAlarm("route/ours/bad.yml", "is not running", "bad.yml, line ");
        awaitAlarm("route/ours/slow.yaml", "stuck on emergency.raised");
        eventually(() -> {
            publish(Topic.EMERGENCY_UPDATED, "again");
            assertThat(alarms.standing()).anyMatch(alarm -> alarm.text().contains("statusCode: 500"));
        });
        configure();
        awaitNoAlarm();
    }

    @Test
    void aReloadTakesUpAChangeButLeavesTheLastGoodVersionRunning() throws IOException {
        answer("old", 200);
        answer("new", 200);
        Path file = Files.writeString(folder.resolve("r.yaml"), FORWARD.formatted("crosspatch:call.began", url("old")));
        RouteSettings settings = new RouteSettings("r", file, Owners.EVERYONE);
        start();
        configure(settings);
        publish(Topic.CALL_BEGAN, "one");
        eventually(() -> assertThat(taken("old")).containsExactly("one"));

        Files.writeString(file, "- from: [");
        configure(settings);
        awaitAlarm("route/r", "still runs as it was before");
        publish(Topic.CALL_BEGAN, "two");
        Files.writeString(file, FORWARD.formatted("crosspatch:call.began", url("new")));
        configure(settings);
        awaitNoAlarm();
        publish(Topic.CALL_BEGAN, "three");

        eventually(() -> assertThat(taken("new")).containsExactly("three"));
        assertThat(taken("old")).containsExactly("one", "two");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            crosspatch:emergancy | log:x            | there is no event called 'emergancy'
            direct:arbitrate     | log:x            | takes the gateway's events
            crosspatch:alarm     | smtp:x           | use the components
            crosspatch:alarm     | log:x?colour=red | colour
            crosspatch:alarm     | {urx: log}       | r.yaml, line 4
            crosspatch:alarm     | log:a: b         | r.yaml, line 4
            """)
    void aCheckNamesTheMistake(String from, String to, String words) {
        RouteSource source = new RouteSource(folder.resolve("r.yaml"), FORWARD.formatted(from, to));

        assertThatThrownBy(() -> RouteContext.check(source))
                .isInstanceOf(Unusable.class)
                .hasMessageContaining(words);
    }

    private void configure(RouteSettings... routes) {
        dispatch.configure(new DispatchSettings(List.of(), List.of(routes)), AGENCIES);
    }
}
