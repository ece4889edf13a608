package io.crosspatch.p25.sip;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.p25.config.Talkgroup;
import io.crosspatch.p25.ptt.LeftOverMarks;
import io.crosspatch.p25.wire.IssiWarning;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One talkgroup on one RFSS: its registration, and at most one call, whichever side starts it. */
final class TalkgroupLeg implements Attachment, LegAdapter, GroupCall.Owner {
    /** How long the INVITE that beat ours is awaited. */
    private static final long WINNER_WAIT_MS = 1_000;

    /** Time for a home to release an emergency call that we were the last to leave. */
    private static final long REJOIN_MS = 500;

    private static final Claim NOBODY = Claim.heard(null, Urgency.NORMAL);

    private final LegContext leg;
    private final Talkgroup group;
    private final Consumer<TalkgroupLeg> onGone;
    private final Registration registration;
    private final Timer pause;
    private @Nullable GroupCall call;

    /** The call that is wanted, if one is. */
    private Command.@Nullable Join order;

    private boolean mayRegisterAndRetry;
    private LeftOverMarks leftOver = LeftOverMarks.NONE;
    private boolean closed;

    TalkgroupLeg(LegContext leg, Talkgroup group, Consumer<TalkgroupLeg> onGone) {
        this.leg = leg;
        this.group = group;
        this.onGone = onGone;
        this.registration =
                group.home().hosted() ? new HomeRegistration(leg, group) : new ServingRegistration(leg, group.id());
        this.pause = new Timer(leg.thread());
    }

    LegSpec spec() {
        LegSpec.Arbiter arbiter = group.home().hosted() ? LegSpec.Arbiter.HOSTED : LegSpec.Arbiter.REMOTE;
        return LegSpec.ofGroup(leg.id(), arbiter)
                .speaking(Codec.IMBE)
                .protectedBy(leg.guard().protection())
                .withIf(group.home().leavesAtHangTime(), Trait.LEAVES_AT_HANG_TIME);
    }

    /** Safe on any thread. */
    void renewRegistration() {
        leg.thread().execute(() -> {
            if (!closed) {
                registration.renew();
                verifyCall();
            }
        });
    }

    /** Takes an INVITE or a REGISTER. Safe on any thread. */
    void receive(IncomingRequest incoming) {
        leg.thread().execute(() -> {
            try {
                if (closed) {
                    incoming.respond(leg.messages().response(503));
                } else if (incoming.request().method().equals("INVITE")) {
                    onInvite(incoming);
                } else {
                    registration.receive(incoming);
                    verifyCall();
                }
            } catch (MalformedException e) {
                incoming.refuse(leg.messages().response(400), Fault.MALFORMED_BODY, e.getMessage());
            }
        });
    }

    @Override
    public void execute(Command.ToLeg command) {
        leg.note(command);
        if (command instanceof Command.Join join) {
            want(join);
        } else if (command instanceof Command.Leave) {
            leave("the call ended");
        } else if (call != null) {
            call.execute(command);
        }
    }

    @Override
    public Status status() {
        return leg.guard().status(registration.status());
    }

    @Override
    public void close() {
        stop(true);
        onGone.accept(this);
    }

    /** It stays known, to answer 503 and not "no such group". */
    @Override
    public void closeForNow() {
        stop(false);
    }

    @Override
    public void refused(SipResponse failure) {
        String reason = IssiMessages.explain(failure);
        IssiWarning warning = IssiMessages.warning(failure).orElse(null);
        // Homes differ in which of these they send to an RFSS that they have forgotten.
        boolean forgotten = warning == IssiWarning.GROUP_NOT_REGISTERED || warning == IssiWarning.GROUP_UNKNOWN;
        if (warning == IssiWarning.COLLIDING_CALL || failure.status() == 491) {
            pause.start(WINNER_WAIT_MS, () -> fail(reason));
        } else if (forgotten && mayRegisterAndRetry && registration instanceof ServingRegistration serving) {
            mayRegisterAndRetry = false;
            leg.peer().pacer().hurry();
            serving.renew(response -> dial());
        } else {
            fail(reason);
        }
    }

