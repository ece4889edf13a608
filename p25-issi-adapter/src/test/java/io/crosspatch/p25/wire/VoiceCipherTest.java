package io.crosspatch.p25.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.Vectors;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.p25.wire.VoiceDecipherer.Status;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VoiceCipherTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final VoiceKey KEY =
            new VoiceKey(0x0102, HEX.parseHex("0123456789abcdef23456789abcdef01456789abcdef01236789abcdef012345"));
    private static final int FRAMES = 180;

    private final VoiceEncipherer encipherer = new VoiceEncipherer(KEY, 0x1234567890abcdefL);
    private final VoiceDecipherer decipherer = new VoiceDecipherer(KEY);

    @Test
    void agreesWithTheWorkedExample() throws Exception {
        List<String> lines = Files.readAllLines(Vectors.path("p25-issi/aes256-voice.txt"));
        VoiceFrame plain = VoiceFrame.speech(
                HEX.parseHex(values(lines, "plaintext_every_frame=").get(0)));
        for (int superframe = 0; superframe < 2; superframe++) {
            List<SealedFrame> frames = IntStream.range(0, 18)
                    .mapToObj(i -> encipherer.encipher(plain))
                    .toList();
            EncryptionSync sync = frames.get(0).sync();
            byte[] keystream = HEX.parseHex(values(lines, "keystream_213=").get(superframe));
            assertThat(HEX.toHexDigits(sync.messageIndicator()) + "00")
                    .isEqualTo(values(lines, "MI=").get(superframe));
            assertThat(HEX.toHexDigits(sync.messageIndicator())
                            + HEX.toHexDigits(sync.next().messageIndicator()))
                    .isEqualTo(values(lines, "IV=").get(superframe));
            assertThat(frames.subList(11, 17).stream()
                            .map(frame -> HEX.toHexDigits(frame.block().extra() >>> 8, 6)))
                    .containsExactly(values(lines, "sync_frames_12_to_17=")
                            .get(superframe)
                            .split(" "));
            assertThat(HEX.toHexDigits(frames.get(8).block().extra(), 6))
                    .isEqualTo(HEX.formatHex(keystream, 99, 101) + "00");
            assertThat(HEX.toHexDigits(frames.get(17).block().extra(), 6))
                    .isEqualTo(HEX.formatHex(keystream, 200, 202) + "00");
            for (SealedFrame frame : frames) {
                VoiceBlock block = frame.block();
                String line = values(lines, String.format(Locale.ROOT, "frame=%d offset=", block.position()))
                        .get(superframe);
                int offset = Integer.parseInt(line.substring(0, line.indexOf(' ')));
                assertThat(line).endsWith("cipher=" + HEX.formatHex(block.imbe()));
                assertThat(new Keystream(KEY, sync).apply(block.position(), new byte[11]))
                        .isEqualTo(Arrays.copyOfRange(keystream, offset, offset + 11));
                assertThat(decipherer.decipher(frame).bytes()).isEqualTo(plain.bytes());
            }
        }
    }

    @Test
    void startsAtOnceFromAHeaderWord() {
        decipherer.header(encipherer.headerSync());
        assertThat(understood(spurt(), i -> true)).hasSize(FRAMES);
    }

    @Test
    void aLateJoinerWaitsForAWholeSyncWord() {
        assertThat(understood(spurt(), i -> i >= 13)).first().isEqualTo(36);
    }

    @Test
    void stepsAcrossLostSyncWordsAndWholeLostSuperframes() {
        decipherer.header(encipherer.headerSync());
        IntPredicate arrives = i -> i % 18 != 13 && (i < 20 || i >= 38) && (i < 70 || i > 115);
        assertThat(understood(spurt(), arrives))
                .isEqualTo(IntStream.range(0, FRAMES).filter(arrives).boxed().toList());
    }

    @Test
    void crossesALongGapByCountingWhenTheSuperframeCounterIsIdle() {
        decipherer.header(encipherer.headerSync());
        List<VoiceBlock> idle = spurt().stream()
                .map(block ->
                        new VoiceBlock(block.position(), 0, block.imbe(), block.errors(), false, false, block.extra()))
                .toList();
        decipherer.decipher(idle.get(0));
        IntStream.range(1, 100).forEach(i -> decipherer.skip());
        assertThat(understood(idle, i -> i >= 100)).hasSize(FRAMES - 100);
    }

    @Test
    void aGoodSyncWordPutsRightAWrongHeaderWord() {
        decipherer.header(encipherer.headerSync().next());
        List<VoiceBlock> blocks = spurt();
        blocks.subList(0, 18).forEach(decipherer::decipher);
        assertThat(understood(blocks, i -> i >= 18)).hasSize(FRAMES - 18);
    }

    @Test
    void givesNoSpeechWithoutTheKeyOrTheAlgorithm() {
        VoiceBlock block = spurt().get(0);
        List<Status> statuses = new ArrayList<>();
        for (EncryptionSync sync : Arrays.asList(
                null,
                new EncryptionSync(1, 0, 0x84, 7),
                new EncryptionSync(1, 0, 0x81, KEY.id()),
                EncryptionSync.CLEAR)) {
            assertThat(decipherer.decipher(new SealedFrame(block, sync))).isSameAs(VoiceFrame.LOST);
            statuses.add(decipherer.status());
        }
        assertThat(statuses)
                .containsExactly(Status.AWAITING_SYNC, Status.NO_KEY, Status.OTHER_ALGORITHM, Status.NOT_ENCIPHERED);
    }

    @Test
    void eachSpurtHasItsOwnIndicatorAndNoKeyIsPrinted() {
        assertThat(new VoiceEncipherer(KEY).headerSync()).isNotEqualTo(new VoiceEncipherer(KEY).headerSync());
        assertThat(KEY).hasToString("AES-256 key 0x0102");
    }

    @Test
    void aSealedFrameKeepsItsBlockAndItsSync() throws Exception {
        SyncTracker tracker = new SyncTracker();
        for (int i = 0; i < 40; i++) {
            SealedFrame sent = encipherer.encipher(i == 3 ? VoiceFrame.LOST : speech(i));
            VoiceFrame carried = tracker.seal(sent.block()).frame();
            SealedFrame read = SealedFrame.of(carried);
            assertThat(read.block()).usingRecursiveComparison().isEqualTo(sent.block());
            assertThat(read.sync()).isEqualTo(i < 18 ? null : sent.sync());
        }
    }

    private List<VoiceBlock> spurt() {
        return IntStream.range(0, FRAMES)
                .mapToObj(i -> encipherer.encipher(speech(i)).block())
                .toList();
    }

    /** The numbers of the frames that came out as speech, each of which must be right. */
    private List<Integer> understood(List<VoiceBlock> blocks, IntPredicate arrives) {
        List<Integer> numbers = new ArrayList<>();
        IntStream.range(0, FRAMES).filter(arrives).forEach(i -> {
            VoiceFrame frame = decipherer.decipher(blocks.get(i));
            if (frame.kind() == VoiceFrame.Kind.SPEECH) {
                assertThat(frame.bytes()).isEqualTo(speech(i).bytes());
                numbers.add(i);
            }
        });
        return numbers;
    }

    private static VoiceFrame speech(int number) {
        byte[] imbe = new byte[11];
        Arrays.fill(imbe, (byte) number);
        return VoiceFrame.speech(imbe);
    }

    private static List<String> values(List<String> lines, String prefix) {
        return lines.stream()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()))
                .toList();
    }
}
