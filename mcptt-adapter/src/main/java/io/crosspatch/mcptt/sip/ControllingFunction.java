package io.crosspatch.mcptt.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.core.call.Event;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Status;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.wire.AffiliationDocument;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.HeaderValue;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipRequest;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A group that is homed here: who is affiliated to it from one peer server, and who may call it. */
final class ControllingFunction implements GroupHandler {
    /** The patch's work at each key-up grows with the square of this. */
    private static final int MOST_MEMBERS = 500;

    /** Beyond those, for users who are affiliated by their call for help. */
    private static final int PLACES_FOR_HELP = 100;

    private static final String SESSION_PREFIX = "call-";

    private record Member(
            MemberLeg leg, String clientId, @Nullable String publishId) {}

    private final GroupContext context;
    private final Groups groups;
    private final Map<String, Member> affiliated = new LinkedHashMap<>();
    private final Map<String, AffiliationReport> reports = new HashMap<>();
    private final Map<String, String> usersByEntityTag = new ConcurrentHashMap<>();
    private volatile Status status = Status.down("no member is affiliated");
    private volatile int members;
    private String sessionId = "";

    ControllingFunction(GroupContext context, Groups groups) {
        this.context = context;
        this.groups = groups;
        context.group().affiliated().forEach(user -> affiliate(legOf(user), standInClient(user), null));
    }

    @Override
    public GroupContext context() {
        return context;
    }

    @Override
    public Status status() {
        return context.alarms().qualify(status, members);
    }

    /** Affiliating is the members' own business, but their calls may be gone. */
    @Override
    public void renew() {
        affiliated.values().forEach(member -> member.leg().renew());
    }

    /** Whose affiliation a PUBLISH with no body concerns. Safe on any thread. */
    Optional<McpttInfo> publicationOf(String entityTag) {
        return Optional.ofNullable(usersByEntityTag.get(entityTag))
                .map(user -> McpttInfo.affiliation(context.group().address(), user));
    }

    @Override
    public void receive(IncomingRequest incoming, Indication heard) throws MalformedException {
        SipRequest request = incoming.request();
        String user = heard.user();
        if (user == null) {
            throw new MalformedException("its mcptt-info names no calling user");
        }
        if (!context.group().admits(user)) {
            String help = heard.callsForHelp() ? ", so its EMERGENCY reaches nobody" : "";
            context.refuse(
                    incoming,
                    McpttWarning.NOT_A_MEMBER,
                    user + " is not among the 'members' of " + context.id() + help);
        } else if (request.method().equals("INVITE") || request.method().equals("MESSAGE")) {
            onRequestOfMember(incoming, user, heard);
        } else if (!request.header("Event").map(HeaderValue::main).orElse("").equalsIgnoreCase("presence")) {
            incoming.refuse(context.messages().response(489), Fault.REFUSED_REQUEST, "only affiliation is reported");
        } else if (isFullFor(user)) {
            context.refuse(
                    incoming, McpttWarning.TOO_MANY_PARTICIPANTS, context.id() + " has " + MOST_MEMBERS + " members");
        } else if (request.method().equals("PUBLISH")) {
            onPublish(incoming, user);
        } else {
            onSubscribe(incoming, user);
        }
    }

    /** Whether an INVITE is addressed to a session identity of ours, past or present (TS 24.379 clause 10.1.1.4.5). */
    static boolean isRejoin(SipRequest request) {
        return request.method().equals("INVITE")
                && request.uri().matches("(?i)sips?:" + SESSION_PREFIX + "[-0-9a-f]{36}@.*");
    }

    /** Whether the URI is that of the latest call. */
    private boolean isSessionIdentity(String uri) {
        return !sessionId.isEmpty() && sessionId.equals(sessionIn(uri));
    }

    /** The user part of a URI, which is all that tells one session identity from another. */
    static String sessionIn(String uri) {
        int start = uri.indexOf(':') + 1;
        return uri.substring(start, Math.max(start, uri.indexOf('@')));
    }