    /** A home does not invite us again to a call that we have left, and its call may be going on, so we go back. */
    @Override
    public void leftToCancel(LeftOverMarks marks) {
        if (!group.home().hosted()) {
            leftOver = marks;
            pause.start(REJOIN_MS, () -> want(new Command.Join(leg.id(), NOBODY, null)));
        }
    }

    private void stop(boolean forGood) {
        if (!closed) {
            closed = true;
            leave("the talkgroup has left its patch");
            registration.close(forGood);
        }
    }

    private void want(Command.Join join) {
        pause.stop();
        order = join;
        mayRegisterAndRetry = true;
        // The patch may be answering the news of a call that is only now closing.
        leg.thread().execute(this::dial);
    }

    /** An RFSS that has restarted has no call, and our voice would go nowhere until its heartbeats were missed. */
    private void verifyCall() {
        if (call != null) {
            call.verify();
        }
    }

    private void leave(String reason) {
        order = null;
        pause.stop();
        if (call != null) {
            call.close(reason);
        }
    }

    private void dial() {
        Command.Join join = order;
        if (join == null || (call != null && !call.isOver())) {
            return;
        }
        Optional<String> obstacle = registration instanceof HomeRegistration home && home.hasDeclined()
                ? Optional.of(home.status().detail())
                : leg.guard().checkKey();
        if (obstacle.isPresent()) {
            fail(obstacle.get());
            return;
        }
        try {
            GroupCall dialled = new GroupCall(leg, group, this);
            call = dialled;
            dialled.dial(join.claim(), join.terms(), leftOver);
            leftOver = LeftOverMarks.NONE;
        } catch (IOException e) {
            fail(String.valueOf(e.getMessage()));
        }
    }

    private void onInvite(IncomingRequest incoming) throws MalformedException {
        SipRequest invite = incoming.request();
        GroupCall earlier = call;
        Optional<SipResponse> objection =
                leg.objection(IssiMessages.issiBody(invite).call());
        if (objection.isPresent()) {
            incoming.respond(objection.get());
            passOnEmergency(invite);
        } else if (earlier != null && earlier.beats(invite)) {
            incoming.respond(leg.messages().refusal(IssiWarning.COLLIDING_CALL));
            passOnEmergency(invite);
        } else {
            prepare(incoming)
                    .ifPresentOrElse(
                            accepted -> {
                                pause.stop();
                                if (earlier != null) {
                                    earlier.giveWay();
                                }
                                call = accepted;
                                accepted.accept(incoming);
                                if (registration instanceof HomeRegistration home) {
                                    home.implyFromCall();
                                }
                            },
                            () -> passOnEmergency(invite));
        }
    }

    /** The call is refused, but a call for help never is. */
    private void passOnEmergency(SipRequest invite) {
        Claim caller = IssiMessages.claim(invite, UnitId.UNKNOWN);
        if (caller.urgency().isDistress()) {
            leg.patch().publish(new Event.EmergencyDeclared(leg.id(), caller));
        }
    }

    private Optional<GroupCall> prepare(IncomingRequest incoming) {
        GroupCall fresh;
        try {
            fresh = new GroupCall(leg, group, this);
        } catch (IOException e) {
            incoming.respond(leg.messages().refusal(IssiWarning.NO_RTP_RESOURCE));
            return Optional.empty();
        }
        try {
            fresh.negotiate(incoming.request());
            return Optional.of(fresh);
        } catch (MalformedException e) {
            fresh.close("the offer was refused");
            incoming.refuse(leg.messages().response(488), Fault.MALFORMED_BODY, e.getMessage());
            return Optional.empty();
        }
    }

    private void fail(String reason) {
        order = null;
        leg.patch().publish(new Event.JoinFailed(leg.id(), reason, false));
    }
}
