package io.crosspatch.tetra.isi;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.tetra.alert.AlertDesk;
import io.crosspatch.tetra.alert.GroupAlerts;
import io.crosspatch.tetra.config.Failures;
import io.crosspatch.tetra.config.TetraGroup;
import io.crosspatch.tetra.config.TetraPriorities;
import io.crosspatch.tetra.wire.GroupPdu;
import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.tetra.wire.IsiSession;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.Subscriber;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One group on one SwMI, between its patch and its calls. */
final class GroupLeg implements Attachment, LegAdapter, GroupCall.Owner {
    final TetraGroup group;

    private final LegContext leg;
    private final Supplier<Status> peerStatus;
    private final Consumer<GroupLeg> onClosed;
    private final GroupCalls calls;
    private final GroupDialler dialler;
    private final GroupAnswerer answerer;
    private final GroupEmergency emergency;
    private final GroupAlerts alerts;
    private volatile boolean closed;

    GroupLeg(
            LegContext leg,
            TetraGroup group,
            AlertDesk desk,
            Supplier<Status> peerStatus,
            Consumer<GroupLeg> onClosed) {
        this.leg = leg;
        this.group = group;
        this.peerStatus = peerStatus;
        this.onClosed = onClosed;
        this.calls = new GroupCalls(leg);
        this.dialler = new GroupDialler(leg, group, calls, this);
        this.answerer = new GroupAnswerer(leg, group, calls, this);
        this.alerts = new GroupAlerts(desk, group.id(), leg.id, leg.patch, leg.link.shortData());
        this.emergency = new GroupEmergency(leg, calls, alerts, dialler);
        leg.onQuiet(this::changed);
    }

    void addToPatch() {
        boolean hosted = group.home().hosted();
        leg.patch.addLeg(
                LegSpec.ofGroup(leg.id, hosted ? LegSpec.Arbiter.HOSTED : LegSpec.Arbiter.REMOTE)
                        .speaking(Codec.TETRA)
                        .protectedBy(leg.protection())
                        .with(Trait.CARRIES_ALERTS, Trait.SIGNALS_BROADCAST)
                        .withIf(hosted, Trait.REVOCABLE)
                        .withIf(group.home().leavesAtHangTime(), Trait.LEAVES_AT_HANG_TIME),
                this);
    }

    /** Takes a set-up from that network: the leg's own, or one to which it was rerouted. Safe on any thread. */
    void receive(IsiSession.Offer offer, Mni from) {
        leg.thread.execute(() -> {
            if (closed) {
                offer.refuse(new GroupPdu.Reject(Reason.SERVICE_UNAVAILABLE));
            } else {
                answerer.receive(offer, from);
            }
        });
    }

    /** The SwMI is back, and may have restarted; or the group has new members there. Safe on any thread. */
    void refresh() {
        leg.thread.execute(() -> {
            if (!closed) {
                calls.all().forEach(call -> call.session().verify());
                leg.publish(new Event.LegReady(leg.id));
            }
        });
    }

    @Override
    public void execute(Command.ToLeg command) {
        if (command instanceof Command.Transmit && !calls.isJoined()) {
            // We left earlier in this turn, and the patch is about to hear of that.
            return;
        }
        boolean wasEmergency = leg.isInEmergency();
        leg.note(command);
        alerts.execute(command);
        if (command instanceof Command.Join join) {
            dialler.join(join, !emergency.isForbidden());
        } else if (command instanceof Command.Leave) {
            calls.leaveAll(Reason.SWMI_ENDED);
        } else if (command instanceof Command.Answer answer && answer.refusal() != null) {
            calls.leaveAll(Failures.reasonFor(answer.refusal()));
        } else if (command instanceof Command.Declare) {
            emergency.declared(wasEmergency);
            // After this turn, which may yet bring the initiator's over, or revoke a radio's.
            leg.thread.execute(this::changed);
        } else if (command instanceof Command.ToTalker word) {
            calls.execute(word);
        } else {
            changed();
        }
    }

    @Override
    public Status status() {
        return closed ? Status.down("the group has left its patch") : peerStatus.get();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            calls.close();
            emergency.close();
            alerts.close();
            onClosed.accept(this);
        }
    }

    @Override
    public void connected(GroupCall call) {
        if (call.askedForEmergency && !calls.hasEmergency()) {
            emergency.refused("it lowered the priority to " + call.priority);
        }
        calls.connected(call);
    }

    @Override
    public void ended(GroupCall call, @Nullable IsiPdu last, String reason) {
        if (last instanceof GroupPdu.Reroute reroute && dialler.follow(call, reroute.group(), this)) {
            calls.ended(call, reason, false);
            return;
        }
        if (last == null && call instanceof ControllingCall lost) {
            dialler.keepPromise(lost);
        }
        boolean merged = last instanceof GroupPdu.SetupInitiate;
        boolean preempted =
                last instanceof GroupPdu.Release release && release.reason().equals(Reason.PREEMPTED);
        emergency.ended(call, last, reason);
        calls.ended(
                call,
                last instanceof GroupPdu.Reroute reroute
                        ? "the SwMI sent the call on to " + reroute.group() + ", which the gateway cannot call"
                        : merged ? "the SwMI merged the call with one that never came" : reason,
                merged || preempted);
    }

    @Override
    public void heard(Subscriber party, Urgency urgency) {
        alerts.heard(party.id());
        if (urgency == Urgency.EMERGENCY) {
            alerts.declared(party.id());
        }
    }

    @Override
    public void declared(Subscriber initiator) {
        heard(initiator, Urgency.EMERGENCY);
        leg.publish(new Event.EmergencyDeclared(
                leg.id, TetraPriorities.heardInSetUp(initiator, IsiPdu.EMERGENCY_PRIORITY, false)));
    }

    @Override
    public void changed() {
        if (!closed) {
            emergency.follow();
            calls.advance();
        }
    }
}
