package io.crosspatch.simulator.tetra;

import io.crosspatch.simulator.Connection;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Pacing;
import io.crosspatch.simulator.Recording;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.simulator.Waits;
import io.crosspatch.tetra.wire.BasicService;
import io.crosspatch.tetra.wire.IsiPdu;
import io.crosspatch.tetra.wire.Reason;
import io.crosspatch.tetra.wire.Subscriber;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.sip.SipResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a group and a radio's individual calls have in common: one connected call at a time, with its overs. An over is
 * listed from its first slot, and its priority is that of its call.
 */
public abstract class TetraLine extends SimulatedGroup<Tsi> {
    /** A call, as it was connected. */
    public record Call(Subscriber caller, int priority, BasicService service, boolean duplex) {
        public boolean isEmergency() {
            return priority == IsiPdu.EMERGENCY_PRIORITY;
        }
    }

    final Link link;
    final Tsi id;
    final PduLog log = new PduLog();

    /** The newest last. There are several while set-ups cross, or one call replaces another. */
    final List<IsiCall> calls = new CopyOnWriteArrayList<>();

    volatile @Nullable IsiCall current;
    volatile boolean queues = true;
    volatile long hangMs;
    private final List<Call> history = new CopyOnWriteArrayList<>();
    private final List<Transmission<Tsi>> waiting = new ArrayList<>();
    private volatile @Nullable Reason refusal;

    TetraLine(Link link, Tsi id, String kind) {
        super(link.site, kind + " " + id);
        this.link = link;
        this.id = id;
    }

    public final Tsi id() {
        return id;
    }

    /** Refuses each of the gateway's calls with this cause; null to accept again. */
    public final void refuseCalls(@Nullable Reason reason) {
        refusal = reason;
    }

    /** Where this SwMI decides who talks: whether a request waits for a busy floor, as at first, or is refused. */
    public final void queues(boolean queue) {
        queues = queue;
    }

    /** Where this SwMI decides who talks: how long an idle call lasts. At first, as with 0, it lasts for ever. */
    public final void hangTime(long ms) {
        hangMs = ms;
    }

    /** As {@link #hangUp()}, with a cause. */
    public final void hangUp(Reason reason) {
        site.run(() -> calls.forEach(call -> call.leave(reason)));
    }

    /** Every call that has been connected. */
    public final List<Call> calls() {
        return List.copyOf(history);
    }

    /** Waits until the n-th call has been connected, counted from 1. */
    public final Call awaitCall(int number) {
        Waits.until("call number " + number + " on " + this, () -> history.size() >= number);
        return history.get(number - 1);
    }

    /** Whether a call at emergency priority is connected now. */
    public final boolean isEmergency() {
        return site.get(() -> current != null && current.isEmergency());
    }

    /** Waits until the latest call to be connected is an emergency. */
    public final Call awaitEmergency() {
        Waits.until(
                "an emergency call on " + this,
                () -> latest().filter(Call::isEmergency).isPresent());
        return latest().orElseThrow();
    }

    /** Every PDU of a type that the gateway has sent, with those that opened or closed a session. */
    public final <P extends IsiPdu> List<P> received(Class<P> type) {
        return log.all(type);
    }

    /** Waits until the gateway's n-th PDU of a type, counted from 1, has been acted on. */
    public final <P extends IsiPdu> P await(Class<P> type, int number) {
        return log.await(type, number, toString());
    }

    /**
     * As {@link #awaitOver}, but an over that the end of its call cut short is awaited in the next call too, and the
     * parts are given as one. Each part takes a number of its own.
     */
    public final HeardOver<Tsi> awaitResumedOver(int number) {
        int last = number;
        while (awaitOver(last).ending() == HeardOver.Ending.CALL_ENDED) {
            last++;
        }
        List<HeardOver<Tsi>> parts = heard().subList(number - 1, last);
        HeardOver<Tsi> end = parts.get(parts.size() - 1);
        return new HeardOver<>(
                parts.stream().map(HeardOver::talker).distinct().toList(),
                parts.get(0).startNs(),
                parts.stream().flatMap(part -> part.frames().stream()).toList(),
                end.ending(),
                parts.stream().flatMap(part -> part.marks().stream()).collect(Collectors.toUnmodifiableSet()),
                end.priority());
    }

    /** Sends any PDU in the newest session. From then on no answer in that session counts as out of turn. */
    public final void send(IsiPdu pdu) {
        site.run(() -> newest().sendScripted(pdu));
    }

    /** Sends any octets as an operation in the connected call, and waits for the answer. */
    public final SipResponse sendOperation(byte[] octets) {
        return link.ask("the answer to an operation", answer -> link.isi().inject(newest().session(), octets, answer));
    }

    @Override
    protected void discardLogs() {
        log.clear();
        history.clear();
    }

    @Override
    protected final void begin() {}

    @Override
    protected void forget() {
        calls.forEach(call -> call.close(null, "the simulator is stopped"));
        callEnded("the simulator is stopped");
    }

    @Override
    protected final Pacing pacing(Manner manner) {
        return link.pacing();
    }

    @Override
    protected final List<? extends Connection> sessions() {
        return calls;
    }

    @Override
    protected void press(Transmission<Tsi> talk) {
        waiting.add(talk);
        pressWaiting();
    }

    final Optional<Reason> refusal() {
        return Optional.ofNullable(refusal).or(() -> conduct().callRefusal().map(any -> Reason.NOT_ALLOWED));
    }

    final Recording<Tsi> listen(Tsi talker, long grantedNs) {
        return record(talker, grantedNs);
    }

    void connected(IsiCall call) {
        IsiCall before = current;
        current = call;
        if (before != null) {
            // The gateway has restarted, or lost the earlier call in some other way.
            before.hangUp();
        }
        callStarted();
        pressWaiting();
        history.add(new Call(call.caller, call.priority, call.service, call.duplex));
    }

    void ended(IsiCall call, String why) {
        calls.remove(call);
        if (call.equals(current)) {
            current = null;
        }
        if (calls.isEmpty()) {
            lastCallEnded(why);
        }
        pressWaiting();
    }

    void lastCallEnded(String why) {
        waiting.clear();
        callEnded(why);
    }

    /** While a call is being set up to replace this one, talkers wait for it. */
    private void pressWaiting() {
        IsiCall call = current;
        while (call != null && calls.size() == 1 && !waiting.isEmpty()) {
            Transmission<Tsi> talk = waiting.remove(0);
            if (!talk.isOver()) {
                call.floor().press(talk);
            }
        }
    }

    private Optional<Call> latest() {
        return history.stream().reduce((earlier, later) -> later);
    }

    private IsiCall newest() {
        if (calls.isEmpty()) {
            throw new IllegalStateException(this + " is in no call");
        }
        return calls.get(calls.size() - 1);
    }
}
