package io.crosspatch.simulator.mcptt;

import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.mcptt.wire.McpttWarning;
import io.crosspatch.simulator.Attempt;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.IncomingRequest;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a group controlled here and a member of the gateway's group have in common: emergencies and alerts. Each method
 * that sends waits for the gateway's answers, and returns the first failure if there is one.
 */
public abstract class McpttGroup extends McpttLine {
    final McpttSip sip;
    final String group;
    final boolean chat;
    final Emergencies emergencies = new Emergencies();

    private final List<Indication> indications = new CopyOnWriteArrayList<>();

    McpttGroup(McpttSip sip, String group, boolean chat, String name) {
        super(sip.site(), name);
        this.sip = sip;
        this.group = group;
        this.chat = chat;
    }

    /** By re-INVITE, or by INVITE if there is no call. */
    public final SipResponse raise(Emergency.Kind kind, String user) {
        return tell(
                kind == Emergency.Kind.EMERGENCY
                        ? McpttInfo.EMPTY.withEmergency(true, false)
                        : McpttInfo.EMPTY.withImminentPeril(true),
                user,
                null);
    }

    /** An emergency call that is also an alert. */
    public final SipResponse raiseWithAlert(String user, @Nullable String locationReport) {
        return tell(McpttInfo.EMPTY.withEmergency(true, true), user, locationReport);
    }

    /** By re-INVITE, or by MESSAGE if there is no call. Alerts stand. */
    public final SipResponse cancel(Emergency.Kind kind, String user) {
        return tell(
                kind == Emergency.Kind.EMERGENCY
                        ? McpttInfo.EMPTY.withEmergencyCancelled()
                        : McpttInfo.EMPTY.withImminentPeril(false),
                user,
                null);
    }

    /** An alert without a call, by MESSAGE. The location comes from {@link LocationReport#text}. */
    public final SipResponse alert(String user, @Nullable String locationReport) {
        return tell(McpttInfo.EMPTY.withAlert(true), user, locationReport);
    }

    /** The user cancels the alert of {@code raisedBy}, who may be the same. */
    public final SipResponse cancelAlert(String user, String raisedBy) {
        return tell(McpttInfo.alertCancellation(group, user, raisedBy), user, null);
    }

    /** As far as this end knows. It outlives the call. */
    public final Optional<Emergency> emergency() {
        return emergencies.state();
    }

    public final Emergency awaitEmergency(Emergency.Kind kind) {
        Waits.until(kind + " on " + this, () -> emergencies.is(kind));
        return emergency().orElseThrow();
    }

    public final void awaitNoEmergency() {
        Waits.until("the end of the emergency on " + this, () -> emergency().isEmpty());
    }

    /** The users whose alerts stand. */
    public final Set<String> alerts() {
        return emergencies.alerts();
    }

    /** Waits for the gateway to raise the user's alert, and returns the latest request that did. */
    public final Indication awaitAlert(String user) {
        Predicate<Indication> raises = said -> said.info().isAlert()
                && !said.info().isReceipt()
                && user.equals(said.info().callingUser());
        Waits.until(
                "an alert by " + user + " on " + this,
                () -> alerts().contains(user) && indications.stream().anyMatch(raises));
        return indications.stream()
                .filter(raises)
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    public final void awaitNoAlert(String user) {
        Waits.until("the end of the alert by " + user + " on " + this, () -> !alerts().contains(user));
    }

    /** All that the gateway has said of emergencies and alerts here, in order. */
    public final List<Indication> indications() {
        return List.copyOf(indications);
    }

    /** Tells the gateway what one of the simulator's users has done. */
    abstract List<Attempt> announce(McpttInfo news, String user, Body location);

    /** The gateway has changed the state, in that session or else by MESSAGE. */
    abstract void changed(McpttInfo news, String user, Body location, @Nullable McpttSession by);

    @Override
    protected void discardLogs() {
        super.discardLogs();
        indications.clear();
    }

    @Override
    final Optional<SipResponse> offered(McpttSession session, SipRequest request) throws MalformedException {
        return McpttSip.optionalPart(request, McpttInfo.CONTENT_TYPE) == null
                ? Optional.empty()
                : take(request, session);
    }

    @Override
    final void informed(SipRequest request) throws MalformedException {
        take(request, null);
    }

    /** Takes a MESSAGE, and returns whether it was accepted. */
    final boolean message(IncomingRequest incoming) throws MalformedException {
        if (!sip.admit(incoming)) {
            return false;
        }
        Optional<SipResponse> refusal = take(incoming.request(), null);
        incoming.respond(refusal.orElse(SipResponse.of(200)));
        return refusal.isEmpty();
    }

    final McpttInfo.SessionType sessionType() {
        return chat ? McpttInfo.SessionType.CHAT : McpttInfo.SessionType.PREARRANGED;
    }

    /** Refuses an INVITE that a server must not accept, and returns whether it is sound. */
    final boolean admit(IncomingRequest incoming, McpttInfo info) {
        if (!sip.admit(incoming)) {
            return false;
        }
        if (!site.expect(
                info.sessionType() == sessionType(),
                "a group call is not '" + sessionType().text() + "'")) {
            incoming.respond(sip.refusal(chat ? McpttWarning.GROUP_IS_CHAT : McpttWarning.GROUP_IS_PREARRANGED));
            return false;
        }
        return true;
    }

    private SipResponse tell(McpttInfo news, String user, @Nullable String locationReport) {
        return Attempt.awaitAll(site.get(() -> announce(news, user, location(locationReport))));
    }

    private Optional<SipResponse> take(SipRequest request, @Nullable McpttSession session) throws MalformedException {
        McpttInfo info = McpttSip.infoOf(request);
        if (!Emergencies.concernsCall(info) && info.alert() == null) {
            return Optional.empty();
        }
        String report = McpttSip.optionalPart(request, LocationReport.CONTENT_TYPE);
        if (report != null) {
            LocationReport.parse(report);
        }
        Optional<SipResponse> refusal =
                session != null && !site.expect(info.isValidForCall(), "an INVITE's indications contradict each other")
                        ? Optional.of(sip.refusal(McpttWarning.INVALID_COMBINATION))
                        : unwillingness(info);
        Indication said = new Indication(
                request, info, report, refusal.map(SipResponse::status).orElse(200));
        site.expect(
                session == null
                        || !Emergencies.raises(info)
                        || said.resourcePriority().isPresent(),
                "an emergency or imminent peril call has no Resource-Priority");
        indications.add(said);
        String user = Objects.requireNonNullElse(info.callingUser(), session == null ? "" : session.user);
        if (refusal.isEmpty() && !info.isReceipt() && emergencies.apply(info, user)) {
            changed(info, user, location(report), session);
        }
        return refusal;
    }

    /** A refusal gives the true state. */
    private Optional<SipResponse> unwillingness(McpttInfo info) {
        int status = conduct().emergencyRefusal();
        if (status == 0 || info.isReceipt()) {
            return Optional.empty();
        }
        McpttInfo truth = info.imminentPeril() != null
                ? McpttInfo.EMPTY.withImminentPeril(emergencies.is(Emergency.Kind.IMMINENT_PERIL))
                : McpttInfo.EMPTY.withEmergency(
                        emergencies.is(Emergency.Kind.EMERGENCY),
                        alerts().contains(String.valueOf(info.callingUser())));
        return Optional.of(SipResponse.of(status).with(McpttSip.part(truth)));
    }

    private static Body location(@Nullable String report) {
        return report == null ? Body.NONE : Body.text(LocationReport.CONTENT_TYPE, report);
    }
}
