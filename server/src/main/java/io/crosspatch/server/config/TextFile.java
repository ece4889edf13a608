package io.crosspatch.server.config;

import io.crosspatch.control.roster.lists.PlainText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Reads a file as an editor on any system may have saved it. */
final class TextFile {
    /** Room for a roster of some hundred thousand users. */
    static final int MOST_OCTETS = 64 << 20;
    /** SnakeYAML's time grows with the square of a word's length. */
    private static final int LONGEST_LINE = 1 << 20;

    /** Byte-order marks, which joining two files leaves in the middle, soft hyphens, and marks that have no width. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\x{feff}\\x{ad}\\x{200b}\\x{200e}\\x{200f}\\x{2060}]");

    private static final Pattern LOOKS_LIKE_SPACE = Pattern.compile("[\\p{Zs}&&[^ ]]");
    private static final Pattern BULLET = Pattern.compile("^( *)[\u2013\u2014\u2022](?=\\s)");
    private static final Pattern LINE_END = Pattern.compile("\\R");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t]]");

    private TextFile() {}

    static String read(Path file) throws ConfigurationException {
        StringBuilder text = new StringBuilder();
        int number = 0;
        for (String line : LINE_END.splitAsStream(decode(file)).toList()) {
            number++;
            if (line.length() > LONGEST_LINE) {
                throw new ConfigurationException(
                        file, number, "the line has more than " + LONGEST_LINE + " characters", "break it up");
            }
            if (CONTROL.matcher(line).find()) {
                throw new ConfigurationException(file, number, "the line has a control character", "type it again");
            }
            text.append(tidy(line)).append('\n');
        }
        return text.toString();
    }

    /** Undoes what a web page or a word processor does to pasted text. How far a tab indents cannot be known. */
    private static String tidy(String line) {
        String plain = LOOKS_LIKE_SPACE
                .matcher(INVISIBLE.matcher(line).replaceAll(""))
                .replaceAll(" ")
                .replace('\u2011', '-');
        String words = plain.stripLeading();
        if (words.isEmpty() || words.startsWith("#")) {
            return plain.replace('\t', ' ');
        }
        String indented = plain.substring(0, plain.length() - words.length()) + words.replace('\t', ' ');
        return BULLET.matcher(indented).replaceFirst("$1-");
    }

    private static String decode(Path file) throws ConfigurationException {
        try {
            return PlainText.decode(bytes(file));
        } catch (PlainText.UnreadableException e) {
            throw new ConfigurationException(file, e.line(), String.valueOf(e.getMessage()), "save it as UTF-8 text");
        }
    }

    private static byte[] bytes(Path file) throws ConfigurationException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_OCTETS + 1);
            if (bytes.length > MOST_OCTETS) {
                throw new ConfigurationException(
                        file, 0, "the file is over 64 MiB", "load a long roster with 'crosspatch roster import'");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new ConfigurationException(
                    file, 0, "there is no such file", "check the path; deploy/examples has files to start from");
        } catch (AccessDeniedException e) {
            throw new ConfigurationException(file, 0, "this user may not read the file", "change its permissions");
        } catch (IOException e) {
            throw new ConfigurationException(file, 0, "the file cannot be read: " + e.getMessage(), "name a YAML file");
        }
    }
}
