package io.crosspatch.transcoding.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.crosspatch.core.testing.Vectors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavTest {
    private static final String MONO_16 = format(1, 1, 8000, 16);
    private static final String TWO_SAMPLES = chunk("data", "0100 FEFF");

    @ParameterizedTest
    @CsvSource(textBlock = """
            1, 1,  8, C0 00,                             16384, -32768
            1, 1, 16, 3412 FFFF,                          4660,     -1
            1, 1, 24, FF3412 000080,                      4661, -32768
            1, 1, 32, 00003412 FFFFFF7F,                  4660,  32767
            3, 1, 32, 0000003F 000000C0,                 16384, -32768
            3, 1, 32, 0000C07F 0000807F,                     0,  32767
            3, 1, 64, 000000000000E03F 000000000000D0BF, 16384,  -8192
            6, 1,  8, D5 2A,                                 8, -32256
            7, 1,  8, FF 80,                                 0,  32124
            1, 2, 16, 6400 C800 FF7F FF7F,                 150,  32767
            """)
    void everyCommonEncodingIsReadPlainOrExtensible(
            int tag, int channels, int bits, String data, short first, short second) throws IOException {
        String extensible = format(0xFFFE, channels, 44_100, bits) + "1600" + hex(bits, 2) + "00000000" + hex(tag, 4)
                + "0000 1000 8000 00AA00389B71";
        for (String format : new String[] {format(tag, channels, 44_100, bits), extensible}) {
            Pcm pcm = read(riff(chunk("fmt ", format) + chunk("data", data)));
            assertThat(pcm.sampleRateHz()).isEqualTo(44_100);
            assertThat(pcm.samples()).containsExactly(first, second);
        }
    }

    @Test
    void otherChunksAreSkippedWithTheirPadding() throws IOException {
        byte[] wav = riff(chunk("JUNK", "010203") + chunk("fmt ", MONO_16) + TWO_SAMPLES + chunk("LIST", "0102"));
        assertThat(read(wav).samples()).containsExactly(1, -2);
        assertThat(read(riff(chunk("fmt ", MONO_16) + chunk("data", "") + chunk("LIST", "0102")))
                        .samples())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 0x7FFF_F000, 0x7FFF_FFFF, 0x8000_0000})
    void aWavFromAPipeIsReadToItsEnd(int lengthField) throws IOException {
        byte[] wav = riff(chunk("fmt ", MONO_16) + TWO_SAMPLES);
        ByteBuffer.wrap(wav)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(4, lengthField)
                .putInt(40, lengthField);
        assertThat(read(wav).samples()).containsExactly(1, -2);
    }

    @Test
    void aFileCutAnywhereIsRefused() {
        byte[] wav = riff(chunk("fmt ", MONO_16) + TWO_SAMPLES);
        for (int length = 0; length < wav.length; length++) {
            assertRefused(Arrays.copyOf(wav, length), length < 12 ? "not a WAV" : "truncated");
        }
    }

    @Test
    void aRefusalNamesItsCause() {
        assertRefused("ID3 and then an MP3".getBytes(US_ASCII), "no RIFF WAVE header");
        assertRefused(riff(TWO_SAMPLES), "no format chunk");
        assertRefused(riff(chunk("fmt ", "0100") + TWO_SAMPLES), "too short");
        assertRefused(riff(chunk("fmt ", format(0x11, 1, 8000, 4)) + TWO_SAMPLES), "format 0x0011");
        assertRefused(riff(chunk("fmt ", format(1, 0, 8000, 16)) + TWO_SAMPLES), "no channels");
        assertRefused(riff(chunk("fmt ", format(1, 1, 0, 16)) + TWO_SAMPLES), "sample rate of 0 Hz");
    }

    @Test
    void aLongRecordingIsWrittenAndReadBack(@TempDir Path folder) throws IOException {
        Pcm pcm = Signals.of(48_000, 200_001, n -> (short) (n * 7));
        Wav.write(folder.resolve("a.wav"), pcm);
        assertThat(Wav.read(folder.resolve("a.wav"))).usingRecursiveComparison().isEqualTo(pcm);
    }

    @Test
    void writingMatchesAnotherProgramsFile() throws IOException {
        Path clip = Vectors.path("vocoders/speech/s01.16k.wav");
        assertThat(clip).hasBinaryContent(Wav.bytes(Wav.read(clip)));
    }

    private static void assertRefused(byte[] wav, String cause) {
        assertThatIOException().isThrownBy(() -> read(wav)).withMessageContaining(cause);
    }

    private static Pcm read(byte[] wav) throws IOException {
        return Wav.read(new ByteArrayInputStream(wav));
    }

    private static byte[] riff(String chunks) {
        return HexFormat.of().parseHex(chunk("RIFF", "57415645" + chunks));
    }

    private static String chunk(String name, String spacedHex) {
        String body = spacedHex.replace(" ", "");
        int length = body.length() / 2;
        return HexFormat.of().formatHex(name.getBytes(US_ASCII)) + hex(length, 4) + body + "00".repeat(length % 2);
    }

    private static String format(int tag, int channels, int rateHz, int bits) {
        int block = channels * bits / 8;
        return hex(tag, 2) + hex(channels, 2) + hex(rateHz, 4) + hex(rateHz * block, 4) + hex(block, 2) + hex(bits, 2);
    }

    private static String hex(int value, int bytes) {
        return HexFormat.of().toHexDigits(Integer.reverseBytes(value)).substring(0, 2 * bytes);
    }
}
