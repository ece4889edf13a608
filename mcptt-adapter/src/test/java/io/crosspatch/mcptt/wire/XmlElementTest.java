package io.crosspatch.mcptt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.testing.XmlBait;
import io.crosspatch.transport.MalformedException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every MCPTT document is read through this one class. */
class XmlElementTest {
    @Test
    void nothingOutsideTheBodyIsRead(@TempDir Path folder) throws Exception {
        XmlBait.assertNotTaken(folder, "a", document -> {
            try {
                return parse(document).toString();
            } catch (MalformedException e) {
                return e.getMessage();
            }
        });
    }

    @Test
    void depthIsLimited() throws Exception {
        assertThat(parse("<a>".repeat(32) + "x" + "</a>".repeat(32)).value()).isEqualTo("x");
        assertThatThrownBy(() -> parse("<a>".repeat(33))).hasMessageContaining("more than 32 deep");
    }

    @Test
    void elementsAreLimited() throws Exception {
        assertThat(parse("<a>" + "<b/>".repeat(9_999) + "</a>").children()).hasSize(9_999);
        assertThatThrownBy(() -> parse("<a>" + "<b/>".repeat(10_000))).hasMessageContaining("more than 10000 elements");
    }

    @Test
    void sizeIsLimited() throws Exception {
        String largest = "<a>" + "x".repeat(262_144 - "<a></a>".length()) + "</a>";
        assertThat(parse(largest).text()).startsWith("x");
        assertThatThrownBy(() -> parse(largest + " ")).hasMessageContaining("more than 262144 characters");
    }

    private static XmlElement parse(String document) throws MalformedException {
        return XmlElement.parse(document, "urn:x", "a");
    }
}
