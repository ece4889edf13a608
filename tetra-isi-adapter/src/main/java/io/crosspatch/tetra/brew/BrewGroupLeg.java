package io.crosspatch.tetra.brew;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.Readiness;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.tetra.alert.GroupAlerts;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.tetra.wire.brew.BrewMessage;

/** One group on a Brew server. Brew has no group call to set up, so the leg is in one whenever the patch wishes. */
final class BrewGroupLeg implements Attachment, LegAdapter {
    private final BrewLeg leg;
    private final Tsi group;
    private final Endpoint endpoint;
    private final Readiness readiness;
    private final GroupAlerts alerts;
    private final GroupTalkers talkers;
    private final GroupSender sender;
    private boolean joined;
    private volatile boolean closed;

    /** Adds itself to the patch, and affiliates. */
    BrewGroupLeg(BrewLeg leg, Tsi group) {
        this.leg = leg;
        this.group = group;
        this.endpoint = new Endpoint(leg, this::receive, this::linkChanged);
        this.readiness = new Readiness(
                leg.patch,
                leg.id,
                leg.link.status().up()
                        ? "not yet affiliated"
                        : leg.link.status().detail());
        this.alerts =
                new GroupAlerts(leg.link.desk, group, leg.id, leg.patch, leg.link.shortData(leg.patch.scheduler()));
        this.talkers = new GroupTalkers(leg, this::beforeOver);
        this.sender = new GroupSender(leg, group.ssi(), talkers::isAnyInTheWay);
        leg.patch.addLeg(
                LegSpec.ofGroup(leg.id, LegSpec.Arbiter.REMOTE)
                        .speaking(Codec.TETRA)
                        .with(Trait.CARRIES_ALERTS, Trait.LEAVES_AT_HANG_TIME),
                this);
        leg.link.affiliate(group.ssi(), endpoint);
    }

    @Override
    public void execute(Command.ToLeg command) {
        leg.note(command);
        alerts.execute(command);
        talkers.note(command);
        if (command instanceof Command.Join && status().up()) {
            join();
        } else if (command instanceof Command.Join) {
            leg.patch.publish(new Event.JoinFailed(leg.id, status().detail(), Failure.UNREACHABLE));
        } else if (command instanceof Command.Leave) {
            leave("the call ended");
        } else {
            sender.advance();
        }
    }

    @Override
    public Status status() {
        return closed ? Status.down("the group has left its patch") : readiness.status();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            leave("the group has left its patch");
            alerts.close();
            leg.link.deaffiliate(group.ssi(), endpoint);
        }
    }

    private void receive(BrewMessage.InCall message) {
        if (!closed && !(message instanceof BrewMessage.GroupTransmission talk && sender.isEcho(talk))) {
            talkers.receive(message);
        }
    }

    private void linkChanged(Status link) {
        if (closed) {
            return;
        }
        readiness.set(link.up() ? Status.up("affiliated") : link);
        if (!link.up() && joined) {
            joined = false;
            leg.abandonSpeech();
            sender.unkey();
            leg.patch.publish(new Event.LegLeft(leg.id, link.detail(), false));
            talkers.endAll(link.detail());
        }
    }

    /** In an emergency every radio's over may have its priority, and only the first of them is the initiator. */
    private void beforeOver(Tsi radio, Claim claim) {
        alerts.heard(radio);
        if (claim.urgency() == Urgency.EMERGENCY && !leg.isInEmergency()) {
            alerts.declared(radio);
        }
        if (!joined) {
            leg.patch.publish(new Event.CallRequested(leg.id, claim));
            join();
        }
    }

    private void join() {
        joined = true;
        leg.patch.publish(new Event.LegJoined(leg.id, "group " + group.ssi()));
    }

    private void leave(String reason) {
        joined = false;
        leg.abandonSpeech();
        sender.unkey();
        talkers.endAll(reason);
    }
}
