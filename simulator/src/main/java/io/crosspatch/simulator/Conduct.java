package io.crosspatch.simulator;

import io.crosspatch.transport.sip.SipResponse;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a simulated group answers the gateway. At first it accepts and grants at once. Change it at any time. */
public final class Conduct {
    /** What becomes of the gateway's request for a free floor, where the group is homed on the simulator. */
    public enum Requests {
        GRANT,
        DENY,
        IGNORE,
        /** Ignored while the floor is free, as if still on its way, so that it is sure to cross a talker here. */
        CROSS,
        /** MCPTT: Floor Taken gives no permission to ask, and a request gets Deny 5. P25: as DENY. */
        RECEIVE_ONLY
    }

    /** What a higher priority does to whoever is talking, where the simulator decides who talks. */
    public enum Overrides {
        /** Floor Revoke on MCPTT; Mute on P25. The simulator's own talker stops. */
        SILENCE,
        /** Both go on: dual floor on MCPTT, losing audio on P25. */
        KEEP_BOTH,
        /** Nothing: the floor is never yielded. */
        NEVER
    }

    private volatile long answerDelayMs;
    private volatile boolean mediaOvertakesAnswer;
    private volatile @Nullable SipResponse callRefusal;
    private volatile int emergencyRefusal;
    private volatile Overrides overrides = Overrides.SILENCE;
    private volatile int preemptingPriority = Integer.MAX_VALUE;
    private volatile int registrationRefusal;
    private volatile long grantDelayMs;
    private volatile boolean repeatsFloorMessages;
    private volatile Requests requests = Requests.GRANT;

    /** Answers each INVITE late. */
    public Conduct delayAnswers(long delayMs) {
        answerDelayMs = delayMs;
        return this;
    }

    /** Counts a call as up on its INVITE, so that floor control and voice overtake a delayed answer. */
    public Conduct letMediaOvertakeAnswers(boolean overtake) {
        mediaOvertakesAnswer = overtake;
        return this;
    }

    /** Answers each INVITE with this SIP status; 0 to accept again. */
    public Conduct refuseCalls(int status) {
        callRefusal = status == 0 ? null : SipResponse.of(status);
        return this;
    }

    /** Answers each INVITE with this response, which may carry a warning. */
    public Conduct refuseCalls(SipResponse refusal) {
        callRefusal = refusal;
        return this;
    }

    /** Answers with this SIP status each request that raises or cancels an emergency or an alert; 0 to accept again. */
    public Conduct refuseEmergencies(int status) {
        emergencyRefusal = status;
        return this;
    }

    public Conduct overrides(Overrides how) {
        overrides = how;
        return this;
    }

    /** MCPTT: lets a request of at least this priority pre-empt a lower one. At first only an emergency does. */
    public Conduct preemptFrom(int priority) {
        preemptingPriority = priority;
        return this;
    }

    /** Answers each registration or affiliation with this SIP status; 0 to accept again. */
    public Conduct refuseRegistrations(int status) {
        registrationRefusal = status;
        return this;
    }

    /** Decides each request late. An RFSS sends Wait meanwhile, and an MCPTT server nothing. */
    public Conduct delayGrants(long delayMs) {
        grantDelayMs = delayMs;
        return this;
    }

    public Conduct answerRequests(Requests answer) {
        requests = answer;
        return this;
    }

    /** MCPTT: repeats Floor Idle, Floor Revoke and a grant from the queue, as T7, T8 and T20 have a real server do. */
    public Conduct repeatFloorMessages() {
        repeatsFloorMessages = true;
        return this;
    }

    public boolean repeatsFloorMessages() {
        return repeatsFloorMessages;
    }

    public int registrationRefusal() {
        return registrationRefusal;
    }

    public long grantDelayMs() {
        return grantDelayMs;
    }

    public boolean ignoresRequest(boolean floorIsHeld) {
        Requests now = requests;
        return now == Requests.IGNORE || (now == Requests.CROSS && !floorIsHeld);
    }

    public Requests requests() {
        return requests;
    }

    public int emergencyRefusal() {
        return emergencyRefusal;
    }

    public Overrides overrides() {
        return overrides;
    }

    public int preemptingPriority() {
        return preemptingPriority;
    }

    public long answerDelayMs() {
        return answerDelayMs;
    }

    boolean mediaOvertakesAnswer() {
        return mediaOvertakesAnswer;
    }

    public Optional<SipResponse> callRefusal() {
        return Optional.ofNullable(callRefusal);
    }
}
