package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.codec.VoiceEncoder;
import org.jspecify.annotations.Nullable;

/**
 * A recording in one format, shared by every listener of that format. Frames pass bit for bit until one comes that the
 * format cannot take; from there on they are encoded. A position counts the format's own frames from the start of the
 * over, and a source the recording's, which may be of another length.
 */
final class Track implements AutoCloseable {
    final VoiceFormat format;

    private final Recording recording;
    private final Vocoders vocoders;
    private final int sourceMs;
    private final int frameMs;
    private final Window frames;
    private final Reframer reframer;
    private int nextSource;
    private @Nullable VoiceEncoder encoder;

    Track(Recording recording, VoiceFormat format, int firstSource, Vocoders vocoders) {
        if (recording.sealed && format.codec() != recording.codec) {
            throw new IllegalArgumentException(
                    "encrypted " + recording.codec + " cannot be turned into " + format.codec());
        }
        this.format = format;
        this.recording = recording;
        this.vocoders = vocoders;
        this.sourceMs = recording.codec.frameMs();
        this.frameMs = format.codec().frameMs();
        this.nextSource = firstSource;
        int first = positionOf(firstSource);
        this.frames = new Window(format.codec(), first);
        this.reframer = new Reframer(recording.codec, format.codec(), firstSource * sourceMs - first * frameMs);
    }

    /** Where a listener starts who is to hear that source: the last place at which both kinds of frame begin. */
    int positionOf(int source) {
        int start = source;
        while (start * sourceMs % frameMs != 0) {
            start--;
        }
        return start * sourceMs / frameMs;
    }

    int firstSourceOf(int position) {
        return position * frameMs / sourceMs;
    }

    int lastSourceOf(int position) {
        return ((position + 1) * frameMs - 1) / sourceMs;
    }

    /** The source that it takes next. One that has lain idle is behind its new listener until that is first fed. */
    int nextSource() {
        return nextSource;
    }

    /**
     * Whether its frames are the talker's own so far, so that it needs none decoded. Samples are always taken apart: they lose
     * nothing by it, and so get their gain and concealment.
     */
    boolean isPassing() {
        return encoder == null && recording.codec == format.codec() && format.codec() != Codec.LINEAR;
    }

    boolean covers(int source) {
        return positionOf(source) >= frames.first() && nextSource >= recording.first();
    }

    /** Once the talker has stopped, an encoded track runs on until every filter and look-ahead is empty. */
    int end(boolean talkerStopped) {
        int recordedMs = recording.end() * sourceMs;
        if (!talkerStopped || recordedMs == 0) {
            return recordedMs / frameMs;
        }
        int tailMs = encoder != null && recording.hasTail() ? sourceMs : 0;
        return (recordedMs + tailMs + frameMs - 1) / frameMs + (encoder == null ? 0 : encoder.flushFrames());
    }

    VoiceFrame frame(int position) {
        while (frames.end() <= position) {
            frames.add(produce());
        }
        return frames.frame(position);
    }

    void forgetBefore(int source) {
        frames.forgetBefore(positionOf(source));
    }

    @Override
    public void close() {
        frames.close();
        if (encoder != null) {
            encoder.close();
        }
    }

    private VoiceFrame produce() {
        if (isPassing() && format.accepts(recording.frame(nextSource))) {
            return recording.frame(nextSource++);
        }
        if (encoder == null) {
            encoder = vocoders.encoder(format);
        }
        while (!reframer.hasFrame()) {
            reframer.add(samples(nextSource++));
        }
        return encoder.encode(reframer.takeFrame());
    }

    private short[] samples(int source) {
        if (source < recording.end()) {
            return recording.pcm(source);
        }
        return source == recording.end() ? recording.tail() : new short[recording.codec.frameSamples()];
    }
}
