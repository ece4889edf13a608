package io.crosspatch.control.access;

import static io.crosspatch.control.Refusal.Kind.FORBIDDEN;
import static io.crosspatch.control.access.AccessRig.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.testing.Yaml;
import io.crosspatch.transport.Addresses;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PerimeterTest {
    private static final String GATEWAY = "192.0.2.1";
    private static final String PROXIED = "url: 'HTTPS://Crosspatch.example:443/', proxy: [192.0.2.2, 192.0.2.3]";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            | 127.0.0.1 | false | localhost:8080
            | ::1 | false | [::1]:8080
            | 192.0.2.1 | false | 192.0.2.1:8080
            | 192.0.2.50 | true | any.example
            allow-plain-http: true | 192.0.2.50 | false | 192.0.2.1:8080
            url: "https://crosspatch.example", proxy: 192.0.2.2 | 192.0.2.2 | false | Crosspatch.example
            """)
    void admits(String settings, String peer, boolean overTls, String host) {
        assertThatNoException().isThrownBy(visit(settings, peer, overTls, host, null, null, null)::requireSafeChannel);
    }

    @Test
    void anotherHostNeedsTlsWhateverItSaysOfItself() {
        assertThat(refusal(
                        FORBIDDEN,
                        visit(PROXIED, "192.0.2.50", false, "localhost", null, null, "127.0.0.1")::requireSafeChannel))
                .contains("only over TLS");
    }

    @Test
    void aNameThatIsNotOursIsRefusedWithoutTls() {
        assertThat(refusal(
                        FORBIDDEN,
                        visit(PROXIED, "127.0.0.1", false, "other.example:8080", null, null, null)::requireSafeChannel))
                .contains("'other.example'", "'url'");
    }

    @ParameterizedTest
    @CsvSource({
        "http://localhost:8080, , true",
        "https://crosspatch.example, , true",
        ", , true",
        ", same-origin, true",
        "http://localhost:8081, , false",
        "https://localhost:8080, , false",
        "https://crosspatch.example.other.example, , false",
        "null, , false",
        ", cross-site, false",
        ", same-site, false"
    })
    void onlyOurOwnPagesMayChangeAnything(String origin, String fetchSite, boolean admitted) {
        Perimeter perimeter = visit(PROXIED, "127.0.0.1", false, "localhost:8080", origin, fetchSite, null);
        if (admitted) {
            assertThatNoException().isThrownBy(perimeter::requireOwnPage);
        } else {
            refusal(FORBIDDEN, perimeter::requireOwnPage);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            192.0.2.50 | 198.51.100.1 | 192.0.2.50
            192.0.2.2 | 203.0.113.7, 198.51.100.1 | 198.51.100.1
            192.0.2.2 | 198.51.100.1:50123, 192.0.2.3 | 198.51.100.1
            192.0.2.2 | 2001:db8::1 | 2001:db8::1
            192.0.2.2 | 198.51.100.1, unknown | 192.0.2.2
            192.0.2.2 | | 192.0.2.2
            """)
    void onlyAProxyIsBelievedAboutTheClient(String peer, String forwardedFor, String client) {
        assertThat(visit(PROXIED, peer, false, GATEWAY, null, null, forwardedFor)
                        .client())
                .isEqualTo(Addresses.parse(client));
    }

    @Test
    void behindAProxyTheGatewayIsWherePeopleSeeIt() {
        for (String host : List.of("crosspatch.example", "192.0.2.1:8080")) {
            Perimeter proxied = visit(PROXIED, "192.0.2.2", false, host, null, null, "198.51.100.1");
            assertThat(proxied.origin()).isEqualTo("https://crosspatch.example");
            assertThat(proxied.isConfidential()).isTrue();
        }
        Perimeter direct = visit(PROXIED, "192.0.2.50", false, "192.0.2.1:80", null, null, null);
        assertThat(direct.origin()).isEqualTo("http://192.0.2.1");
        assertThat(direct.isConfidential()).isFalse();
    }

    private static Perimeter visit(
            String settings, String peer, boolean overTls, String host, String origin, String site, String forwarded) {
        Yaml yaml = Yaml.of("access: {" + Objects.toString(settings, "") + "}");
        AccessSettings read = AccessSettings.read(yaml.top(), Agencies.NONE);
        assertThat(yaml.complaints()).isEmpty();
        return new Perimeter(
                read,
                new Perimeter.Visit(
                        Addresses.parse(peer), Addresses.parse(GATEWAY), overTls, host, origin, site, forwarded));
    }
}
