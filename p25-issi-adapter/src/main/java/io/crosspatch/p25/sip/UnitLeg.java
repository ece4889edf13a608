package io.crosspatch.p25.sip;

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
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.wire.IssiRole;
import io.crosspatch.p25.wire.IssiWarning;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.transport.sip.IncomingRequest;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One radio or console, in a private call or a regroup. It has at most one call, and may be called again. */
final class UnitLeg implements Attachment, LegAdapter {
    private final LegContext leg;
    private final UnitId radio;
    private @Nullable UnitCall call;

    /** The call that is wanted, if one is. */
    private Command.@Nullable Join order;

    private volatile boolean closed;

    /** Adds itself to the patch. The role is the gateway's in the first call. */
    UnitLeg(LegContext leg, UnitId radio, IssiRole role) {
        this.leg = leg;
        this.radio = radio;
        LegSpec.Arbiter arbiter = role.isMaster() ? LegSpec.Arbiter.HOSTED : LegSpec.Arbiter.REMOTE;
        leg.patch()
                .addLeg(
                        LegSpec.ofUser(leg.id(), arbiter, P25Names.identity(radio))
                                .speaking(Codec.IMBE)
                                .protectedBy(leg.guard().protection())
                                .with(Trait.LEAVES_AT_HANG_TIME)
                                .withIf(leg.settings().privateOverride(), Trait.INTERRUPTIBLE),
                        this);
    }

    /** Takes the radio's own call. */
    void offer(IncomingRequest invite, UnitId called, Claim caller) {
        Optional<String> noKey = leg.guard().checkKey();
        if (noKey.isPresent()) {
            invite.respond(leg.messages().refusal(Failure.ENCRYPTION_REFUSED));
            fail(noKey.get(), Failure.ENCRYPTION_REFUSED);
            return;
        }
        open(IssiRole.CALLED_HOME)
                .ifPresentOrElse(
                        opened -> opened.offer(invite, called, caller),
                        () -> invite.respond(leg.messages().refusal(IssiWarning.NO_RTP_RESOURCE)));
    }

    @Override
    public void execute(Command.ToLeg command) {
        leg.note(command);
        if (command instanceof Command.Join join) {
            order = join;
            // The patch may be answering the news of a call that is only now closing.
            leg.thread().execute(this::dial);
        } else if (command instanceof Command.Leave) {
            leave("the call ended");
        } else if (call != null) {
            call.execute(command);
        }
    }

    @Override
    public Status status() {
        return closed
                ? Status.down("the radio has left its patch")
                : leg.guard().status(Status.up("the radio is called when it is needed"));
    }

    @Override
    public void close() {
        closed = true;
        leave("the radio has left its patch");
    }

    private void leave(String reason) {
        order = null;
        if (call != null) {
            call.close(reason);
        }
    }

    private void dial() {
        Command.Join join = order;
        order = null;
        if (join == null || closed || (call != null && !call.isOver())) {
            return;
        }
        UnitId calling = P25Names.unit(join.name());
        if (!radio.isKnown()) {
            fail("that is no P25 unit ID", Failure.UNKNOWN_USER);
        } else if (!calling.isKnown()) {
            fail(
                    "the caller has no P25 unit ID; give them one in the roster, or give the system a 'unit-pool'",
                    Failure.NOT_PERMITTED);
        } else {
            leg.guard()
                    .checkKey()
                    .ifPresentOrElse(
                            noKey -> fail(noKey, Failure.ENCRYPTION_REFUSED),
                            () -> open(IssiRole.CALLING_HOME).ifPresent(opened -> opened.dial(calling, join)));
        }
    }

    /** If there is no port for the call, the patch is told. */
    private Optional<UnitCall> open(IssiRole role) {
        try {
            UnitCall opened = new UnitCall(leg, radio, role);
            call = opened;
            return Optional.of(opened);
        } catch (IOException e) {
            fail(String.valueOf(e.getMessage()), Failure.NO_RESOURCES);
            return Optional.empty();
        }
    }

    private void fail(String reason, Failure failure) {
        leg.patch().publish(new Event.JoinFailed(leg.id(), reason, failure));
    }
}
