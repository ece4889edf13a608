package io.crosspatch.p25.sip;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.p25.config.KeyChoice;
import io.crosspatch.p25.config.P25Names;
import io.crosspatch.p25.config.RfssSettings;
import io.crosspatch.p25.config.Talkgroup;
import io.crosspatch.p25.ptt.Declared;
import io.crosspatch.p25.voice.VoiceGuard;
import io.crosspatch.p25.wire.GroupId;
import io.crosspatch.p25.wire.IssiPriority;
import io.crosspatch.p25.wire.IssiRole;
import io.crosspatch.p25.wire.IssiWarning;
import io.crosspatch.p25.wire.UnitId;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.sip.HeaderValue;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerMonitor;
import io.crosspatch.transport.sip.RequestHandler;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.sip.SipRequest;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A peer RFSS in service: hands each of its requests to the talkgroup or unit that it concerns, or says why not. */
public final class Rfss implements OpenSystem<NetworkLoop, Talkgroup> {
    private final RfssSettings settings;
    private final IssiMessages messages;
    private final SipPeer peer;
    private final PeerMonitor monitor;
    private final Map<GroupId, TalkgroupLeg> legs = new ConcurrentHashMap<>();
    private volatile boolean started;

    public Rfss(RfssSettings settings, NetworkLoop thread) throws IOException {
        this.settings = settings;
        this.messages = new IssiMessages(settings);
        this.peer = thread.openSip(settings.peer());
        this.monitor = new PeerMonitor(peer, messages.options(), thread);
    }

    @Override
    public Attachment attach(Talkgroup group, PatchPort patch, NetworkLoop thread) {
        LegContext context = context(group.address(), group.home().protection(), group.key(), patch, thread);
        TalkgroupLeg leg = new TalkgroupLeg(context, group, gone -> legs.remove(group.id(), gone));
        legs.put(group.id(), leg);
        if (started) {
            // First, so that the REGISTER goes ahead of the INVITE to a call that is under way.
            leg.renewRegistration();
        }
        patch.addLeg(leg.spec(), leg);
        context.guard().checkKey();
        return leg;
    }

    @Override
    public Attachment attach(Identity user, Protection protection, PatchPort patch, NetworkLoop thread) {
        return unitLeg(P25Names.unit(user), IssiRole.CALLING_HOME, protection, patch, thread);
    }

    @Override
    public void start(Services<NetworkLoop> services) {
        UnitRequests units = new UnitRequests(
                messages,
                services,
                (radio, protection, patch, thread) -> unitLeg(radio, IssiRole.CALLED_HOME, protection, patch, thread));
        started = true;
        peer.serve(new RequestHandler() {
            @Override
            public void handle(IncomingRequest incoming) {
                dispatch(incoming, units);
            }

            @Override
            public boolean callsForHelp(SipRequest request) {
                return IssiMessages.priority(request)
                        .filter(IssiPriority::emergency)
                        .isPresent();
            }
        });
        monitor.start(this::renewRegistrations);
        renewRegistrations();
    }

    @Override
    public Status status() {
        return monitor.status();
    }

    /** A unit and a talkgroup may have the same number, and be in the same regroup. */
    private UnitLeg unitLeg(UnitId radio, IssiRole role, Protection protection, PatchPort patch, NetworkLoop thread) {
        String address = "unit " + P25Names.identity(radio);
        return new UnitLeg(context(address, protection, settings.key(), patch, thread), radio, role);
    }

    private LegContext context(
            String address, Protection protection, @Nullable KeyChoice key, PatchPort patch, NetworkLoop thread) {
        LegId id = new LegId(settings.id(), address);
        VoiceGuard guard = new VoiceGuard(protection, key, thread.keys(), id, patch, thread.faults());
        return new LegContext(id, messages, peer, patch, thread, guard, new Declared(settings.imminentPeril()));
    }

    private void renewRegistrations() {
        legs.values().forEach(TalkgroupLeg::renewRegistration);
    }

    private void dispatch(IncomingRequest incoming, UnitRequests units) {
        switch (incoming.request().method()) {
            case "OPTIONS" -> incoming.respond(messages.response(200));
            case "INVITE", "REGISTER" -> handleAddressed(incoming, units);
            default -> incoming.refuse(messages.response(405), Fault.REFUSED_REQUEST, "the ISSI has no such method");
        }
    }

    private void handleAddressed(IncomingRequest incoming, UnitRequests units) {
        String to = incoming.request().uriIn("To");
        try {
            switch (HeaderValue.parameter(to, "user").orElse("TIA-P25-SG").toUpperCase(Locale.ROOT)) {
                case "TIA-P25-SG" -> handleForGroup(incoming, GroupId.fromUri(to));
                case "TIA-P25-SU" -> units.handle(incoming);
                default -> refuse(incoming, IssiWarning.PROCEDURE_UNSUPPORTED, "only voice calls are supported");
            }
        } catch (MalformedException e) {
            incoming.refuse(messages.response(400), Fault.MALFORMED_SIP, e.getMessage());
        }
    }

    private void handleForGroup(IncomingRequest incoming, GroupId group) {
        TalkgroupLeg leg = legs.get(group);
        if (leg == null) {
            refuse(incoming, IssiWarning.GROUP_UNKNOWN, "talkgroup " + P25Names.name(group) + " is in no patch");
        } else {
            leg.receive(incoming);
        }
    }

    private void refuse(IncomingRequest incoming, IssiWarning warning, String why) {
        incoming.refuse(messages.refusal(warning), Fault.REFUSED_REQUEST, why);
    }
}
