package io.crosspatch.p25.sip;

import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.Readiness;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.time.Backoff;
import io.crosspatch.core.time.Pacer;
import io.crosspatch.core.time.Timer;
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.config.Talkgroup;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.GroupProfile;
import io.crosspatch.p25.wire.IssiPriority;
import io.crosspatch.p25.wire.RegistrationParameters;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;

/**
 * Knows whether a serving RFSS wants a talkgroup that is homed here. After a restart the RFSS still believes that
 * it is registered, so we ask it with a home query.
 */
final class HomeRegistration implements Registration {
    private final LegContext leg;
    private final GroupId group;
    private final Body profile;

    private final Readiness readiness;
    private final Timer next;
    private final Pacer.Chore query;
    private final Backoff backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
    /** Rises with each word from the RFSS, so that the late answer to an old query changes nothing. */
    private int news;

    private boolean declined;

    HomeRegistration(LegContext leg, Talkgroup talkgroup) {
        this.leg = leg;
        this.group = talkgroup.id();
        this.profile = IssiMessages.body(profile(talkgroup.home()).text());

        this.readiness = new Readiness(leg.patch(), leg.id(), "the RFSS has not registered this talkgroup");
        this.next = new Timer(leg.thread());
        this.query = leg.peer().pacer().chore(leg.thread(), this::ask);
    }

    @Override
    public void renew() {
        query.request();
    }

    private void ask(Runnable done) {
        int asOf = ++news;
        Body force = IssiMessages.body(new RegistrationParameters(false, true, false).text());
        leg.peer().send(leg.messages().register(group).with(force), leg.thread(), response -> {
            done.run();
            if (asOf == news) {
                onQueryAnswer(response);
            }
        });
    }

    @Override
    public void receive(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        SipResponse ok = leg.messages().response(200);
        String contact = leg.messages().contact(group);
        long askedS = Math.min(Registration.lifetimeS(request), LIFETIME_S);
        if (request.header("Contact").isEmpty()) {
            incoming.respond((status().up() ? ok.with("Contact", contact) : ok).with(profile));
        } else if (askedS == 0) {
            incoming.respond(ok.with("Expires", "0"));
            unregister("the RFSS withdrew its registration");
        } else {
            incoming.respond(ok.with("Contact", contact)
                    .with("Expires", Long.toString(askedS))
                    .with(profile));
            boolean known = status().up();
            register(askedS);
            if (known) {
                // It may have restarted, and have missed the invitation to a call that is under way.
                leg.patch().publish(new Event.LegReady(leg.id()));
            }
        }
    }

    /** Only an RFSS that has said so is not called: one that has said nothing may just not answer queries. */
    boolean hasDeclined() {
        return declined;
    }

    /** An RFSS that the configuration names, and that calls the talkgroup, wants it whether it said so or not. */
    void implyFromCall() {
        if (!status().up()) {
            register(LIFETIME_S);
        }
    }

    @Override
    public Status status() {
        return readiness.status();
    }

    /** The RFSS is left registered to a group that will be back, so that it is still interested then. */
    @Override
    public void close(boolean forGood) {
        if (forGood && status().up()) {
            String theirs = "<" + group.uriAt(leg.settings().peerRfss()) + ">";
            leg.peer()
                    .sendFarewell(
                            leg.messages()
                                    .register(group)
                                    .with("Contact", theirs)
                                    .with("Expires", "0"),
                            leg.thread());
        }
        stopAsking();
    }

    private void stopAsking() {
        news++;
        query.cancel();
        next.stop();
    }

    private static GroupProfile profile(Home home) {
        String above = home.announcementGroup();
        return GroupProfile.clear(IssiPriority.DEFAULT.level(), GroupProfile.Interruption.BY_PRIORITY)
                .withSecurity(
                        home.protection() == Protection.CLEAR
                                ? GroupProfile.Security.CLEAR_ONLY
                                : GroupProfile.Security.ENCRYPTED_ONLY)
                .withAnnouncementGroup(above == null ? null : P25Names.group(above));
    }

    private void onQueryAnswer(SipResponse response) {
        if (response.isSuccess()) {
            register(LIFETIME_S);
        } else if (response.local() || response.status() >= 500) {
            next.start(backoff.nextDelayMs(), this::renew);
        } else if (response.status() == 404) {
            unregister("the RFSS does not want this talkgroup: " + IssiMessages.explain(response));
        } else if (!declined && !status().up()) {
            readiness.set(Status.up("the RFSS takes no queries, so it is called without having registered"));
        }
    }

    private void register(long lifetimeS) {
        stopAsking();
        declined = false;
        backoff.reset();
        next.start(lifetimeS * 1000, () -> {
            unregister("the RFSS let its registration run out");
            renew();
        });
        readiness.set(Status.up("the RFSS has registered this talkgroup"));
    }

    private void unregister(String reason) {
        stopAsking();
        declined = true;
        readiness.set(Status.down(reason));
    }
}
