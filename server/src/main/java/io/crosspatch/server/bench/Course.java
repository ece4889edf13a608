package io.crosspatch.server.bench;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.path.Rendition;
import io.crosspatch.transcoding.quality.Envelope;
import java.util.List;
import java.util.stream.IntStream;

/** What a listener should get of each clip in one direction, and the delay that no gateway with these codecs can avoid. */
final class Course {
    final Direction direction;

    private final Clips clips;
    private final List<List<Rendition.Frame>> expected;
    private final double lookAheadMs;

    Course(Direction direction, Clips clips, Vocoders vocoders) {
        this.direction = direction;
        this.clips = clips;
        this.expected = IntStream.range(0, Clips.COUNT)
                .mapToObj(clip ->
                        Rendition.of(spoken(clip), direction.from().codec(), direction.to().format, vocoders).stream()
                                .map(frame -> new Rendition.Frame(
                                        Clips.carried(direction.to(), frame.voice()),
                                        frame.lastSource(),
                                        frame.spare()))
                                .toList())
                .toList();
        this.lookAheadMs = direction.isTranscoded() ? measureLookAheadMs(Clips.COUNT - 1) : 0;
    }

    List<VoiceFrame> spoken(int clip) {
        return clips.frames(direction.from(), clip);
    }

    List<Rendition.Frame> expected(int clip) {
        return expected.get(clip);
    }

    /** Of the gateway's decoder, resampler and encoder together. */
    double lookAheadMs() {
        return lookAheadMs;
    }

    /** What is added to each frame's time in transit. */
    double fixedMs() {
        return lookAheadMs + direction.reframingMs();
    }

    private double measureLookAheadMs(int clip) {
        Envelope in = new Envelope(clips.decode(direction.from(), spoken(clip)));
        Envelope out = new Envelope(clips.decode(
                direction.to(),
                expected(clip).stream().map(Rendition.Frame::voice).toList()));
        // The gateway's decoder is in both recordings, and counts. The listener's is in the second, and does not.
        return in.lagMs(out) + direction.from().decoderMs - direction.to().decoderMs;
    }
}
