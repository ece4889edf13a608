package io.crosspatch.control.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.testing.SelfSigned;
import io.crosspatch.control.testing.Yaml;
import io.crosspatch.transport.Addresses;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessSettingsTest {
    private static final Instant END = Instant.parse("2031-01-01T00:00:00Z");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            url: crosspatch.example | 'url' cannot be 'crosspatch.example'
            url: 'https://example.org/crosspatch' | an address with no path
            proxy: 192.0.2.2 | 'proxy' needs 'url'
            tls: {certificate: a.pem} | 'tls' has no 'key'
            oidc: {issuer: 'http://login.example', client-id: a, grants: {group: a, role: viewer}} | https address
            oidc: {issuer: 'https://login.example', client-id: a} | has no grants
            oidc: {issuer: 'https://login.example', client-id: a, grants: {group: a}} | has no 'role'
            oidc: {issuer: 'https://login.example', client-id: a, grants: {group: a, role: viewer, agency: }} | for one agency
            oidc: {issuer: 'https://login.example', client-id: a, grants: {group: a, role: viewer, agency: fier}} | 'fire'?
            oidc: {issuer: 'https://login.example', client-id: a, password-file: absent, grants: {group: a, role: viewer}} | does not exist
            """)
    void aMistakeIsNamed(String settings, String complaint) {
        assertThat(check(settings)).singleElement().asString().contains(complaint);
    }

    @Test
    void listeningBeyondLoopbackWithoutTlsIsWarnedOf() {
        InetSocketAddress everywhere = Addresses.parse("0.0.0.0", 8080);

        assertThat(read("").warning(Addresses.parse("127.0.0.1", 8080))).isEmpty();
        assertThat(read("tls: {certificate: a, key: b}").warning(everywhere)).isEmpty();
        assertThat(read("").warning(everywhere).orElseThrow()).contains("cannot log in");
        assertThat(read("allow-plain-http: true").warning(everywhere).orElseThrow())
                .contains("in the clear");
    }

    @Test
    void pemIsReadAsPeopleSaveIt() throws Exception {
        SelfSigned own = SelfSigned.of("127.0.0.1", END);
        byte[] olderForm = PrivateKeyInfo.getInstance(own.keys().getPrivate().getEncoded())
                .parsePrivateKey()
                .toASN1Primitive()
                .getEncoded();
        String both = "\uFEFFsubject=CN = console\n" + SelfSigned.pem("EC PRIVATE KEY", olderForm)
                + SelfSigned.pem("CERTIFICATE", own.certificate());
        Files.writeString(folder.resolve("both.pem"), both.replace("\n", "\r\n"));

        assertThat(checkTls("both.pem", "both.pem")).isEmpty();
    }

    @Test
    void filesThatCannotServeAreNamedWithTheCause() throws Exception {
        SelfSigned own = SelfSigned.of("127.0.0.1", END);
        own.writeTo(folder);
        byte[] other = SelfSigned.of("127.0.0.1", END).keys().getPrivate().getEncoded();
        Files.writeString(folder.resolve("other.key"), SelfSigned.pem("PRIVATE KEY", other));
        Files.writeString(folder.resolve("locked.key"), SelfSigned.pem("ENCRYPTED PRIVATE KEY", other));
        Files.write(folder.resolve("console.der"), own.certificate());
        Files.writeString(
                folder.resolve("cut.pem"),
                SelfSigned.pem("CERTIFICATE", own.certificate()).substring(0, 200));

        assertThat(checkTls("console.pem", "console.key")).isEmpty();
        assertThat(checkTls("absent.pem", "console.key")).contains("absent.pem does not exist");
        assertThat(checkTls("console.der", "console.key")).contains("holds no certificate in PEM");
        assertThat(checkTls("cut.pem", "console.key")).contains("cut.pem cannot be read as PEM");
        assertThat(checkTls("console.pem", "console.pem")).contains("holds no private key");
        assertThat(checkTls("console.pem", "locked.key")).contains("has a passphrase");
        assertThat(checkTls("console.pem", "other.key")).contains("is not that of the first certificate");
    }

    @Test
    void aCertificatesEndIsForetold() throws Exception {
        SelfSigned.of("127.0.0.1", END).writeTo(folder);
        TlsFiles files = new TlsFiles(folder.resolve("console.pem"), folder.resolve("console.key"));

        assertThat(files.trouble(END.minus(Duration.ofDays(15)))).isEmpty();
        assertThat(files.trouble(END.minus(Duration.ofDays(13))).orElseThrow()).endsWith("expires at " + END);
        assertThat(files.trouble(END.plusSeconds(1)).orElseThrow()).endsWith("expired at " + END);
    }

    private String checkTls(String certificate, String key) {
        return String.join(
                "\n",
                check("tls: {certificate: '" + folder.resolve(certificate) + "', key: '" + folder.resolve(key) + "'}"));
    }

    private static List<String> check(String settings) {
        Yaml yaml = Yaml.of("agencies: {fire: {}}\naccess: {" + settings + "}");
        AccessSettings read = AccessSettings.read(yaml.top(), Agencies.read(yaml.top()));
        if (yaml.problems().isEmpty()) {
            read.verify(yaml.top());
        }
        return yaml.complaints();
    }

    private static AccessSettings read(String settings) {
        return AccessSettings.read(Yaml.of("access: {" + settings + "}").top(), Agencies.NONE);
    }
}
