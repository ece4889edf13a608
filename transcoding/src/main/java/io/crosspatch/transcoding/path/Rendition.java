package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;
import java.util.List;
import java.util.stream.IntStream;

/** What the voice path makes of a whole over for one listener, worked out at once. The vocoders are deterministic. */
public final class Rendition {
    /**
     * One frame for the listener.
     *
     * @param lastSource the last of the talker's frames that it needs, which for an encoder's flush is past their end
     * @param spare whether it is in a pause, and may be left out to win back delay
     */
    public record Frame(VoiceFrame voice, int lastSource, boolean spare) {}

    private Rendition() {}

    public static List<Frame> of(List<VoiceFrame> spoken, Codec codec, VoiceFormat format, Vocoders vocoders) {
        try (Recording recording = new Recording(new VoicePath.Source(codec, 0), false, vocoders);
                Track track = new Track(recording, format, 0, vocoders)) {
            spoken.forEach(frame -> recording.add(frame, 0));
            // Only the first frame shows whether there is an encoder to flush.
            track.frame(0);
            return IntStream.range(0, track.end(true))
                    .mapToObj(position -> new Frame(
                            track.frame(position),
                            track.lastSourceOf(position),
                            recording.isSpare(track.firstSourceOf(position), track.lastSourceOf(position))))
                    .toList();
        }
    }
}