    boolean hasCall() {
        return affiliated.values().stream().anyMatch(member -> member.leg().isInCall());
    }

    /** Our Contact, whose URI is the session identity of the present call. */
    String focus() {
        if (!hasFocus()) {
            groups.withdrawn(sessionId, this);
            sessionId = SESSION_PREFIX + UUID.randomUUID();
            groups.issued(sessionId, this);
        }
        return context.messages().contact(sessionId) + ";isfocus";
    }

    /** We are about to forget every affiliation, and say so, so that the peer will publish them again. */
    @Override
    public void close() {
        affiliated.values().forEach(member -> member.leg().close("the group has left the gateway"));
        affiliated.clear();
        groups.withdrawn(sessionId, this);
        usersByEntityTag.keySet().forEach(tag -> groups.withdrawn(tag, this));
        String reason = context.group().temporary() ? "noresource" : "deactivated";
        List.copyOf(reports.values()).forEach(report -> report.end(reason));
    }

    /** Joining a chat group affiliates a member, and so does a call for help, which no formality may hold up. */
    private void onRequestOfMember(IncomingRequest incoming, String user, Indication heard) {
        SipRequest request = incoming.request();
        Member member = affiliated.get(user);
        boolean call = request.method().equals("INVITE");
        boolean chat = context.group().isChat();
        McpttInfo.SessionType type = heard.info().sessionType();
        if (heard.callsForHelp() && member == null && affiliated.size() >= MOST_MEMBERS + PLACES_FOR_HELP) {
            context.refuse(
                    incoming,
                    McpttWarning.TOO_MANY_PARTICIPANTS,
                    context.id() + " has " + affiliated.size() + " members, so the EMERGENCY of " + user
                            + " reaches nobody");
        } else if (heard.callsForHelp()) {
            take(incoming, user, heard);
        } else if (call && type != null && type != context.group().sessionType()) {
            context.refuse(
                    incoming,
                    chat ? McpttWarning.GROUP_IS_CHAT : McpttWarning.GROUP_IS_PREARRANGED,
                    context.id() + " takes only "
                            + context.group().sessionType().text() + " calls");
        } else if (isRejoin(request) && !(isSessionIdentity(request.uri()) && (chat || hasFocus()))) {
            context.refuse(incoming, McpttWarning.NO_SUCH_CALL, "the call that " + user + " would rejoin is over");
        } else if (member == null && !(call && chat)) {
            context.refuse(incoming, McpttWarning.NOT_AFFILIATED, user + " is not affiliated to " + context.id());
        } else if (isFullFor(user)) {
            context.refuse(
                    incoming, McpttWarning.TOO_MANY_PARTICIPANTS, context.id() + " has " + MOST_MEMBERS + " members");
        } else {
            take(incoming, user, heard);
        }
    }

    private void take(IncomingRequest incoming, String user, Indication heard) {
        MemberLeg leg = legOf(user);
        Runnable affiliate = () -> {
            if (!affiliated.containsKey(user)) {
                affiliate(leg, Objects.requireNonNullElse(heard.info().clientId(), standInClient(user)), null);
                Optional.ofNullable(reports.get(user)).ifPresent(AffiliationReport::report);
            }
        };
        if (incoming.request().method().equals("INVITE")) {
            leg.onInvite(incoming, heard, affiliate);
        } else {
            affiliate.run();
            leg.onMessage(incoming, heard);
        }
        if (!affiliated.containsKey(user)) {
            leg.close("its call was refused");
        }
    }

