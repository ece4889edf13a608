package io.crosspatch.mcptt.sip;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.mcptt.config.Group;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.config.Route;
import io.crosspatch.mcptt.config.ServerSettings;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.mcptt.wire.RegroupRequest;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.PeerMonitor;
import io.crosspatch.transport.sip.RequestHandler;
import io.crosspatch.transport.sip.SipPeer;
import io.crosspatch.transport.sip.SipRequest;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A peer MCPTT server in service: hands each of its requests to whatever it concerns, or says why not. */
public final class PeerServer implements OpenSystem<NetworkLoop, Group>, RequestHandler {
    private record Started(Services<NetworkLoop> services, RegroupDesk regroups) {}

    private final ServerSettings settings;
    private final NetworkLoop thread;
    private final McpttMessages messages;
    private final SipPeer peer;
    private final PeerMonitor monitor;
    private final @Nullable String missingKey;
    private final Groups groups = new Groups();
    private volatile @Nullable Started started;

    public PeerServer(ServerSettings settings, NetworkLoop thread) throws IOException {
        this.settings = settings;
        this.thread = thread;
        this.messages = new McpttMessages(settings);
        this.peer = thread.openSip(settings.peer());
        this.monitor = new PeerMonitor(peer, messages.options(), thread);
        this.missingKey = settings.srtp().problemWith(thread.keys()).orElse(null);
        settings.srtp().prepare(thread, settings.peer());
    }

    @Override
    public Attachment attach(Group group, PatchPort patch, NetworkLoop patchThread) {
        GroupContext context =
                new GroupContext(group, new ProtectionAlarms(missingKey), messages, peer, patch, patchThread);
        GroupHandler handler =
                group.home().hosted() ? new ControllingFunction(context, groups) : new ParticipatingFunction(context);
        groups.add(handler);
        if (started != null) {
            handler.renew();
        }
        return new Attachment() {
            @Override
            public Status status() {
                return handler.status();
            }

            @Override
            public void close() {
                detach(handler);
            }
        };
    }

    @Override
    public Attachment attach(Identity user, Protection protection, PatchPort patch, NetworkLoop patchThread) {
        // With one of the peer's two functions configured, only that one can take the call.
        boolean controlling = settings.controlsPrivateCalls()
                && (settings.route(true).isPresent() || settings.route(false).isEmpty());
        PrivateLeg leg = privateLeg(user.address(), controlling, protection, patch, patchThread);
        leg.addToPatch();
        return leg;
    }

    @Override
    public void start(Services<NetworkLoop> services) {
        started = new Started(services, new RegroupDesk(messages, groups, services, thread));
        peer.serve(this);
        monitor.start(this::renewGroups);
        renewGroups();
    }

    @Override
    public Status status() {
        return monitor.status();
    }

    @Override
    public boolean recognises(SipRequest request) {
        try {
            McpttInfo info = infoOf(request).orElse(McpttInfo.EMPTY);
            boolean namesNoGroupOfOurs = info.sessionType() == McpttInfo.SessionType.PRIVATE
                    || request.body().find(RegroupRequest.CONTENT_TYPE).isPresent();
            return (namesNoGroupOfOurs && info.callingUser() != null)
                    ? settings.isPeers(McpttNames.canonical(info.callingUser()))
                    : handlerOf(request, info).isPresent();
        } catch (MalformedException e) {
            return false;
        }
    }

    @Override
    public boolean callsForHelp(SipRequest request) {
        try {
            return McpttMessages.info(request)
                    .filter(info -> Indication.urgencyOf(info).isDistress() || info.isAlert())
                    .isPresent();
        } catch (MalformedException e) {
            return false;
        }
    }

    @Override
    public void handle(IncomingRequest incoming) {
        try {
            switch (incoming.request().method()) {
                case "OPTIONS" -> incoming.respond(messages.response(200));
                case "INVITE" -> onInvite(incoming);
                case "MESSAGE" -> onMessage(incoming);
                case "PUBLISH", "SUBSCRIBE" -> onAffiliation(incoming);
                default ->
                    incoming.refuse(messages.response(405), Fault.REFUSED_REQUEST, "servers do not use that method");
            }
        } catch (MalformedException e) {
            refuseMalformed(incoming, e);
        }
    }

    private void onInvite(IncomingRequest incoming) throws MalformedException {
        Optional<McpttInfo> found = McpttMessages.info(incoming.request());
        Indication heard = read(incoming, found.orElse(McpttInfo.EMPTY));
        if (!McpttMessages.hasFeatureTags(incoming.request()) && !heard.callsForHelp()) {
            incoming.refuse(
                    messages.response(403), Fault.REFUSED_REQUEST, "its Accept-Contact lacks the MCPTT feature tags");
        } else if (required(found).sessionType() == McpttInfo.SessionType.PRIVATE) {
            new IncomingPrivateCall(incoming, heard, messages, this::privateLeg)
                    .connect(started().services());
        } else {
            handleForGroup(incoming, heard);
        }
    }

