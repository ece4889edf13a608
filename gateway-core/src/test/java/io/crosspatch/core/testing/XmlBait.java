package io.crosspatch.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Documents that ask their parser for a file of the test's own, or for a page from its own listener. */
public final class XmlBait {
    private static final String SECRET = "swordfish";

    private XmlBait() {}

    /** The reader gives what it read, or else its refusal, as text. */
    public static void assertNotTaken(Path folder, String root, FuzzTarget.Reader<String, String> reader)
            throws Exception {
        Path secret = Files.writeString(folder.resolve("secret.txt"), SECRET);
        try (ServerSocketChannel listener = ServerSocketChannel.open()) {
            listener.bind(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0))
                    .configureBlocking(false);
            for (String address : List.of(
                    secret.toUri().toString(),
                    "http://127.0.0.1:" + listener.socket().getLocalPort() + "/")) {
                for (String doctype : withDoctype(root, address)) {
                    assertThat(read(reader, doctype))
                            .containsAnyOf("DTD", "DOCTYPE")
                            .doesNotContain(SECRET);
                }
                assertThat(read(reader, withLinks(root, address))).doesNotContain(SECRET);
            }
            assertThat(listener.accept()).as("a connection from the parser").isNull();
        }
    }

    /** The listener never answers, so a parser that called it would wait. */
    private static String read(FuzzTarget.Reader<String, String> reader, String document) {
        return assertTimeoutPreemptively(Duration.ofMinutes(2), () -> reader.read(document));
    }

    private static List<String> withDoctype(String root, String address) {
        return Stream.of(
                        "<!DOCTYPE %1$s SYSTEM '%2$s'><%1$s/>",
                        "<?xml version='1.1'?><!-- --><!DOCTYPE %1$s PUBLIC 'a' '%2$s'><%1$s/>",
                        "<!DOCTYPE %1$s [<!ENTITY e SYSTEM '%2$s'>]><%1$s>&e;</%1$s>",
                        "<!DOCTYPE %1$s [<!ENTITY %% e SYSTEM '%2$s'>%%e;]><%1$s/>",
                        "<!DOCTYPE %1$s [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><%1$s>&b;&b;</%1$s>",
                        "<!DOCTYPE %1$s [\1]><%1$s/>")
                .map(form -> form.formatted(root, address))
                .toList();
    }

    private static String withLinks(String root, String address) {
        return """
                <?xml-stylesheet href="%2$s"?>
                <%1$s xmlns:i="http://www.w3.org/2001/XInclude" xmlns:s="http://www.w3.org/2001/XMLSchema-instance"
                    s:noNamespaceSchemaLocation="%2$s"><i:include href="%2$s" parse="text"/></%1$s>
                """.formatted(root, address);
    }
}
