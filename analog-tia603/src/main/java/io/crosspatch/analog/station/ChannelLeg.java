package io.crosspatch.analog.station;

import io.crosspatch.analog.config.Channel;
import io.crosspatch.analog.signal.Signal;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.Readiness;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.voice.Codec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A station's channel in a patch. A radio asks nobody before it talks, and cannot be made to stop. */
final class ChannelLeg extends StationLeg {
    /** A radio repeats its emergency until it is acknowledged. The patch hears of it no more often than this. */
    private static final long REPEAT_MS = 10_000;

    /** Where the radios have no emergency signal, their users hear this warble instead. */
    private static final List<Signal> WARBLE = IntStream.range(0, 6)
            .<Signal>mapToObj(turn -> new Signal.Tone(turn % 2 == 0 ? 1_500 : 800, 120))
            .toList();

    private static final Announcement PERIL = new Announcement(WARBLE, true);

    private final Readiness readiness;

    /** When each radio's emergency was last passed on. */
    private final Map<Identity, Long> raisedMs = new HashMap<>();

    /** Whose emergency the channel has been told of, and how. */
    private final Map<Talker, Announcement> told = new HashMap<>();

    private boolean connected;

    ChannelLeg(Station station, Channel channel, PatchPort patch) {
        super(station, channel.address(), patch);
        this.readiness = new Readiness(patch, id, station.status().detail());
    }

    void attach() {
        patch.addLeg(
                LegSpec.ofGroup(id, LegSpec.Arbiter.REMOTE)
                        .speaking(Codec.LINEAR)
                        .with(Trait.CARRIES_ALERTS, Trait.LEAVES_AT_HANG_TIME, Trait.KEYS_UNASKED),
                this);
        station.post(() -> station.setGroup(this, true));
    }

    /** A radio stops repeating once it is acknowledged, so that is done only when the patch has been told. */
    void emergency(String radio, List<Signal> acknowledgement) {
        toPatch(() -> {
            long nowMs = patch.scheduler().nowMs();
            raisedMs.values().removeIf(earlierMs -> nowMs - earlierMs >= REPEAT_MS);
            if (raisedMs.putIfAbsent(fleet.identity(radio), nowMs) == null) {
                patch.publish(new Event.AlertRaised(id, claimOf(radio, Urgency.EMERGENCY), null));
            }
            signal(new Announcement(acknowledgement, false));
        });
    }

    void remark(String text) {
        toPatch(() -> patch.publish(new Event.Remark(id, text, false)));
    }

    @Override
    void stationIs(Status status, boolean nowConnected) {
        toPatch(() -> {
            connected = nowConnected;
            if (joined && !connected) {
                leave();
                patch.publish(new Event.LegLeft(id, status.detail(), false));
            }
            readiness.set(status);
        });
    }

    @Override
    Optional<Claim> admit(@Nullable String talker) {
        Claim claim = claimOf(talker, Urgency.NORMAL);
        if (!joined) {
            patch.publish(new Event.CallRequested(id, claim));
            join();
        }
        return Optional.of(claim);
    }

    @Override
    boolean yields(Command.Transmit order) {
        return false;
    }

    @Override
    void command(Command.ToLeg command) {
        if (command instanceof Command.Join && connected) {
            join();
        } else if (command instanceof Command.Join) {
            patch.publish(new Event.JoinFailed(id, readiness.status().detail(), false));
        } else if (command instanceof Command.Leave) {
            leave();
        } else if (command instanceof Command.Alert alert && !alert.standing()) {
            Announcement ended = told.remove(alert.claim().talker());
            if (ended != null && !told.containsValue(ended)) {
                withdraw(ended);
            }
            raisedMs.remove(alert.claim().talker().identity());
        } else if (command instanceof Command.Alert alert) {
            warn(alert);
        } else if (command instanceof Command.Declare state
                && state.claim().urgency().isDistress()) {
            warn(state);
        } else if (command instanceof Command.Declare) {
            forgetEmergencies();
        }
    }

    @Override
    public Status status() {
        return readiness.status();
    }

    @Override
    public void close() {
        super.close();
        forgetEmergencies();
        station.post(() -> station.setGroup(this, false));
    }

    private void join() {
        if (!joined) {
            joined = true;
            patch.publish(new Event.LegJoined(id, "the station is always listening"));
        }
    }

    private void forgetEmergencies() {
        withdraw(PERIL);
        told.values().forEach(this::withdraw);
        told.clear();
        raisedMs.clear();
    }

    /** An emergency and its alert are one signal here. Imminent peril gets the warble alone. */
    private void warn(Command.Presenting news) {
        Talker initiator = news.claim().talker();
        if (raisedMs.containsKey(initiator.identity())) {
            return;
        }
        if (news.claim().urgency() != Urgency.EMERGENCY) {
            signal(PERIL);
        } else if (!told.containsKey(initiator)) {
            List<Signal> signals = fleet.unit(news.name())
                    .map(unit -> unit.dialect().emergency(unit.id()))
                    .filter(own -> !own.isEmpty())
                    .orElse(WARBLE);
            Announcement warning = new Announcement(signals, true);
            told.put(initiator, warning);
            signal(warning);
        }
    }
}
