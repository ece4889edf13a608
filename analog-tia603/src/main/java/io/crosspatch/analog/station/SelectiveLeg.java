package io.crosspatch.analog.station;

import io.crosspatch.analog.fleet.Fleet;
import io.crosspatch.analog.fleet.PagerDialect;
import io.crosspatch.analog.signal.Signal;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.voice.Codec;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One radio, reached by a selective call. Everyone on its channel who opens their squelch can hear the call. */
final class SelectiveLeg extends StationLeg {
    private final Identity radio;
    private final Fleet.@Nullable Unit unit;

    /** What the station's thread needs to know of the call. */
    private volatile boolean takesSpeech;

    private volatile boolean ringing;

    /** Rises when a call is given up, so that the station's late word on it changes nothing. */
    private int attempts;

    private @Nullable Announcement announced;
    private volatile boolean closed;

    SelectiveLeg(Station station, Identity radio, PatchPort patch) {
        super(station, radio.address(), patch);
        this.radio = radio;
        this.unit = fleet.unit(radio).orElse(null);
    }

    void attach() {
        patch.addLeg(
                LegSpec.ofUser(id, LegSpec.Arbiter.REMOTE, radio)
                        .speaking(Codec.LINEAR)
                        .with(Trait.LEAVES_AT_HANG_TIME, Trait.KEYS_UNASKED)
                        .withIf(station.settings.receive().duplex(), Trait.INTERRUPTIBLE),
                this);
    }

    /** The radio has placed this call. */
    void offer(List<Signal> acknowledgement) {
        patch.publish(new Event.CallRequested(id, Claim.heard(radio, Urgency.NORMAL)));
        reserve(() -> announce(acknowledgement));
    }

    boolean isWith(@Nullable String talker) {
        return unit != null && unit.id().equals(talker);
    }

    boolean takesSpeech() {
        return takesSpeech;
    }

    boolean isRinging() {
        return ringing;
    }

    /** The radio has acknowledged our call alert. */
    void alerted() {
        toPatch(() -> patch.publish(new Event.Ringing(id)));
    }

    /** The radio has keyed. */
    void answered() {
        toPatch(() -> {
            if (ringing) {
                join();
            }
        });
    }

    @Override
    void stationIs(Status status, boolean connected) {
        if (!connected) {
            toPatch(() -> fail(status.detail(), Failure.UNREACHABLE));
        }
    }

    @Override
    Optional<Claim> admit(@Nullable String talker) {
        return Optional.of(claimOf(talker, Urgency.NORMAL)).filter(claim -> joined);
    }

    @Override
    boolean yields(Command.Transmit order) {
        return !order.is(Command.Transmit.Way.INSISTING);
    }

    @Override
    void command(Command.ToLeg command) {
        if (command instanceof Command.Join order) {
            dial(order);
        } else if (command instanceof Command.Answer answer && answer.reached()) {
            join();
        } else if (command instanceof Command.Answer || command instanceof Command.Leave) {
            release();
        }
    }

    @Override
    public Status status() {
        return closed ? Status.down("the radio has left its patch") : station.status();
    }

    @Override
    public void close() {
        closed = true;
        release();
        super.close();
    }

    private void dial(Command.Join order) {
        Fleet.Unit called = unit;
        // A pager cannot answer.
        boolean rings = order.terms().commencement() == Terms.Commencement.MANUAL
                && !(called != null && called.dialect() instanceof PagerDialect);
        List<Signal> signals = called == null
                ? List.of()
                : called.dialect()
                        .call(
                                fleet.unit(order.name())
                                        .filter(caller -> caller.dialect().equals(called.dialect()))
                                        .map(Fleet.Unit::id)
                                        .orElse(null),
                                called.id(),
                                rings);
        if (signals.isEmpty()) {
            fail("the station's signalling cannot call that radio", Failure.UNREACHABLE);
        } else if (order.terms().duplex() != Terms.Duplex.NO) {
            fail("a radio cannot talk and listen at once", Failure.NEEDS_FLOOR_CONTROL);
        } else {
            reserve(() -> {
                announce(signals);
                ringing = rings;
                if (rings) {
                    patch.publish(new Event.Ringing(id));
                } else {
                    join();
                }
            });
        }
    }

    /** The action runs on the patch's thread, unless the call has been given up by then. */
    private void reserve(Runnable then) {
        int attempt = attempts;
        station.post(() -> {
            boolean connected = station.isConnected();
            boolean reserved = connected && station.reserve(this);
            toPatch(() -> {
                if (attempt != attempts) {
                    return;
                }
                if (reserved) {
                    then.run();
                } else {
                    fail(
                            connected
                                    ? "the channel has a private call already"
                                    : station.status().detail(),
                            connected ? Failure.BUSY : Failure.UNREACHABLE);
                }
            });
        });
    }

    private void announce(List<Signal> signals) {
        announced = new Announcement(signals, false);
        signal(announced);
    }

    private void join() {
        joined = true;
        takesSpeech = true;
        ringing = false;
        patch.publish(new Event.LegJoined(id, "a selective call"));
        station.post(station::route);
    }

    private void fail(String reason, Failure failure) {
        boolean wasJoined = joined;
        release();
        patch.publish(wasJoined ? new Event.LegLeft(id, reason, false) : new Event.JoinFailed(id, reason, failure));
    }

    private void release() {
        attempts++;
        ringing = false;
        takesSpeech = false;
        leave();
        if (announced != null) {
            withdraw(announced);
            announced = null;
        }
        station.post(() -> station.release(this));
    }
}