    private void onMessage(IncomingRequest incoming) throws MalformedException {
        McpttInfo info = required(McpttMessages.info(incoming.request()));
        Optional<Body> regroup = incoming.request().body().find(RegroupRequest.CONTENT_TYPE);
        Indication heard = read(incoming, info);
        if (regroup.isPresent()) {
            RegroupRequest request = RegroupRequest.parse(regroup.get().text());
            thread.execute(() -> started().regroups().receive(incoming, info, request));
        } else if (info.isReceipt()) {
            incoming.respond(messages.response(200));
        } else if (heard.saysAnything()) {
            handleForGroup(incoming, heard);
        } else {
            refuse(incoming, McpttWarning.INVALID_COMBINATION, "it is about no emergency, alert or regroup");
        }
    }

    private void onAffiliation(IncomingRequest incoming) throws MalformedException {
        Optional<McpttInfo> found = infoOf(incoming.request());
        if (found.isEmpty() && incoming.request().header("SIP-If-Match").isPresent()) {
            incoming.respond(messages.response(412));
        } else {
            handleForGroup(incoming, read(incoming, required(found)));
        }
    }

    private void handleForGroup(IncomingRequest incoming, Indication heard) {
        GroupHandler handler = handlerOf(incoming.request(), heard.info()).orElse(null);
        if (handler == null) {
            refuseUnknown(incoming, heard);
            return;
        }
        incoming.belongsTo(handler.context().thread());
        handler.context().thread().execute(() -> {
            try {
                if (groups.holds(handler)) {
                    handler.receive(incoming, heard);
                } else {
                    refuseUnknown(incoming, heard);
                }
            } catch (MalformedException e) {
                refuseMalformed(incoming, e);
            }
        });
    }

    /** An INVITE that rejoins a call may name only its session identity. */
    private Optional<GroupHandler> handlerOf(SipRequest request, McpttInfo info) {
        return groups.serving(groupOf(info)).or(() -> groups.issuerOf(ControllingFunction.sessionIn(request.uri())));
    }

    private PrivateLeg privateLeg(
            String user, boolean controlling, Protection protection, PatchPort patch, NetworkLoop patchThread) {
        LegContext context = new LegContext(
                new LegId(settings.id(), user),
                settings.route(controlling).orElse(new Route(controlling, "")),
                settings.lmrFormat(protection, settings.radioCodec()),
                new ProtectionAlarms(missingKey),
                messages,
                peer,
                patch,
                patchThread);
        return new PrivateLeg(context, user);
    }

    private void detach(GroupHandler handler) {
        Started running = started;
        if (groups.remove(handler, thread.nowMs())) {
            handler.close();
            if (running != null) {
                thread.execute(() ->
                        running.regroups().detached(handler.context().group().address()));
            }
        }
    }

    private void refuseUnknown(IncomingRequest incoming, Indication heard) {
        Optional<Group> gone = groups.justRemoved(groupOf(heard.info()), thread.nowMs());
        if (gone.isPresent() && !(heard.callsForHelp() && gone.get().temporary())) {
            // A standing group that is homed here may well be back, as it is after a restart.
            boolean returning = gone.get().home().hosted() && !gone.get().temporary();
            incoming.respond(returning ? messages.response(503) : messages.refusal(McpttWarning.GROUP_UNKNOWN));
        } else if (ControllingFunction.isRejoin(incoming.request())) {
            refuse(incoming, McpttWarning.NO_SUCH_CALL, "the call that it would rejoin is over");
        } else {
            String help = heard.callsForHelp() ? ", so the EMERGENCY of " + heard.user() + " reaches nobody" : "";
            refuse(incoming, McpttWarning.GROUP_UNKNOWN, "group " + groupOf(heard.info()) + " is in no patch" + help);
        }
    }

    private void refuse(IncomingRequest incoming, McpttWarning warning, String why) {
        incoming.refuse(messages.refusal(warning), Fault.REFUSED_REQUEST, why);
    }

    private void refuseMalformed(IncomingRequest incoming, MalformedException cause) {
        incoming.refuse(messages.response(400), Fault.MALFORMED_BODY, cause.getMessage());
    }

    private void renewGroups() {
        groups.all().forEach(group -> group.context().thread().execute(group::renew));
    }

    private Indication read(IncomingRequest incoming, McpttInfo info) {
        return Indication.read(incoming.request(), info, thread.faults());
    }

    /** No request is taken before then. */
    private Started started() {
        return Objects.requireNonNull(started);
    }

    /** A PUBLISH that refreshes or removes an earlier one may name it by its entity tag alone (RFC 3903). */
    private Optional<McpttInfo> infoOf(SipRequest request) throws MalformedException {
        return McpttMessages.info(request)
                .or(() -> request.header("SIP-If-Match")
                        .flatMap(tag -> groups.issuerOf(tag).flatMap(group -> group.publicationOf(tag))));
    }

    private static McpttInfo required(Optional<McpttInfo> info) throws MalformedException {
        return info.orElseThrow(() -> new MalformedException("it has no mcptt-info body"));
    }

    /** A request to a member names the group apart; every other request is addressed to the group. */
    private static String groupOf(McpttInfo info) {
        String group = info.callingGroup() != null ? info.callingGroup() : info.requestUri();
        return group == null ? "" : McpttNames.canonical(group);
    }
}
