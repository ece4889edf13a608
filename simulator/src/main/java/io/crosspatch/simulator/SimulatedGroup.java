package io.crosspatch.simulator;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One group, or one user's private calls, on a simulated system: somebody there talks, and somebody there
 * listens to what the gateway sends.
 *
 * @param <T> how the system names a talker
 */
public abstract class SimulatedGroup<T> {
    protected final Site site;
    private final String name;
    private final Conduct conduct = new Conduct();
    private final List<Recording<T>> heard = new CopyOnWriteArrayList<>();
    private final List<Transmission<T>> talks = new ArrayList<>();
    private volatile boolean callUp;
    private volatile long joinedNs;

    protected SimulatedGroup(Site site, String name) {
        this.site = site;
        this.name = name;
    }

    /** How this group answers the gateway from now on. */
    public final Conduct conduct() {
        return conduct;
    }

    public final Talk talk(T talker, List<VoiceFrame> frames) {
        return talk(talker, frames, new Manner());
    }

    /** Presses the button and returns. The call is set up if need be, the floor asked for, and the frames paced. */
    public final Talk talk(T talker, List<VoiceFrame> frames, Manner manner) {
        Transmission<T> talk = new Transmission<>(site.loop(), talker, frames, manner, pacing(manner));
        site.run(() -> {
            talks.removeIf(Transmission::isOver);
            talks.add(talk);
            if (!site.isRunning()) {
                callEnded("the simulator is stopped");
            } else if (callUp) {
                callStarted();
            } else {
                dial(talk.talker(), talk.manner(), talk);
            }
        });
        return talk;
    }

    /** Starts a call in which nobody talks yet. */
    public final void call() {
        call(new Manner());
    }

    /** As {@link #call()}, with the INVITE that a talker of this manner would send. */
    public final void call(Manner manner) {
        site.run(() -> dial(null, manner, null));
    }

    /** When the latest call came up, to compare with the times of what was heard in it. */
    public final long joinedNs() {
        return joinedNs;
    }

    public final void hangUp() {
        site.run(this::endCall);
    }

    public final boolean isCallUp() {
        return callUp;
    }

    public final void awaitCallUp() {
        Waits.until("a call on " + name, this::isCallUp);
    }

    public final void awaitCallDown() {
        Waits.until("the call on " + name + " to end", () -> !callUp);
    }

    /** The overs that came from the gateway, as they stand now. The last may be unfinished. */
    public final List<HeardOver<T>> heard() {
        return heard.stream().map(Recording::snapshot).toList();
    }

    /** Whether an over from the gateway is going on. */
    public final boolean isHearing() {
        return heard.stream().anyMatch(over -> !over.isOver());
    }

    /** Whether somebody here has the floor, or waits for it. */
    public final boolean isKeyed() {
        return site.get(() -> talks.stream().anyMatch(talk -> !talk.isOver()));
    }

    /** Hands over the overs that have ended, and keeps them no longer. The rest are counted from 1 again. */
    public final List<HeardOver<T>> takeHeard() {
        List<Recording<T>> ended = heard.stream().filter(Recording::isOver).toList();
        heard.removeAll(ended);
        return ended.stream().map(Recording::snapshot).toList();
    }

    /** Waits for the end of the n-th over from the gateway, counted from 1, for as long as its frames keep coming. */
    public final HeardOver<T> awaitOver(int number) {
        Waits.until("over number " + number + " on " + name, () -> heard.size() >= number);
        Recording<T> over = heard.get(number - 1);
        while (!over.isOver()) {
            int count = over.frameCount();
            Waits.until(
                    "the end of over number " + number + " on " + name + ", which stopped at " + count + " frames",
                    () -> over.isOver() || over.frameCount() > count);
        }
        return over.snapshot();
    }

    /** Waits until the n-th over from the gateway, counted from 1, has this many frames. */
    public final HeardOver<T> awaitFrames(int number, int frames) {
        Waits.until(
                frames + " frames of over number " + number + " on " + name,
                () -> heard.size() >= number && heard.get(number - 1).frameCount() >= frames);
        return heard.get(number - 1).snapshot();
    }

    /** Sends any bytes to each of the gateway's ports in this group's call. */
    public final void sendRaw(byte[] datagram) {
        site.run(() -> sessions().forEach(session -> session.sendRaw(datagram)));
    }

    @Override
    public String toString() {
        return name;
    }

    /** The simulator has started. This and all that follows is for the simulator's thread. */
    protected abstract void begin();

    /** The simulator has stopped: drops every call and registration. */
    protected abstract void forget();

    /** Empties the logs of the gateway's messages. */
    protected void discardLogs() {}

    /** Sets up the call, unless that is under way. */
    protected abstract void dial(@Nullable T caller, Manner manner, @Nullable Transmission<T> first);

    /** Asks for the floor in a call that is up. */
    protected abstract void press(Transmission<T> talk);

    protected abstract List<? extends Connection> sessions();

    /** Safe on any thread. */
    protected Pacing pacing(Manner manner) {
        return Pacing.even(manner.framesPerPacket(), Codec.AMR_WB);
    }

    protected final void endCall() {
        List.copyOf(sessions()).forEach(Connection::hangUp);
    }

    /** Lets a talker go ahead although no call is up. */
    protected final void pressAlone(Transmission<T> talk) {
        if (talk.takeUpCall()) {
            press(talk);
        }
    }

    protected final void callStarted() {
        if (!callUp) {
            joinedNs = System.nanoTime();
        }
        callUp = true;
        for (Transmission<T> talk : List.copyOf(talks)) {
            if (talk.takeUpCall()) {
                press(talk);
            }
        }
    }

    protected final void callEnded(String why) {
        talks.forEach(talk -> talk.end(Talk.Outcome.NO_CALL, 0, why));
        talks.clear();
        heard.forEach(over -> over.end(HeardOver.Ending.CALL_ENDED));
        callUp = false;
    }

    protected final Recording<T> record(T talker) {
        return record(talker, System.nanoTime());
    }

    protected final Recording<T> record(T talker, long startNs) {
        Recording<T> over = new Recording<>(talker, startNs, site.isLight());
        heard.add(over);
        return over;
    }
}
