package io.crosspatch.transcoding.path;

import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;

/** One over's audio: its recording, a track for each format, and a play-out for each listener. */
final class Reel implements VoicePath.Input {
    /** Room beyond the hold time for a talker's bursts, before the slowest listener starts to lose frames. */
    private static final int BURST_ROOM_MS = 1_000;

    final Recording recording;
    final OverLog log;
    private final Vocoders vocoders;
    private final Scheduler clock;
    private final int holdFrames;
    private final int mostFrames;
    private final List<Track> tracks = new ArrayList<>();
    /** A listener may stop, or start another, from inside a frame's delivery. */
    private final List<Playout> playouts = new CopyOnWriteArrayList<>();

    private boolean ended;

    Reel(Recording recording, long holdMs, Vocoders vocoders, Scheduler clock, OverLog log) {
        this.log = log;
        this.recording = recording;
        this.vocoders = vocoders;
        this.clock = clock;
        this.holdFrames = (int) (holdMs / recording.codec.frameMs());
        this.mostFrames = holdFrames + BURST_ROOM_MS / recording.codec.frameMs();
    }

    @Override
    public void accept(VoiceFrame frame) {
        if (!ended && recording.sealed == (frame.kind() == VoiceFrame.Kind.SEALED)) {
            long nowMs = clock.nowMs();
            recording.add(frame, nowMs);
            playouts.forEach(Playout::pump);
            forgetPlayed();
            log.add(frame, nowMs);
        }
    }

    Playout play(VoicePath.Listener listener, boolean fromStart, Meter meter) {
        int source = fromStart && recording.first() == 0 ? 0 : recording.end();
        Playout playout = new Playout(this, track(listener.format(), source), source, listener, clock, meter);
        playouts.add(playout);
        return playout;
    }

    void end() {
        ended = true;
        playouts.forEach(Playout::pump);
    }

    Semaphore pauseSearches() {
        return vocoders.pauseSearches();
    }

    boolean isEnded() {
        return ended;
    }

    void remove(Playout playout) {
        playouts.remove(playout);
    }

    void discard() {
        ended = true;
        playouts.forEach(Playout::stop);
        tracks.forEach(Track::close);
        recording.close();
        log.finish(clock.nowMs());
    }

    private Track track(VoiceFormat format, int source) {
        for (Track track : tracks) {
            if (track.format.equals(format) && track.covers(source)) {
                return track;
            }
        }
        Track track = new Track(recording, format, source, vocoders);
        tracks.add(track);
        return track;
    }

    /** Everything is kept while a new listener could still be given the start; after that, only what is unplayed. */
    private void forgetPlayed() {
        if (recording.end() <= holdFrames) {
            return;
        }
        // The newest frame stays, for the decoder's tail.
        int oldestNeeded = recording.end() - 1;
        for (Playout playout : playouts) {
            playout.skipTo(recording.end() - mostFrames);
            oldestNeeded = Math.min(oldestNeeded, Math.min(playout.source(), playout.track.nextSource()));
        }
        recording.forgetBefore(oldestNeeded);
        for (Track track : tracks) {
            track.forgetBefore(oldestNeeded);
        }
    }
}
