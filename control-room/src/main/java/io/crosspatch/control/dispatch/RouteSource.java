package io.crosspatch.control.dispatch;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The text of a route file, however an editor saved it. */
record RouteSource(Path file, String text) {
    private static final int MOST_OCTETS = 1 << 20;

    static RouteSource read(Path file) throws Unusable {
        try (InputStream in = Files.newInputStream(file)) {
            ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(MOST_OCTETS + 1));
            if (bytes.remaining() > MOST_OCTETS) {
                throw new Unusable(file + " is larger than 1 MiB", "name a file of Camel routes in YAML");
            }
            int mark = bytes.remaining() < 2 ? 0 : bytes.getChar(0);
            String text = (mark == 0xfeff || mark == 0xfffe ? UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(bytes)
                    .toString();
            if (text.indexOf('\0') >= 0) {
                throw new CharacterCodingException();
            }
            return new RouteSource(
                    file,
                    text.replaceFirst("^\uFEFF", "").replace('\u00a0', ' ').replaceAll("\r\n?", "\n"));
        } catch (NoSuchFileException e) {
            throw new Unusable("there is no file or folder at " + file, "correct the path");
        } catch (CharacterCodingException e) {
            throw new Unusable(file + " is not UTF-8 text", "save it as UTF-8");
        } catch (IOException e) {
            throw new Unusable(file + " cannot be read", "give it to the user who runs the gateway");
        }
    }
}
