package io.crosspatch.tetra.brew;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.tetra.config.TetraNames;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.tetra.wire.brew.BrewMessage;
import org.jspecify.annotations.Nullable;

/** One radio, in a private call or a regroup. It has at most one call, and may be called again. */
final class BrewRadioLeg implements Attachment, LegAdapter {
    private final BrewLeg leg;

    /** Null if it has no ISSI on this network. */
    private final @Nullable Tsi radio;

    private @Nullable BrewCall call;
    private volatile boolean closed;

    /** Adds itself to the patch. Whoever made the call, it is the radio's base station that lets it talk. */
    BrewRadioLeg(BrewLeg leg, @Nullable Identity user) {
        this.leg = leg;
        this.radio = TetraNames.tsi(user)
                .filter(id -> id.mni().equals(leg.settings.system().network()))
                .orElse(null);
        leg.patch.addLeg(
                LegSpec.ofUser(leg.id, LegSpec.Arbiter.REMOTE, user)
                        .speaking(Codec.TETRA)
                        .with(Trait.LEAVES_AT_HANG_TIME, Trait.INTERRUPTIBLE),
                this);
    }

    /** Takes the radio's own call, which the patch settles with {@link Command.Answer}. */
    void take(BrewMessage.Setup setup, Claim caller) {
        call = BrewCall.take(leg, setup);
        leg.patch.publish(new Event.CallRequested(leg.id, caller));
    }

    @Override
    public void execute(Command.ToLeg command) {
        boolean wasEmergency = leg.isInEmergency();
        leg.note(command);
        if (command instanceof Command.Join join) {
            dial(join);
        } else if (command instanceof Command.Leave) {
            hangUp();
        } else if (command instanceof Command.Declare state && !wasEmergency && leg.isInEmergency()) {
            warn(leg.settings.system().party(state.name()));
        } else if (call != null) {
            call.execute(command);
        }
    }

    @Override
    public Status status() {
        return closed ? Status.down("the radio has left its patch") : leg.link.status();
    }

    @Override
    public void close() {
        closed = true;
        hangUp();
    }

    private void dial(Command.Join join) {
        hangUp();
        if (radio == null) {
            leg.patch.publish(new Event.JoinFailed(
                    leg.id,
                    "Brew reaches only radios of network "
                            + leg.settings.system().network(),
                    Failure.UNKNOWN_USER));
        } else if (!closed) {
            call = BrewCall.place(
                    leg,
                    new BrewMessage.Circuit(
                            leg.ssiOf(join.name()),
                            radio.ssi(),
                            leg.priorityOf(join.claim()),
                            true,
                            join.terms().duplex() != Terms.Duplex.NO,
                            join.terms().commencement() == Terms.Commencement.MANUAL));
        }
    }

    private void hangUp() {
        if (call != null) {
            call.release(Reason.USER_ENDED);
        }
    }

    /** A call that is up cannot be made an emergency, and a new one would ring. So the radio gets the status. */
    private void warn(Tsi initiator) {
        if (radio != null && call != null && call.isConnected() && !initiator.equals(radio)) {
            leg.link
                    .shortData(leg.patch.scheduler())
                    .send(
                            initiator,
                            radio,
                            ShortData.Status.EMERGENCY,
                            failure -> failure.ifPresent(why -> leg.patch.publish(
                                    new Event.Remark(leg.id, "has not been told of the emergency: " + why, true))));
        }
    }
}
