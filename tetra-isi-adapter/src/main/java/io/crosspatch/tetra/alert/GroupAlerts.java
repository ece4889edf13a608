package io.crosspatch.tetra.alert;

import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.time.Timer;
import io.crosspatch.tetra.config.TetraNames;
import io.crosspatch.tetra.wire.Tsi;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One group's calls for help that come as short data, and those that it is sent. Use it on the patch's thread. */
public final class GroupAlerts {
    /** A radio repeats its status, and reports its position every few seconds. The patch hears of it no more often. */
    private static final long REPEAT_MS = 10_000;

    /** Below the patch's own limit, so that it hears of all who are kept here, and says when each has ended. */
    private static final int MOST_CALLERS = 500;

    /** A radio of this group that has called for help. */
    private final class Caller {
        final Timer due = new Timer(patch.scheduler());
        boolean called;
        boolean alerted;
        long toldMs;

        @Nullable
        Location told;
    }

    final Tsi id;

    private final AlertDesk desk;
    private final LegId leg;
    private final PatchPort patch;
    private final AlertSender sender;
    private final Map<Tsi, Caller> callers = new HashMap<>();

    /** Whether an emergency call began here, which the patch does not end with anyone's alert. */
    private boolean callStands;

    private boolean closed;

    public GroupAlerts(AlertDesk desk, Tsi group, LegId leg, PatchPort patch, ShortDataLink link) {
        this.desk = desk;
        this.id = group;
        this.leg = leg;
        this.patch = patch;
        this.sender = new AlertSender(desk.system, group, leg, patch, link);
        desk.add(this);
    }

    /** The radio has called or talked on this group. */
    public void heard(Tsi radio) {
        desk.heard(radio, this);
        Identity user = TetraNames.identity(radio);
        Location place = desk.locationOf(radio);
        if (user != null && place != null) {
            patch.publish(new Event.Noted(leg, new Notice.Located(user, place)));
        }
    }

    /** The radio has made an emergency call, which it may later cancel by its status. */
    public void declared(Tsi radio) {
        callStands = true;
        if (TetraNames.identity(radio) != null && hasRoomFor(radio)) {
            callers.computeIfAbsent(radio, unknown -> new Caller()).called = true;
        }
    }

    public boolean isInTrouble(Tsi radio) {
        return callers.containsKey(radio);
    }

    /** Takes {@link Command.Alert} and {@link Command.Declare}, and passes over the rest. */
    public void execute(Command.ToLeg command) {
        if (command instanceof Command.Alert alert) {
            Tsi user = desk.system.party(alert.name());
            Caller own = callers.get(user);
            if (own == null || !own.alerted) {
                sender.send(user, alert.standing(), alert.location());
            } else if (!alert.standing()) {
                own.alerted = false;
                own.due.stop();
                desk.setInDistress(user, null);
                if (!own.called) {
                    callers.remove(user);
                }
            }
        } else if (command instanceof Command.Declare state
                && !state.claim().urgency().isDistress()) {
            callStands = false;
            callers.values().forEach(caller -> caller.called = false);
            callers.values().removeIf(caller -> !caller.alerted && !caller.due.isRunning());
        }
    }

    public void close() {
        closed = true;
        desk.remove(this);
        sender.close();
        callers.forEach((radio, caller) -> {
            caller.due.stop();
            desk.setInDistress(radio, null);
        });
    }

    void post(Runnable task) {
        patch.scheduler().execute(() -> {
            if (!closed) {
                task.run();
            }
        });
    }

    /** The position usually follows the status at once, and one alert that has both is better than two. */
    void raise(Tsi radio) {
        if (sender.isStanding(radio) || desk.system.lends(radio) || radio.equals(desk.system.gatewayUser())) {
            // A group's home hands our own status back.
            desk.setInDistress(radio, null);
            return;
        }
        if (!hasRoomFor(radio)) {
            desk.setInDistress(radio, null);
            return;
        }
        Caller caller = callers.computeIfAbsent(radio, unknown -> new Caller());
        if (caller.alerted ? nowMs() >= caller.toldMs + REPEAT_MS : desk.locationOf(radio) != null) {
            tell(radio, caller);
        } else if (!caller.alerted && !caller.due.isRunning()) {
            caller.due.start(desk.system.locationWaitMs(), () -> tell(radio, caller));
        }
    }

    void moved(Tsi radio) {
        Caller caller = callers.get(radio);
        if (caller == null || (caller.alerted && Objects.equals(caller.told, desk.locationOf(radio)))) {
            return;
        }
        if (caller.alerted && caller.told != null) {
            caller.due.startAt(caller.toldMs + REPEAT_MS, () -> tell(radio, caller));
        } else if (caller.alerted || caller.due.isRunning()) {
            tell(radio, caller);
        }
    }

    /** The patch would let this leg end every emergency that began on it, so that waits for the last of them. */
    void cancel(Tsi radio) {
        Caller caller = callers.get(radio);
        if (caller == null) {
            return;
        }
        if (caller.due.isRunning() && !caller.alerted) {
            tell(radio, caller);
        }
        callers.remove(radio);
        caller.due.stop();
        desk.setInDistress(radio, null);
        Claim claim = claimOf(radio);
        if (caller.alerted) {
            patch.publish(new Event.AlertCancelled(leg, claim, claim.talker()));
        }
        if (callers.isEmpty() && callStands) {
            callStands = false;
            patch.publish(new Event.EmergencyCancelled(leg, claim));
        }
    }

    private boolean hasRoomFor(Tsi radio) {
        boolean hasRoom = callers.size() < MOST_CALLERS || callers.containsKey(radio);
        if (!hasRoom) {
            desk.faults.report(
                    Fault.OVER_LIMIT,
                    "the EMERGENCY of " + radio + " on " + leg + ", where " + MOST_CALLERS + " radios have one");
        }
        return hasRoom;
    }

    private void tell(Tsi radio, Caller caller) {
        caller.due.stop();
        caller.alerted = true;
        caller.toldMs = nowMs();
        caller.told = desk.locationOf(radio);
        patch.publish(new Event.AlertRaised(leg, claimOf(radio), caller.told));
    }

    private long nowMs() {
        return patch.scheduler().nowMs();
    }

    private static Claim claimOf(Tsi radio) {
        return Claim.heard(TetraNames.identity(radio), Urgency.EMERGENCY);
    }
}
