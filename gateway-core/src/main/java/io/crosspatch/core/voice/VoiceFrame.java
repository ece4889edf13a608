package io.crosspatch.core.voice;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One coded frame. It is shared by every listener, so nobody may change its bytes.
 *
 * @param mode the bit rate's number for speech in a codec that has several, otherwise 0
 * @param bytes laid out as {@link Codec} says; empty when the frame was lost
 */
@SuppressWarnings("ArrayRecordComponent") // Copying for each listener would cost more than it protects.
public record VoiceFrame(Kind kind, int mode, byte[] bytes) {
    public static final VoiceFrame LOST = new VoiceFrame(Kind.LOST, 0, new byte[0]);

    public enum Kind {
        SPEECH,
        /** Comfort noise or an empty frame, from a sender that uses discontinuous transmission. */
        PAUSE,
        /** Missing or damaged: a decoder conceals it. */
        LOST,
        /** Ciphertext with its sync, laid out by the radio technology. It is opaque to all else, and never decoded. */
        SEALED
    }

    public static VoiceFrame sealed(byte[] bytes) {
        return new VoiceFrame(Kind.SEALED, 0, bytes);
    }

    /** Speech in a codec that has one bit rate. */
    public static VoiceFrame speech(byte[] bytes) {
        return new VoiceFrame(Kind.SPEECH, 0, bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VoiceFrame frame
                && kind == frame.kind
                && mode == frame.mode
                && Arrays.equals(bytes, frame.bytes);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, mode, Arrays.hashCode(bytes));
    }
}
