package io.crosspatch.transcoding.path;

import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;

/**
 * Feeds one listener. A frame that is on time leaves as it arrives. Frames that have piled up leave at real-time
 * pace, and the delay is won back by shortening pauses.
 */
final class Playout implements VoicePath.Playback {
    /** How far the output may run ahead of real time, which lets it absorb a talker's jitter at no lasting cost. */
    private static final long LEAD_MS = 40;

    /** How overdue a frame is when silence takes its place: half of what a P25 peer waits before it gives up. */
    private static final long FILL_AFTER_MS = 80;

    final Track track;
    private final Reel reel;
    private final VoicePath.Listener listener;
    private final Scheduler clock;
    private final Meter meter;
    private final Timer timer;
    private final Runnable pump = this::pump;
    private final int frameMs;
    private final boolean fromStart;
    private int position;
    private int sent;

    /** How many more frames have been sent than taken from the track. */
    private int shift;
    /** When the audio sent so far will have been played, at real-time pace. */
    private long playedOutMs;

    private boolean filling;
    private boolean searching;
    private boolean paused;
    private boolean stopped;

    Playout(Reel reel, Track track, int source, VoicePath.Listener listener, Scheduler clock, Meter meter) {
        this.meter = meter;
        this.reel = reel;
        this.track = track;
        this.position = track.positionOf(source);
        this.fromStart = source == 0;
        this.listener = listener;
        this.clock = clock;
        this.timer = new Timer(clock);
        this.frameMs = track.format.codec().frameMs();
        this.playedOutMs = clock.nowMs();
        timer.start(0, pump);
    }

    @Override
    public boolean isFromStart() {
        return fromStart;
    }

    @Override
    public void stop() {
        stopped = true;
        endSearch();
        timer.stop();
        reel.remove(this);
    }

    @Override
    public void pause() {
        paused = true;
        endSearch();
        timer.stop();
    }

    @Override
    public void resume() {
        if (paused && !stopped) {
            paused = false;
            playedOutMs = Math.max(playedOutMs, clock.nowMs());
            timer.start(0, pump);
        }
    }

    /** The oldest of the recording's frames that it still needs. */
    int source() {
        return track.firstSourceOf(position);
    }

    /** For a talker who floods: the listener loses what the hold has no room for. */
    void skipTo(int oldestHeld) {
        while (source() < oldestHeld) {
            skip();
        }
    }

    /** Sends what is due, and sets the timer for what comes next. */
    void pump() {
        while (!stopped && !paused && position < track.end(reel.isEnded())) {
            long nowMs = clock.nowMs();
            long sendMs = Math.max(nowMs, playedOutMs - LEAD_MS);
            if (isBetterLeftOut(sendMs)) {
                meter.covered(position, frameMs);
                skip();
            } else if (sendMs > nowMs) {
                timer.startAt(sendMs, pump);
                return;
            } else {
                filling = false;
                playedOutMs = Math.max(playedOutMs, nowMs);
                send(measured());
            }
        }
        if (stopped || paused) {
            return;
        }
        if (reel.isEnded()) {
            stop();
            listener.finished();
        } else if (listener.needsUnbrokenStream() && !reel.recording.sealed) {
            timer.startAt(playedOutMs + (filling ? 0 : FILL_AFTER_MS), this::fill);
        }
    }

    /** A packet that straddles two of the talker's must wait for the second, so that is put right in a pause too. */
    private boolean isBetterLeftOut(long sendMs) {
        int last = track.lastSourceOf(position);
        if (shift % listener.framesPerPacket() == 0 && !reel.recording.isLateAt(last, sendMs)) {
            endSearch();
            return false;
        }
        return !reel.recording.sealed
                && (!track.isPassing() || (maySearch() && reel.recording.decodeTowards(last)))
                && reel.recording.isSpare(source(), last);
    }

    private boolean maySearch() {
        searching = searching || reel.pauseSearches().tryAcquire();
        return searching;
    }

    private void endSearch() {
        if (searching) {
            searching = false;
            reel.pauseSearches().release();
        }
    }

    /** The next frame. The clock is read once it is encoded, so that the vocoders' work counts. */
    private VoiceFrame measured() {
        VoiceFrame frame = track.frame(position);
        if (reel.recording.holds(source())) {
            meter.delayed(clock.nowMs() - reel.recording.arrivedMs(source()));
        }
        meter.covered(position++, frameMs);
        return frame;
    }

    private void skip() {
        track.frame(position++);
        shift--;
    }

    private void fill() {
        if (!filling) {
            filling = true;
            playedOutMs = clock.nowMs();
        }
        shift++;
        send(Vocoders.silence(track.format.codec(), sent));
        pump();
    }

    private void send(VoiceFrame frame) {
        playedOutMs += frameMs;
        sent++;
        listener.frame(frame);
    }
}
