package io.crosspatch.control.desk;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.OutgoingOver;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Consoles;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One console as a leg of one patch. Use it only on the patch's thread. */
public final class ConsoleLeg implements LegAdapter, Attachment {
    /** A browser that has frozen with the button down must not silence the channel. */
    static final long SILENCE_LIMIT_MS = 2_000;

    /** The way to the console. None of it may block. */
    public interface Line {
        /** One frame of {@link Codec#LINEAR}. */
        void voice(byte[] pcm, boolean losing);

        void tell(Word word);
    }

    private final PatchPort patch;
    private final LegId id;
    private final Seat seat;
    private final Line line;
    private final Timer silence;
    private final Map<OverId, OutgoingOver> playing = new HashMap<>();
    private @Nullable IncomingOver own;
    private boolean granted;
    private boolean joined;
    private boolean closed;

    private ConsoleLeg(PatchPort patch, LegId id, Seat seat, Line line) {
        this.patch = patch;
        this.id = id;
        this.seat = seat;
        this.line = line;
        this.silence = new Timer(patch.scheduler());
    }

    /** The address tells this console from any other on the patch. */
    public static ConsoleLeg add(PatchPort patch, Protection protection, String address, Seat seat, Line line) {
        ConsoleLeg leg = new ConsoleLeg(patch, new LegId(Consoles.SYSTEM, address), seat, line);
        line.tell(new Word.Ready(seat.mayTalk()));
        // The desk shows alerts, so the leg need not be called to learn of one.
        patch.addLeg(
                LegSpec.ofUser(leg.id, LegSpec.Arbiter.HOSTED, seat.identity())
                        .protectedBy(protection)
                        .with(
                                Trait.UNRECORDED,
                                Trait.REVOCABLE,
                                Trait.LEAVES_AT_HANG_TIME,
                                Trait.CARRIES_ALERTS,
                                Trait.SECOND_STREAM)
                        .withIf(!seat.mayTalk(), Trait.BYSTANDER)
                        .withIf(seat.hearsLosingAudio(), Trait.HEARS_LOSING_AUDIO),
                leg);
        return leg;
    }

    public void press() {
        if (!seat.mayTalk()) {
            line.tell(new Word.Stopped("only a dispatcher of this patch may talk on it"));
        } else if (own == null && !closed) {
            IncomingOver over = new IncomingOver(patch, id, Codec.LINEAR, seat.claim());
            own = over;
            over.request(true);
            if (own != null) {
                join();
            }
        }
    }

    /** A frame that comes without the floor is dropped: it may have crossed the news that the floor was taken back. */
    public void speak(byte[] pcm) {
        if (own != null && granted) {
            own.frame(VoiceFrame.speech(pcm));
            awaitSpeech();
        }
    }

    public void release() {
        endOwn("the talker let go");
    }

    @Override
    public void execute(Command.ToLeg command) {
        if (command instanceof Command.Join) {
            joined = false;
            join();
        } else if (command instanceof Command.Leave) {
            joined = false;
            stopPlaying();
        } else if (command instanceof Command.Transmit order) {
            play(order);
        } else if (command instanceof Command.StopTransmit stop) {
            Optional.ofNullable(playing.remove(stop.over())).ifPresent(OutgoingOver::abandon);
        } else if (command instanceof Command.ToTalker answer
                && own != null
                && own.id().equals(answer.over())) {
            on(answer);
        }
    }

    @Override
    public Status status() {
        return Status.up("listening");
    }

    @Override
    public void close() {
        closed = true;
        endOwn("the console went away");
        stopPlaying();
        patch.publish(new Event.LegRemoved(id, "the console went away"));
        line.tell(new Word.Refused("the patch is no longer in service"));
    }

    private void join() {
        if (!joined) {
            joined = true;
            patch.publish(new Event.LegJoined(id, "listening"));
        }
    }

    private void on(Command.ToTalker answer) {
        if (answer instanceof Command.Grant grant) {
            granted = true;
            awaitSpeech();
            line.tell(new Word.Granted(grant.limitMs()));
        } else if (answer instanceof Command.Queue queued) {
            line.tell(new Word.Queued(queued.position()));
        } else if (answer instanceof Command.Deny denied) {
            stop(denied.cause().words());
        } else if (answer instanceof Command.Revoke revoked) {
            stop(revoked.cause().words());
        } else if (answer instanceof Command.Demote) {
            // A dispatcher left talking as losing audio would believe that everyone heard.
            stop(Cause.OVERRIDDEN.words());
        }
    }

    private void awaitSpeech() {
        silence.start(SILENCE_LIMIT_MS, () -> stop("no audio came from the console"));
    }

    private void stop(String reason) {
        line.tell(new Word.Stopped(reason));
        endOwn(reason);
    }

    private void endOwn(String reason) {
        IncomingOver over = own;
        own = null;
        granted = false;
        silence.stop();
        if (over != null) {
            over.end(reason);
        }
    }

    private void stopPlaying() {
        playing.values().forEach(OutgoingOver::abandon);
        playing.clear();
    }

    private void play(Command.Transmit order) {
        OutgoingOver over = new OutgoingOver(patch, order);
        boolean losing = order.is(Command.Transmit.Way.ASIDE);
        playing.put(over.id(), over);
        over.play(new VoicePath.Listener() {
            @Override
            public VoiceFormat format() {
                return VoiceFormat.LINEAR;
            }

            @Override
            public boolean needsUnbrokenStream() {
                return false;
            }

            @Override
            public void frame(VoiceFrame frame) {
                line.voice(
                        frame.bytes().length == LinearFrames.OCTETS ? frame.bytes() : new byte[LinearFrames.OCTETS],
                        losing);
            }

            @Override
            public void finished() {
                playing.remove(over.id());
                over.completed();
            }
        });
    }
}
