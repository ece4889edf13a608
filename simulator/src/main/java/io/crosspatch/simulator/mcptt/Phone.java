package io.crosspatch.simulator.mcptt;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AnswerMode;
import io.crosspatch.mcptt.wire.FloorIndicator;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.mcptt.wire.ResourceList;
import io.crosspatch.simulator.Attempt;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One user of the simulated server in private calls, hosted at either end. It rings for a manual answer until it is told
 * what to do, takes any other call at once, and is busy in a call.
 */
public final class Phone extends McpttLine {
    /** An INVITE from the gateway. */
    public record Invitation(String caller, PrivateCall terms, SipRequest request) {}

    private final McpttSip controlling;
    private final McpttSip participating;
    private final String user;
    private final List<Invitation> invitations = new CopyOnWriteArrayList<>();
    private volatile boolean answersByHand;
    private volatile @Nullable Boolean neededFloorControl;
    private volatile boolean ringing;
    private @Nullable FloorRole floor;
    private String farUser = "";
    private boolean emergency;

    Phone(McpttSip controlling, McpttSip participating, String user) {
        super(controlling.site(), user);
        this.controlling = controlling;
        this.participating = participating;
        this.user = user;
    }

    /** Sends the INVITE and returns. {@link #hangUp} cancels it. */
    public Attempt call(String callee, PrivateCall terms) {
        return site.get(() -> place(callee, terms));
    }

    /** Talks in a call that is up or being set up. */
    public Talk talk(List<VoiceFrame> frames) {
        return talk(user, frames);
    }

    public Talk talk(List<VoiceFrame> frames, Manner manner) {
        return talk(user, frames, manner);
    }

    /** Rings for every call but a forced one. */
    public Phone answerByHand() {
        answersByHand = true;
        return this;
    }

    /** Refuses a call without floor control with warning 181, or if false one with it with 182. */
    public Phone needFloorControl(boolean needed) {
        neededFloorControl = needed;
        return this;
    }

    /** Refuses each call at once with this warning. {@code conduct().refuseCalls(0)} undoes it. */
    public Phone refuseCalls(McpttWarning why) {
        conduct().refuseCalls(participating.refusal(why));
        return this;
    }

    public List<Invitation> invitations() {
        return List.copyOf(invitations);
    }

    /** Waits for the gateway's n-th INVITE, counted from 1. */
    public Invitation awaitInvitation(int number) {
        Waits.until("INVITE number " + number + " to " + user, () -> invitations.size() >= number);
        return invitations.get(number - 1);
    }

    public boolean isRinging() {
        return ringing;
    }

    public void awaitRinging() {
        Waits.until(user + " to ring", this::isRinging);
    }

    /** Waits until it neither rings, nor calls, nor is in a call. */
    public void awaitIdle() {
        Waits.until(user + " to be idle", sessions::isEmpty);
    }

    /** Waits until it rings, and answers. */
    public void accept() {
        awaitRinging();
        site.run(() -> sessions.forEach(McpttSession::pickUp));
    }

    /** Waits until it rings, and answers 480 with warning 110. */
    public void decline() {
        refuse(participating.refusal(McpttWarning.DECLINED));
    }

    /** Waits until it rings, and answers with any failure, such as 408 for no answer. */
    public void refuse(SipResponse failure) {
        awaitRinging();
        site.run(() -> sessions.forEach(session -> session.refuse(failure)));
    }

    @Override
    protected void discardLogs() {
        super.discardLogs();
        invitations.clear();
    }

    @Override
    protected void begin() {}

    @Override
    protected void forget() {
        endCall();
    }

    @Override
    protected void dial(@Nullable String caller, Manner manner, @Nullable Transmission<String> first) {
        if (sessions.isEmpty()) {
            callEnded(user + " is in no call");
        }
    }

    @Override
    FloorRole floor() {
        return Objects.requireNonNull(floor);
    }

    @Override
    FloorIndicator indicator() {
        return emergency ? FloorIndicator.of(FloorIndicator.Flag.EMERGENCY) : FloorIndicator.NORMAL;
    }

    @Override
    Optional<SipResponse> offered(McpttSession session, SipRequest request) {
        Boolean needed = neededFloorControl;
        if (needed == null || needed == session.media.floorControl) {
            return Optional.empty();
        }
        return Optional.of(session.sip.refusal(
                needed ? McpttWarning.FLOOR_CONTROL_REQUIRED : McpttWarning.FLOOR_CONTROL_NOT_WANTED));
    }

    @Override
    void informed(SipRequest request) throws MalformedException {
        McpttSip.infoOf(request);
    }

    @Override
    void up(McpttSession session) {
        ringing = false;
        if (!session.media.floorControl) {
            floor = new OpenFloor(session, this, farUser);
        } else if (session.sip.controlling()) {
            FloorServer server = new FloorServer(controlling, this);
            floor = server;
            server.joined(session);
        } else {
            floor = new FloorParticipant(session, this);
        }
        callStarted();
    }

    @Override
    void down(McpttSession session, String why) {
        ringing = false;
        if (floor != null) {
            floor.stop();
            floor = null;
        }
        callEnded(why);
        sessions.remove(session);
    }

    void invited(IncomingRequest incoming, McpttInfo info, String caller, boolean hostedOnGateway)
            throws MalformedException {
        McpttSip sip = hostedOnGateway ? participating : controlling;
        if (!sip.admit(incoming)) {
            return;
        }
        SipRequest invite = incoming.request();
        site.expect(
                invite.header("Answer-Mode").isEmpty()
                        || invite.header("Priv-Answer-Mode").isEmpty(),
                "an INVITE has both Answer-Mode and Priv-Answer-Mode");
        AnswerMode mode = AnswerMode.of(invite.headers()).orElse(null);
        PrivateCall terms = new PrivateCall(
                mode, McpttMedia.controlOf(Sdp.in(invite.body())).isPresent(), hostedOnGateway, info.isEmergency());
        invitations.add(new Invitation(caller, terms, invite));
        if (!sessions.isEmpty()) {
            incoming.respond(SipResponse.of(486));
            return;
        }
        McpttSession session = open(sip, caller, terms);
        session.invited(incoming);
        if (session.isAcceptable() && mode != AnswerMode.FORCED && (answersByHand || mode == AnswerMode.MANUAL)) {
            session.progress(SipResponse.of(180).with("Contact", sip.contact()));
            ringing = true;
        } else {
            session.pickUp(conduct(), 0);
        }
    }

    private Attempt place(String callee, PrivateCall terms) {
        if (!sessions.isEmpty()) {
            throw new IllegalStateException(user + " is in a call already");
        }
        boolean there = terms.hostedOnGateway();
        McpttSip sip = there ? participating : controlling;
        AnswerMode mode = terms.answerMode();
        SipRequest invite =
                mode == null ? sip.request("INVITE") : sip.request("INVITE").with(mode.header(), mode.value());
        McpttInfo info = there ? McpttInfo.privateCall(user) : McpttInfo.privateInvitation(callee, user);
        Body list = there
                ? Body.text(ResourceList.CONTENT_TYPE, ResourceList.of(callee).text())
                        .with("Content-Disposition", "recipient-list")
                : Body.NONE;
        return open(sip, callee, terms)
                .dial(invite, terms.emergency() ? info.withEmergency(true, false) : info, list, new Manner());
    }

    private McpttSession open(McpttSip sip, String far, PrivateCall terms) {
        farUser = far;
        emergency = terms.emergency();
        McpttSession session = newSession(sip, sip.controlling() ? far : user);
        session.media.floorControl = terms.floorControl();
        return session;
    }
}
