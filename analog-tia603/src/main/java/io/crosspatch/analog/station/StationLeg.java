package io.crosspatch.analog.station;

import io.crosspatch.analog.fleet.Fleet;
import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.OutgoingOver;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.core.voice.VoicePath;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A leg that talks through a station. Methods that the station calls run on its thread, and pass their news to the
 * patch's; all else runs on the patch's.
 */
abstract sealed class StationLeg implements Attachment, LegAdapter permits ChannelLeg, SelectiveLeg {
    final Station station;
    final Fleet fleet;
    final LegId id;
    final PatchPort patch;

    /** Whether the patch takes the leg to be in its call. */
    boolean joined;

    private boolean closed;
    private @Nullable IncomingOver incoming;
    private @Nullable Speech outgoing;

    StationLeg(Station station, String address, PatchPort patch) {
        this.station = station;
        this.fleet = station.settings.fleet();
        this.id = new LegId(station.settings.id(), address);
        this.patch = patch;
    }

    /** The station calls it whenever its status changes. */
    abstract void stationIs(Status status, boolean connected);

    /** Takes every command that is not about an over. */
    abstract void command(Command.ToLeg command);

    /** Gives whether an over from the station may enter the patch now, and who is taken to be talking if nobody said. */
    abstract Optional<Claim> admit(@Nullable String talker);

    /** Whether an ordinary over waits for a radio that is talking, of whom this leg's patch may know nothing. */
    abstract boolean yields(Command.Transmit order);

    @Override
    public final void execute(Command.ToLeg command) {
        Speech speech = outgoing;
        if (command instanceof Command.Transmit order) {
            stopTransmitting();
            outgoing = joined ? new Speech(order) : null;
        } else if (command instanceof Command.StopTransmit) {
            stopTransmitting();
        } else if (command instanceof Command.Rename renamed && speech != null) {
            station.post(() -> speech.transmission.talker = renamed.name());
        } else if (command instanceof Command.Revoke revoked
                && (revoked.cause() == Cause.TALKED_TOO_LONG || revoked.cause() == Cause.CUT_OFF)) {
            station.post(station::carrierStuck);
        } else if (!(command instanceof Command.ToTalker)) {
            command(command);
        }
        if (speech != null
                && command instanceof Command.Declare state
                && state.claim().urgency().isDistress()) {
            station.post(() -> station.transmitter().promote(speech.transmission));
        }
    }

    @Override
    public void close() {
        closed = true;
        stopTransmitting();
    }

    final void began(@Nullable String talker) {
        toPatch(() -> admit(talker).ifPresent(claim -> {
            IncomingOver over = new IncomingOver(patch, id, Codec.LINEAR, claim);
            incoming = over;
            over.announceTalking();
        }));
    }

    final void heard(short[] samples) {
        VoiceFrame frame = LinearFrames.of(samples);
        toOver(over -> over.frame(frame));
    }

    final void named(String talker) {
        toOver(over -> over.update(claimOf(talker, Urgency.NORMAL)));
    }

    final void ended(String reason) {
        toOver(over -> {
            incoming = null;
            over.end(reason);
        });
    }

    final Claim claimOf(@Nullable String talker, Urgency urgency) {
        return Claim.heard(talker == null ? null : fleet.identity(talker), urgency);
    }

    final void toPatch(Runnable task) {
        patch.scheduler().execute(() -> {
            if (!closed) {
                task.run();
            }
        });
    }

    final void signal(Announcement announcement) {
        station.post(() -> station.transmitter().signal(announcement));
    }

    final void withdraw(Announcement announcement) {
        station.post(() -> station.transmitter().withdraw(announcement));
    }

    /** The leg is out of its call, and has nothing more to send. */
    final void leave() {
        joined = false;
        stopTransmitting();
    }

    private void toOver(Consumer<IncomingOver> action) {
        toPatch(() -> {
            if (incoming != null) {
                action.accept(incoming);
            }
        });
    }

    private void stopTransmitting() {
        Speech speech = outgoing;
        outgoing = null;
        if (speech != null) {
            speech.over.abandon();
            station.post(() -> station.transmitter().stop(speech.transmission));
        }
    }

    /** One over on its way out. */
    private final class Speech implements Transmission.Listener, VoicePath.Listener {
        final OutgoingOver over;
        final Transmission transmission;

        Speech(Command.Transmit order) {
            Talker talker = order.claim().talker();
            User user = talker.user();
            String alias = user != null ? user.alias() : Objects.toString(talker.identity(), "");
            this.over = new OutgoingOver(patch, order);
            boolean urgent = order.claim().urgency().isDistress();
            this.transmission = new Transmission(order.name(), alias, urgent, !urgent && yields(order), this);
            station.post(() -> station.transmitter().add(transmission));
        }

        @Override
        public void ready() {
            ifCurrent(() -> over.play(this));
        }

        @Override
        public void sent() {
            ifCurrent(() -> {
                outgoing = null;
                over.completed();
            });
        }

        @Override
        public void failed(String reason, boolean worthRetrying) {
            ifCurrent(() -> {
                outgoing = null;
                over.refused(reason, worthRetrying);
            });
        }

        @Override
        public VoiceFormat format() {
            return VoiceFormat.LINEAR;
        }

        /** The transmitter fills gaps itself, and sooner. */
        @Override
        public boolean needsUnbrokenStream() {
            return false;
        }

        @Override
        public void frame(VoiceFrame frame) {
            short[] samples = new short[LinearFrames.SAMPLES];
            LinearFrames.read(frame, samples);
            station.post(() -> station.transmitter().speech(transmission, samples));
        }

        @Override
        public void finished() {
            station.post(() -> station.transmitter().finish(transmission));
        }

        private void ifCurrent(Runnable task) {
            toPatch(() -> {
                if (equals(outgoing)) {
                    task.run();
                }
            });
        }
    }
}
