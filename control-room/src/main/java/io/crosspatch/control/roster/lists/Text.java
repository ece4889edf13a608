package io.crosspatch.control.roster.lists;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.control.Refusal;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/** A file's characters. */
record Text(String content, Charset encoding) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final int SAMPLE_OCTETS = 1 << 16;
    private static final String FIX = "save the file as UTF-8, or name its encoding with --encoding";

    /** The octets, read one to a character, of a Latin letter or of punctuation in UTF-8. */
    private static final Pattern UTF_8_OCTETS = Pattern.compile("[\\xc2-\\xc5][\\x80-\\xbf]|\\xe2\\x80[\\x80-\\xbf]");

    /** What the letters of DOS, the Macintosh and central Europe become when they are read as Windows-1252. */
    private static final Pattern NOT_WESTERN = Pattern.compile(
            "\\p{L}[\\x{201a}\\x{192}\\x{201e}\\x{2020}\\x{2021}\\x{2c6}"
                    + "\\x{2030}\\x{2039}\\x{201d}\\x{2dc}\\xa1-\\xa5\\xa7\\xb3\\xb9\\xbf]\\p{Ll}|\\p{Ll}[\\x{160}\\x{152}\\x{17d}\\x{178}]");

    private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\x80-\\xff]{4}");

    static Text decode(byte[] file, @Nullable Charset named, Findings findings) {
        String start = new String(file, 0, Math.min(file.length, 4), StandardCharsets.ISO_8859_1);
        requireText(start);
        Charset known = marked(start);
        known = known != null ? known : named != null ? named : wide(file);
        if (known != null) {
            return strictly(file, known);
        }
        return firstDamage(file, UTF_8) == 0 ? strictly(file, UTF_8) : guess(file, findings);
    }

    /** The line, from 1, on which a character is. */
    static int lineAt(CharSequence text, int index) {
        int line = 1;
        for (int i = 0; i < index; i++) {
            char c = text.charAt(i);
            if (c == '\r' || (c == '\n' && (i == 0 || text.charAt(i - 1) != '\r'))) {
                line++;
            }
        }
        return line;
    }

    private static void requireText(String start) {
        if (start.equals("PK\3\4") || start.equals("\320\317\21\340")) {
            throw Refusal.invalid("the file is a workbook or an archive, not text; save the sheet as CSV");
        } else if (start.equals("%PDF") || start.startsWith("\37\213")) {
            throw Refusal.invalid("the file is a PDF or is compressed; give the list as CSV");
        }
    }

    private static @Nullable Charset marked(String start) {
        if (start.equals("\377\376\0\0") || start.equals("\0\0\376\377")) {
            return Charset.forName("UTF-32");
        } else if (start.startsWith("\377\376")) {
            return UTF_16LE;
        } else if (start.startsWith("\376\377")) {
            return UTF_16BE;
        }
        return start.startsWith("\357\273\277") ? UTF_8 : null;
    }

    /** Unmarked UTF-16 shows by its digits and separators, each of which has a zero octet on the same side. */
    private static @Nullable Charset wide(byte[] file) {
        int length = Math.min(file.length, SAMPLE_OCTETS);
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += file[i] == 0 ? 1 : 0;
        }
        return Math.abs(zeros[0] - zeros[1]) <= length / 10 ? null : zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }

    /** A detector is often wrong about a few accents, so it is asked only about whole words of another script. */
    private static Text guess(byte[] file, Findings findings) {
        String octets = new String(file, StandardCharsets.ISO_8859_1);
        Charset charset = OTHER_SCRIPT.matcher(octets).find() ? detect(file) : WINDOWS_1252;
        if (charset.equals(WINDOWS_1252) && UTF_8_OCTETS.matcher(octets).find()) {
            throw Findings.unreadable(firstDamage(file, UTF_8), "part of the file is UTF-8, and this is not", FIX);
        }
        Text text = strictly(file, charset);
        Matcher odd = NOT_WESTERN.matcher(text.content());
        if (charset.equals(WINDOWS_1252) && odd.find()) {
            throw Findings.unreadable(
                    lineAt(text.content(), odd.start()), "the encoding is neither Unicode nor Windows-1252", FIX);
        }
        findings.note("The file is not Unicode, and is read as " + charset.name()
                + ". If a name looks wrong, give the encoding with --encoding.");
        return text;
    }

    private static Charset detect(byte[] file) {
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(file, 0, Math.min(file.length, SAMPLE_OCTETS));
        detector.dataEnd();
        String name = detector.getDetectedCharset();
        if (name == null || !Charset.isSupported(name) || Charset.forName(name).equals(WINDOWS_1252)) {
            throw Findings.unreadable(firstDamage(file, UTF_8), "this is not UTF-8, nor any encoding that shows", FIX);
        }
        return Charset.forName(name);
    }

    private static Text strictly(byte[] file, Charset charset) {
        String content = new String(file, charset);
        int damaged = content.indexOf(0xfffd) < 0 ? 0 : firstDamage(file, charset);
        if (damaged > 0) {
            throw Findings.unreadable(damaged, "this is not " + charset.name() + " text", FIX);
        }
        if (content.indexOf(0) >= 0) {
            throw Findings.unreadable(lineAt(content, content.indexOf(0)), "this is not text", "give the list as CSV");
        }
        int start = 0;
        while (start < content.length() && content.charAt(start) == 0xfeff) {
            start++;
        }
        // DOS ends a file with Ctrl-Z.
        return new Text(content.substring(start, content.length() - (content.endsWith("\32") ? 1 : 0)), charset);
    }

    /** Its line, or 0 if there is none. */
    private static int firstDamage(byte[] file, Charset charset) {
        CharBuffer read = CharBuffer.allocate(file.length + 1);
        boolean damaged =
                charset.newDecoder().decode(ByteBuffer.wrap(file), read, true).isError();
        return damaged ? lineAt(read.flip(), read.length()) : 0;
    }
}
