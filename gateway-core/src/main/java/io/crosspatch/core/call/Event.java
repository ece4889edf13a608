package io.crosspatch.core.call;

import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.voice.Codec;
import org.jspecify.annotations.Nullable;

/** Something that happened to a patch. Every reason is in the operator's words. */
public sealed interface Event {
    /** An event that a leg's adapter reports. */
    sealed interface FromLeg extends Event {
        LegId leg();
    }

    /** An event about an over that began on the reporting leg. */
    sealed interface FromOver extends FromLeg {
        OverId over();

        @Override
        default LegId leg() {
            return over().leg();
        }
    }

    /** An event that names a talker, whom the routes reconcile. */
    sealed interface Claiming extends FromLeg {
        Claim claim();

        Claiming with(Claim reconciled);
    }

    record LegAdded(LegSpec spec) implements FromLeg {
        @Override
        public LegId leg() {
            return spec.id();
        }
    }

    record LegRemoved(LegId leg, String reason) implements FromLeg {}

    /** Whatever kept the leg out of calls has cleared, so a patch that needs it should try again now. */
    record LegReady(LegId leg) implements FromLeg {}

    /**
     * The peer is setting up a call. A user's leg waits for {@link Command.Answer}. A group's accepts by itself,
     * unless the patch refuses in the same turn.
     */
    record CallRequested(LegId leg, Claim claim, boolean confirmed) implements Claiming {
        public CallRequested(LegId leg, Claim claim) {
            this(leg, claim, false);
        }

        @Override
        public Claiming with(Claim reconciled) {
            return new CallRequested(leg, reconciled, confirmed);
        }
    }

    /** The leg's voice is in this codec from now on, whatever its spec said. No command follows in the same turn. */
    record CodecAgreed(LegId leg, Codec codec) implements FromLeg {}

    /** The called user is being alerted. */
    record Ringing(LegId leg) implements FromLeg {}

    /**
     * The leg can carry voice.
     *
     * @param reference what identifies the call in the peer's own logs
     * @param duplex whether a private call was agreed to be full duplex
     */
    record LegJoined(LegId leg, String reference, boolean duplex) implements FromLeg {
        public LegJoined(LegId leg, String reference) {
            this(leg, reference, false);
        }
    }

    /** A set-up failed, or the leg's own caller gave up. */
    record JoinFailed(LegId leg, String reason, Failure failure) implements FromLeg {
        /** Declined means that a person said no, rather than that something failed. */
        public JoinFailed(LegId leg, String reason, boolean declined) {
            this(leg, reason, declined ? Failure.DECLINED : Failure.UNREACHABLE);
        }
    }

    /** Also ends the leg's own overs and whatever it was transmitting. */
    record LegLeft(LegId leg, String reason, boolean declined) implements FromLeg {}

    /** Someone on a hosted leg asks to talk, and waits for the answer. */
    record FloorRequested(OverId over, Claim claim, boolean canQueue) implements FromOver, Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new FloorRequested(over, reconciled, canQueue);
        }
    }

    /**
     * Someone is talking already: a remote leg granted the floor, a peer did not wait to be told, or the call is full
     * duplex.
     *
     * @param losing as in {@link OverMarked}
     */
    record TalkerStarted(OverId over, Claim claim, boolean losing) implements FromOver, Claiming {
        public TalkerStarted(OverId over, Claim claim) {
            this(over, claim, false);
        }

        @Override
        public Claiming with(Claim reconciled) {
            return new TalkerStarted(over, reconciled, losing);
        }
    }

    /** The talker's name, or the over's urgency, arrived after its start. */
    record TalkerIdentified(OverId over, Claim claim) implements FromOver, Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new TalkerIdentified(over, reconciled);
        }
    }

    /** The leg's own arbiter marks the over as losing, or no longer. That counts only beside an unmarked over. */
    record OverMarked(OverId over, boolean losing) implements FromOver {}

    /** The talker let go, withdrew a request, or vanished. */
    record OverEnded(OverId over, String reason) implements FromOver {}

    /** The leg has its floor, and voice is going out. */
    record TransmitStarted(LegId leg, OverId over, boolean fromStart) implements FromLeg {}

    /** The leg's arbiter denied its floor, took it away, or never answered. */
    record TransmitRefused(LegId leg, OverId over, String reason, boolean worthRetrying) implements FromLeg {}

    /** The last frame has gone out, and the leg has unkeyed. */
    record TransmitEnded(LegId leg, OverId over) implements FromLeg {}

    /**
     * Someone declares an emergency or imminent peril, as the claim's urgency says. A call or an over that is marked as
     * one has the same effect on a patch that is not yet in that state; only this adds a further initiator. An unknown
     * initiator is taken to be the leg's next talker whose over is so marked.
     */
    record EmergencyDeclared(LegId leg, Claim claim) implements Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new EmergencyDeclared(leg, reconciled);
        }
    }

    /** Someone asks to end the state that the claim's urgency names. {@link Command.Declare} follows if it has ended. */
    record EmergencyCancelled(LegId leg, Claim claim) implements Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new EmergencyCancelled(leg, reconciled);
        }
    }

    /** A user calls for help, with or without a call. It is never refused. */
    record AlertRaised(LegId leg, Claim claim, @Nullable Location location) implements Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new AlertRaised(leg, reconciled, location);
        }
    }

    /** The claim's talker asks to end the originator's alert. {@link Command.AlertStands} follows if they may not. */
    record AlertCancelled(LegId leg, Claim claim, Talker originator) implements Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new AlertCancelled(leg, reconciled, originator);
        }
    }

    /** Something for the log, which the patch files under its current call. */
    record Remark(LegId leg, String text, boolean trouble) implements FromLeg {}

    /** A dispatcher ends one over, at a console or on the regroup to which the leg leads. */
    record CutOff(LegId leg, long serial) implements FromLeg {}

    /** A call for help that stood when the gateway stopped. The leg need not be there yet. */
    record DistressRestored(
            LegId leg,
            Claim claim,
            Notice.Distress.Kind kind,
            @Nullable Location location,
            boolean implied) implements Claiming {
        @Override
        public Claiming with(Claim reconciled) {
            return new DistressRestored(leg, reconciled, kind, location, implied);
        }
    }

    /** An operator ends the call, and every over in it. An emergency still stands. */
    record HangUp() implements Event {}

    /** An operator ends one person's emergency and alert. */
    record StandDown(Talker initiator, String operator) implements Event {}

    /** An operator ends every emergency and alert on the patch. */
    record AllClear(String operator) implements Event {}

    /** Something for the records alone. */
    record Noted(LegId leg, Notice.Detail detail) implements FromLeg {}

    /** The patch is a regroup, whose ties are about to be cut. */
    record Dissolving() implements Event {}

    /** The patch's deadline has come, or its call has lost its place to a higher one. */
    record Tick() implements Event {}

    /** Release everything, and accept nothing more. */
    record Shutdown(Cause cause) implements Event {
        public Shutdown() {
            this(Cause.SHUTDOWN);
        }
    }
}
