package io.crosspatch.core.adapter;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.voice.VoicePath;
import org.jspecify.annotations.Nullable;

/** An over that a leg was told to transmit. It reports to the patch once how the attempt ended. */
public final class OutgoingOver {
    private final PatchPort patch;
    private final Command.Transmit order;
    private Command.Presenting talker;
    private VoicePath.@Nullable Playback playback;
    private boolean closed;

    public OutgoingOver(PatchPort patch, Command.Transmit order) {
        this.patch = patch;
        this.order = order;
        this.talker = order;
    }

    public OverId id() {
        return order.over();
    }

    public boolean is(Command.Transmit.Way way) {
        return order.is(way);
    }

    /** Its marks are the priorities to send. */
    public Claim claim() {
        return talker.claim();
    }

    /** The talker as the leg's system knows them, or null. */
    public @Nullable Identity name() {
        return talker.name();
    }

    public void rename(Command.Rename renamed) {
        talker = renamed;
    }

    /** The leg has its floor. */
    public void play(VoicePath.Listener listener) {
        VoicePath.Playback started = patch.voice().play(id(), order.leg(), listener, order.fromStart());
        playback = started;
        patch.publish(new Event.TransmitStarted(order.leg(), id(), started.isFromStart()));
    }

    /** Holds the voice while the leg moves to another call. The patch need not know. */
    public void pause() {
        if (playback != null) {
            playback.pause();
        }
    }

    /** Gives false if the over has yet to be played. */
    public boolean resume() {
        if (playback != null) {
            playback.resume();
        }
        return playback != null;
    }

    /** The leg has unkeyed after the last frame. */
    public void completed() {
        if (stop()) {
            patch.publish(new Event.TransmitEnded(order.leg(), id()));
        }
    }

    public void refused(String reason, boolean worthRetrying) {
        if (stop()) {
            patch.publish(new Event.TransmitRefused(order.leg(), id(), reason, worthRetrying));
        }
    }

    /** Stops the voice without a report, for when the patch knows already. */
    public void abandon() {
        stop();
    }

    private boolean stop() {
        if (playback != null) {
            playback.stop();
            playback = null;
        }
        boolean wasOpen = !closed;
        closed = true;
        return wasOpen;
    }
}
