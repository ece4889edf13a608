package io.crosspatch.p25.sip;

import io.crosspatch.core.adapter.Readiness;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Backoff;
import io.crosspatch.core.time.Pacer;
import io.crosspatch.core.time.Timer;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.GroupProfile;
import io.crosspatch.p25.wire.IssiWarning;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.function.Consumer;

/**
 * Keeps us registered at a talkgroup's home. It is refreshed far more often than its lifetime needs, because a home
 * that restarts forgets us and says nothing.
 */
final class ServingRegistration implements Registration {
    private static final Status REGISTERED = Status.up("registered at the talkgroup's home");

    private final LegContext leg;
    private final GroupId group;
    private final Readiness readiness;
    private final Timer next;
    private final Pacer.Chore renewal;
    private final Backoff backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
    private int attempt;
    private boolean mayBeRegistered;
    private boolean closed;

    ServingRegistration(LegContext leg, GroupId group) {
        this.leg = leg;
        this.group = group;
        this.readiness = new Readiness(leg.patch(), leg.id(), "registering");
        this.next = new Timer(leg.thread());
        this.renewal = leg.peer().pacer().chore(leg.thread(), done -> renew(response -> done.run()));
    }

    @Override
    public void renew() {
        if (!closed) {
            renewal.request();
        }
    }

    /** At once, for a call that is waiting. */
    void renew(Consumer<SipResponse> then) {
        if (closed) {
            return;
        }
        int thisAttempt = ++attempt;
        mayBeRegistered = true;
        renewal.cancel();
        next.stop();
        leg.peer().send(register(LIFETIME_S), leg.thread(), response -> {
            if (thisAttempt == attempt && !closed) {
                onResponse(response);
            }
            then.accept(response);
        });
    }

    @Override
    public void receive(IncomingRequest incoming) throws MalformedException {
        SipRequest request = incoming.request();
        if (request.header("Contact").isEmpty()) {
            boolean force = IssiMessages.issiBody(request).registration().force();
            incoming.respond(leg.messages()
                    .response(200)
                    .with("Contact", leg.messages().contact(group))
                    .with("Expires", Long.toString(LIFETIME_S)));
            if (force) {
                renew();
            }
        } else if (Registration.lifetimeS(request) == 0) {
            incoming.respond(leg.messages().response(200).with("Expires", "0"));
            lapse("the home withdrew the registration");
        } else {
            incoming.refuse(
                    leg.messages().refusal(IssiWarning.GROUP_REGISTRATION_REFUSED),
                    Fault.REFUSED_REQUEST,
                    "it takes the gateway for the home of " + leg.id() + "; if that is right, set 'home: gateway'");
        }
    }

    @Override
    public Status status() {
        return readiness.status();
    }

    @Override
    public void close(boolean forGood) {
        closed = true;
        renewal.cancel();
        next.stop();
        if (mayBeRegistered) {
            leg.peer().sendFarewell(register(0), leg.thread());
        }
    }

    private void onResponse(SipResponse response) {
        long grantedS = Registration.lifetimeS(response);
        if (!response.isSuccess() || grantedS == 0) {
            lapse("the registration failed: " + IssiMessages.explain(response));
            return;
        }
        backoff.reset();
        scheduleRefresh(Math.min(grantedS, LIFETIME_S) * 500);
        readiness.set(
                switch (security(response)) {
                    case ENCRYPTED_ONLY ->
                        leg.guard().isProtected()
                                ? REGISTERED
                                : Status.down("the home allows only encrypted calls on this talkgroup");
                    case CLEAR_ONLY ->
                        leg.guard().isProtected()
                                ? Status.down("the home allows only clear calls on this talkgroup")
                                : REGISTERED;
                    case EITHER -> REGISTERED;
                });
    }

    /** A routine check may wait long among thousands, but never until the registration runs out. */
    private void scheduleRefresh(long halfLifeMs) {
        long routineMs = Math.min(leg.settings().registrationRefreshMs(), halfLifeMs);
        next.start(routineMs, () -> {
            next.start(halfLifeMs - routineMs, this::renew);
            renewal.requestAsRoutine();
        });
    }

    private void lapse(String reason) {
        mayBeRegistered = false;
        next.start(backoff.nextDelayMs(), this::renew);
        readiness.set(Status.down(reason));
    }

    private SipRequest register(long expiresS) {
        return leg.messages()
                .register(group)
                .with("Contact", leg.messages().contact(group))
                .with("Expires", Long.toString(expiresS));
    }

    /** A profile that cannot be read takes nothing from the registration. */
    private GroupProfile.Security security(SipResponse response) {
        try {
            GroupProfile profile = IssiMessages.issiBody(response).profile();
            return profile == null ? GroupProfile.Security.EITHER : profile.security();
        } catch (MalformedException e) {
            leg.thread().faults().report(Fault.MALFORMED_BODY, "the profile of " + leg.id() + ": " + e.getMessage());
            return GroupProfile.Security.EITHER;
        }
    }
}