    private void onPublish(IncomingRequest incoming, String user) throws MalformedException {
        long expiresS = incoming.request().headers().number("Expires").orElse(-1);
        if (expiresS != 0 && expiresS < McpttMessages.FOR_EVER_S) {
            incoming.refuse(
                    context.messages().response(423).with("Min-Expires", Long.toString(McpttMessages.FOR_EVER_S)),
                    Fault.REFUSED_REQUEST,
                    "an affiliation's Expires must be 0 or " + McpttMessages.FOR_EVER_S);
            return;
        }
        Optional<Body> pidf = incoming.request().body().find(AffiliationDocument.CONTENT_TYPE);
        AffiliationDocument wish =
                pidf.isPresent() ? AffiliationDocument.parse(pidf.get().text()) : null;
        incoming.respond(context.messages()
                .response(200)
                .with("Expires", Long.toString(Math.min(expiresS, McpttMessages.FOR_EVER_S)))
                .with("SIP-ETag", entityTag(user)));
        Optional<AffiliationDocument.Client> client = Optional.ofNullable(wish).stream()
                .flatMap(document -> document.members().stream())
                .filter(member -> McpttNames.canonical(member.user()).equals(user))
                .flatMap(member -> member.clients().stream())
                .findFirst();
        if (expiresS == 0 || (wish != null && client.isEmpty())) {
            deaffiliate(user);
        } else if (wish != null || !affiliated.containsKey(user)) {
            String clientId = client.map(AffiliationDocument.Client::id).orElse(standInClient(user));
            affiliate(legOf(user), clientId, wish == null ? null : wish.publishId());
        }
        Optional.ofNullable(reports.get(user)).ifPresent(AffiliationReport::report);
    }

    /** One server needs one subscription for a user, so a new one means that it has lost the old, and maybe more. */
    private void onSubscribe(IncomingRequest incoming, String user) {
        Optional.ofNullable(reports.get(user)).ifPresent(AffiliationReport::discard);
        Optional.ofNullable(affiliated.get(user))
                .ifPresent(member -> member.leg().renew());
        AffiliationReport report =
                new AffiliationReport(context, incoming, () -> document(user), ended -> reports.remove(user, ended));
        reports.put(user, report);
        report.onSubscribe(incoming);
    }

    /** A user who is not affiliated gets a new one, which is in no patch yet. */
    private MemberLeg legOf(String user) {
        Member known = affiliated.get(user);
        return known == null ? MemberLeg.of(context, this, user) : known.leg();
    }

    private boolean hasFocus() {
        return affiliated.values().stream().anyMatch(member -> member.leg().hasFocus());
    }

    private boolean isFullFor(String user) {
        return Math.max(affiliated.size(), reports.size()) >= MOST_MEMBERS && !affiliated.containsKey(user);
    }

    private void affiliate(MemberLeg leg, String clientId, @Nullable String publishId) {
        String user = leg.user;
        if (affiliated.put(user, new Member(leg, clientId, publishId)) == null) {
            usersByEntityTag.put(entityTag(user), user);
            groups.issued(entityTag(user), this);
            membershipChanged("has a new member: " + user);
            leg.addToPatch();
        }
    }

    private void deaffiliate(String user) {
        Member member = affiliated.remove(user);
        if (member != null) {
            usersByEntityTag.remove(entityTag(user));
            groups.withdrawn(entityTag(user), this);
            membershipChanged("has lost a member: " + user);
            member.leg().removeFromPatch("the member de-affiliated");
        }
    }

    private void membershipChanged(String news) {
        members = affiliated.size();
        status = affiliated.isEmpty()
                ? Status.down("no member is affiliated")
                : Status.up(affiliated.size() + " affiliated");
        context.patch().publish(new Event.Remark(context.id(), news, false));
    }

    private AffiliationDocument document(String user) {
        Member member = affiliated.get(user);
        String group = context.group().address();
        Instant expires = Instant.now().plusSeconds(McpttMessages.FOR_EVER_S);
        return member == null
                ? AffiliationDocument.nobody(group, null)
                : AffiliationDocument.affiliated(group, user, member.clientId(), expires, member.publishId());
    }

    private String entityTag(String user) {
        return UUID.nameUUIDFromBytes((context.group().address() + " " + user).getBytes(UTF_8))
                .toString();
    }

    private String standInClient(String user) {
        return "urn:uuid:" + entityTag(user);
    }
}
