package io.crosspatch.core.voice;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.OverId;

/**
 * One patch's audio. It belongs to the patch's thread, and never calls a listener from inside {@link #play}. On a patch
 * that is encrypted end to end it carries sealed frames and no others; on any other patch, all but those.
 */
public interface VoicePath {
    /** Starts holding an over's audio. Call it before reporting the over to the patch. */
    Input open(OverId over, Source source);

    default Input open(OverId over, Codec codec) {
        return open(over, new Source(codec, 0));
    }

    /** What another patch needs, to treat the over's frames as this one does. */
    Source sourceOf(OverId over);

    /** The same path, for a leg whose talkers need a gain wherever they are transcoded. */
    VoicePath withGain(double decibels);

    /** Plays an over from its start, if that is asked for and still held, or else live. */
    Playback play(OverId over, Listener listener, boolean fromStart);

    /** The same, and what the leg is given is measured. */
    default Playback play(OverId over, LegId leg, Listener listener, boolean fromStart) {
        return play(over, listener, fromStart);
    }

    /** Flushes the over's encoders. Later frames are ignored. */
    void end(OverId over);

    /** Frees the over's audio and codecs. */
    void discard(OverId over);

    /** The gain is for wherever the frames are transcoded. */
    record Source(Codec codec, double gainDb) {}

    /** Where a talker's frames go: in order, with a lost frame for each one missing. */
    @FunctionalInterface
    interface Input {
        void accept(VoiceFrame frame);
    }

    /** Gets an over's frames at real-time pace. */
    interface Listener {
        VoiceFormat format();

        /** Whether the peer takes a gap for the end of the over, so that silence must fill it. */
        boolean needsUnbrokenStream();

        /** How many frames must be gathered before any can be sent. */
        default int framesPerPacket() {
            return 1;
        }

        void frame(VoiceFrame frame);

        /** Follows the last frame, unless the playback was stopped. */
        void finished();
    }

    interface Playback {
        /** Whether the listener gets the over from its first frame. */
        boolean isFromStart();

        /** Holds the rest, as for a leg that has yet to get its floor. */
        void pause();

        void resume();

        void stop();
    }
}
