package io.crosspatch.transcoding.codec;

import io.crosspatch.core.testing.FuzzSuite;
import io.crosspatch.core.testing.FuzzTarget;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.path.Tape;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

class AudioFilesFuzzTest extends FuzzSuite {
    private static final Vocoders VOCODERS = Vocoders.builtIn();

    AudioFilesFuzzTest() {
        super(IOException.class);
    }

    @Override
    protected List<FuzzTarget<?, ?>> targets() throws Exception {

        List<FuzzTarget<?, ?>> targets = new ArrayList<>();
        targets.add(octets("wav", file -> Wav.read(new ByteArrayInputStream(file)))
                .writtenBy(Wav::bytes)
                .seeds(Wav.bytes(new Pcm(8_000, new short[] {1, -2, 3, -4})))
                .rounds(2_000));
        targets.add(octets("tape", Tape::read)
                .refusingWith(IllegalArgumentException.class)
                .writtenBy(AudioFilesFuzzTest::record)
                .seeds(record(List.of(
                        new Tape.Frame(0, VoiceFrame.speech(new byte[11])), new Tape.Frame(20, VoiceFrame.LOST))))
                .rounds(1_000));
        for (Codec codec : Codec.VOCODERS) {
            List<VoiceFrame> frames = List.of(Vocoders.silence(codec, 0), VoiceFrame.LOST, Vocoders.silence(codec, 1));
            targets.add(octets(codec.label() + "-file", file -> play(codec, file))
                    .seeds(FrameFile.bytes(codec, frames))
                    .rounds(300));
        }
        return targets;
    }

    private static byte[] record(List<Tape.Frame> frames) {
        Tape tape = new Tape();
        frames.forEach(frame -> tape.add(frame.voice(), frame.arrivedMs()));
        return tape.take();
    }

    /** Goes on into the decoder, since a frame of the wrong length would take C past the end of its array. */
    private static List<VoiceFrame> play(Codec codec, byte[] file) throws IOException {
        List<VoiceFrame> frames = FrameFile.read(codec, new ByteArrayInputStream(file));
        try (VoiceDecoder decoder = VOCODERS.decoder(codec)) {
            short[] pcm = new short[codec.frameSamples()];
            frames.stream().limit(10).forEach(frame -> decoder.decode(frame, pcm));
        }
        return frames;
    }
}
