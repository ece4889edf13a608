package io.crosspatch.mcptt.sip;

import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.mcptt.config.ServerSettings;
import io.crosspatch.mcptt.floor.Agreement;
import io.crosspatch.mcptt.floor.Bearer;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.sdp.Origin;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.security.SecureSession;
import io.crosspatch.transport.sip.Body;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A session's audio port and floor control port, and the SDP by which their use and protection are agreed. */
final class SessionMedia {
    private final LegContext context;
    private final Session.Owner owner;
    private final Supplier<Urgency> kind;
    private final MediaSocket audio;
    private final @Nullable MediaSocket floor;
    private final SecureSession secure;
    private final Origin origin = new Origin();
    private Negotiation negotiation;
    private Sdp ours;
    private @Nullable Bearer bearer;
    private boolean hasHadAudio;

    SessionMedia(LegContext context, Session.Owner owner, boolean floorControl, Supplier<Urgency> kind)
            throws IOException {
        ServerSettings settings = context.settings();
        this.context = context;
        this.owner = owner;
        this.kind = kind;
        this.audio = context.thread().openMedia(settings.peer(), this::receiveAudio);
        try {
            this.floor = floorControl
                    ? context.thread().openMedia(settings.peer(), datagram -> bearer().receiveFloor(datagram))
                    : null;
        } catch (IOException e) {
            audio.close();
            throw e;
        }
        this.secure = settings.srtp()
                .open(context.thread(), settings.peer(), sockets().toArray(MediaSocket[]::new));
        sockets().forEach(MediaSocket::hold);
        this.negotiation = new Negotiation(
                Codecs.of(settings.amrWb(), context.lmr()),
                settings.priorities().preemptive(),
                audio.local(),
                floor == null ? null : floor.local());
        this.ours = negotiation.offer();
    }

    /** Our present offer or answer. */
    Body sdp() {
        return origin.describe(secure.describe(ours));
    }

    boolean hasFloorControl() {
        return floor != null;
    }

    /** The sockets hold their packets until there is one. */
    Bearer bearer() {
        return Objects.requireNonNull(bearer);
    }

    void takeOffer(Body body) throws MismatchException {
        adopt(negotiation.takeOffer(
                unprotected(body, false), bearer == null && context.route().controlling()));
    }

    /** The answer to a later offer, which repeats our SDP, can only move the peer's ports. */
    void takeAnswer(Body body) throws MismatchException {
        Negotiation.Result result = negotiation.takeAnswer(unprotected(body, true));
        if (bearer == null) {
            adopt(result);
        } else {
            pointAt(result);
        }
    }

    /** Lets in what has been held. */
    void release() {
        context.alarms().clear(context.id());
        reportCodec();
        sockets().forEach(MediaSocket::release);
    }

    /** Voice first, so that an over's last words come ahead of its release. */
    void catchUp() {
        audio.catchUp();
        if (floor != null) {
            floor.catchUp();
        }
    }

    void close() {
        if (bearer != null) {
            bearer.close();
        }
        sockets().forEach(MediaSocket::close);
    }

    /** Counts the fault, and shows it in the leg's status if it leaves the leg without voice for want of protection. */
    void report(String what, MismatchException mismatch) {
        Fault fault = switch (mismatch.kind()) {
            case UNUSABLE, NO_FLOOR_CONTROL -> Fault.MALFORMED_BODY;
            case NOT_SEALED -> Fault.CLEAR_VOICE;
            case SEALED, SEALED_OTHERWISE -> Fault.ENCRYPTED_VOICE;
            // The secure session has counted it.
            case UNPROTECTED -> null;
        };
        if (fault != null) {
            context.thread().faults().report(fault, what + " for " + context.id() + ": " + mismatch.getMessage());
        }
        if (fault != Fault.MALFORMED_BODY && bearer == null) {
            context.alarms().raise(context.id(), mismatch.getMessage());
        }
    }

    private Sdp unprotected(Body body, boolean isAnswer) throws MismatchException {
        Sdp sdp;
        try {
            sdp = Sdp.in(body);
        } catch (MalformedException e) {
            throw new MismatchException(MismatchException.Kind.UNUSABLE, e.getMessage());
        }
        try {
            // One without audio has no keys to take, and negotiation will refuse it.
            return sdp.first("audio").isEmpty() ? sdp : isAnswer ? secure.takeAnswer(sdp) : secure.takeOffer(sdp);
        } catch (MalformedException e) {
            throw new MismatchException(MismatchException.Kind.UNPROTECTED, e.getMessage());
        }
    }

    private void adopt(Negotiation.Result result) throws MismatchException {
        pointAt(result);
        ours = result.ours();
        negotiation = result.next();
        Agreement agreement = new Agreement(
                result.audio(),
                result.floor(),
                negotiation.preemptive(),
                context.settings().srtp().keepsSsrc());
        if (bearer != null) {
            bearer.renegotiated(agreement);
            reportCodec();
            return;
        }
        FloorMessage.Source role = context.route().controlling()
                ? FloorMessage.Source.CONTROLLING_FUNCTION
                : FloorMessage.Source.PARTICIPANT;
        bearer = new Bearer(context.thread(), role, agreement, kind, audio::send, this::sendFloor, owner);
    }

    private void reportCodec() {
        if (bearer != null && context.lmr() != null) {
            Codec agreed = bearer.agreement().audio().format().codec();
            context.patch().publish(new Event.CodecAgreed(context.id(), agreed));
        }
    }

    private void pointAt(Negotiation.Result result) throws MismatchException {
        try {
            audio.sendTo(result.peerAudio());
            if (floor != null && result.peerFloor() != null) {
                floor.sendTo(result.peerFloor());
            }
        } catch (MalformedException e) {
            throw new MismatchException(MismatchException.Kind.UNUSABLE, e.getMessage());
        }
    }

    /**
     * A server greets a new participant with Floor Idle, and may name a talker right after. If both still wait in the
     * socket, they go ahead of the first voice, or that Floor Idle would end its over.
     */
    private void receiveAudio(byte[] datagram) throws MalformedException {
        if (!hasHadAudio && floor != null && !context.route().controlling()) {
            floor.catchUp();
        }
        hasHadAudio = true;
        bearer().receiveAudio(datagram);
    }

    private void sendFloor(byte[] datagram) {
        Objects.requireNonNull(floor).send(datagram);
    }

    /** Floor control first, so that a talker's name comes ahead of its voice. */
    private List<MediaSocket> sockets() {
        return floor == null ? List.of(audio) : List.of(floor, audio);
    }
}
