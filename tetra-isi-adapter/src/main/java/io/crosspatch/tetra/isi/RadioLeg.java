package io.crosspatch.tetra.isi;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.tetra.config.TetraNames;
import io.crosspatch.tetra.wire.IndividualPdu;
import io.crosspatch.tetra.wire.IsiSession;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.MalformedException;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One radio or console, in a private call or a regroup. It has at most one call, and may be called again. */
final class RadioLeg implements Attachment, LegAdapter {
    private final LegContext leg;
    private final @Nullable Tsi radio;
    private @Nullable IndividualCall call;
    private Command.@Nullable Join order;
    private volatile boolean closed;

    /** Adds itself to the patch. The radio is null if its name is no TETRA identity. */
    RadioLeg(LegContext leg, @Nullable Tsi radio, boolean isCaller) {
        this.leg = leg;
        this.radio = radio;
        leg.patch.addLeg(
                LegSpec.ofUser(
                                leg.id,
                                isCaller ? LegSpec.Arbiter.REMOTE : LegSpec.Arbiter.HOSTED,
                                radio == null ? null : TetraNames.identity(radio))
                        .speaking(Codec.TETRA)
                        .protectedBy(leg.protection())
                        .with(Trait.LEAVES_AT_HANG_TIME)
                        .withIf(!isCaller, Trait.REVOCABLE)
                        .withIf(leg.link.settings().privateOverride(), Trait.INTERRUPTIBLE),
                this);
    }

    /** Takes the radio's own call. */
    void offer(IsiSession.Offer offer, IndividualPdu.Setup setup, Claim caller) {
        Optional<Reason> objection = leg.objection(setup.service());
        if (objection.isPresent()) {
            refuse(offer, objection.get(), "it cannot be encrypted as it asked", Failure.ENCRYPTION_REFUSED);
            return;
        }
        try {
            IndividualCall taken = new IndividualCall(leg, setup.caller().id());
            call = taken;
            taken.offer(offer, caller);
        } catch (IOException e) {
            refuse(offer, Reason.CONGESTION, String.valueOf(e.getMessage()), Failure.NO_RESOURCES);
        } catch (MalformedException e) {
            refuse(offer, Reason.INCOMPATIBLE, "its offer is unusable: " + e.getMessage(), Failure.NO_COMMON_CODEC);
        }
    }

    @Override
    public void execute(Command.ToLeg command) {
        boolean wasEmergency = leg.isInEmergency();
        leg.note(command);
        if (command instanceof Command.Join join) {
            order = join;
            // The patch may be answering the news of a call that is only now closing.
            leg.thread.execute(this::dial);
        } else if (command instanceof Command.Leave) {
            leave();
        } else if (command instanceof Command.Declare state && !wasEmergency && leg.isInEmergency()) {
            warn(leg.system.party(state.name()));
        } else if (call != null) {
            call.execute(command);
        }
    }

    @Override
    public Status status() {
        return closed
                ? Status.down("the radio has left its patch")
                : Status.up("the radio is called when it is needed");
    }

    @Override
    public void close() {
        closed = true;
        leave();
    }

    /** A call that is up cannot be made an emergency, and a new one would ring. So the radio gets the status. */
    private void warn(Tsi initiator) {
        if (radio != null && call != null && call.isConnected() && !initiator.equals(radio)) {
            leg.link
                    .shortData()
                    .send(
                            initiator,
                            radio,
                            ShortData.Status.EMERGENCY,
                            failure -> failure.ifPresent(
                                    why -> leg.remark("has not been told of the emergency: " + why, true)));
        }
    }

    private void leave() {
        order = null;
        if (call != null) {
            call.leave(Reason.USER_ENDED);
        }
    }

    private void dial() {
        Command.Join join = order;
        order = null;
        if (join == null || closed || (call != null && !call.isOver())) {
            return;
        }
        if (radio == null) {
            leg.publish(new Event.JoinFailed(leg.id, "that is no TETRA identity", Failure.UNKNOWN_USER));
            return;
        }
        try {
            IndividualCall dialled = new IndividualCall(leg, radio);
            call = dialled;
            dialled.dial(join);
        } catch (IOException e) {
            leg.publish(new Event.JoinFailed(leg.id, String.valueOf(e.getMessage()), Failure.NO_RESOURCES));
        }
    }

    private void refuse(IsiSession.Offer offer, Reason cause, String reason, Failure failure) {
        offer.refuse(new IndividualPdu.Disconnect(cause));
        leg.publish(new Event.JoinFailed(leg.id, reason, failure));
    }
}
