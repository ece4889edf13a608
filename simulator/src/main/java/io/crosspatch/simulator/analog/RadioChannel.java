package io.crosspatch.simulator.analog;

import io.crosspatch.analog.signal.Signal;
import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.simulator.Connection;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Manner;
import io.crosspatch.simulator.Pacing;
import io.crosspatch.simulator.SimulatedGroup;
import io.crosspatch.simulator.Site;
import io.crosspatch.simulator.Talk;
import io.crosspatch.simulator.Transmission;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A station's channel. Whoever keys is heard at once, and each keying by the gateway is one over, with its key-up delay
 * and its bursts. A talker's name goes only into USRP metadata: see {@link #radio} for an ID in the audio.
 */
public final class RadioChannel extends SimulatedGroup<String> {
    /** A talker whom neither metadata nor signalling has named. */
    public static final String UNNAMED = "";

    private static final int STUCK_MS = 600_000;
    /** A bridge drops its carrier when the audio stops, in case the unkey was lost. */
    private static final int LOST_UNKEY_MS = 6_000;

    final Link link;
    private final Monitor monitor;
    private final Timer noise;
    private final Timer lostUnkey;
    private volatile int tailMs;
    private final AtomicInteger tails = new AtomicInteger();

    private boolean continuous;
    private int hissFrames;
    private @Nullable Transmission<String> talking;

    RadioChannel(Site site, String name, Function<Link.Events, Link> links) {
        super(site, "channel " + name);
        this.monitor = new Monitor(site.loop(), this::record, this::sendTail);
        this.noise = new Timer(site.loop());
        this.lostUnkey = new Timer(site.loop());
        this.link = links.apply(new FromGateway());
    }

    /** A radio that sends its ID as it keys. */
    public AnalogRadio radio(AnalogRadio.Format format, String id) {
        return new AnalogRadio(this, format, id, AnalogRadio.SendsId.LEADING);
    }

    /** On SIP and RTP, how long after the last packet the gateway's over ends: at first 300 ms. */
    public RadioChannel hang(int ms) {
        monitor.hangMs = ms;
        return this;
    }

    /** Answers the end of each of the gateway's overs with this much hiss, as a repeater does. */
    public RadioChannel noiseTail(int ms) {
        tailMs = ms;
        return this;
    }

    /** Sends hiss whenever nobody talks, and never unkeys, as a bridge with no squelch does. */
    public RadioChannel sendContinuously() {
        site.run(() -> {
            continuous = true;
            hiss(0);
        });
        return this;
    }

    /** A carrier with nobody behind it, until it is released. */
    public Talk stuckCarrier() {
        return talk(UNNAMED, Sound.hiss(STUCK_MS));
    }

    /** Sends DTMF keys as messages: RFC 4733 events, or their USRP counterpart. */
    public void sendKeys(String keys) {
        site.run(() -> keys.chars().forEach(key -> link.press((char) key)));
    }

    /** How many noise tails have been sent to their end. */
    public int tails() {
        return tails.get();
    }

    /** Every signal heard from the gateway so far. DTMF comes as whole strings, and a squelch tone once it has ended. */
    public List<Signal> signals() {
        return List.copyOf(monitor.signals);
    }

    public void awaitSignal(Signal wanted) {
        Waits.until(
                Waits.LIMIT_MS,
                () -> wanted + " on " + this + ", which had " + signals(),
                () -> monitor.signals.contains(wanted));
    }

    /** The USRP metadata that came before each over. */
    public List<UsrpPacket.Talker> metadata() {
        return List.copyOf(monitor.metadata);
    }

    @Override
    protected void discardLogs() {
        monitor.signals.clear();
        monitor.metadata.clear();
    }

    @Override
    protected void begin() {
        link.begin();
    }

    @Override
    protected void forget() {
        link.hangUp();
        lose("the station stopped");
    }

    @Override
    protected void dial(@Nullable String caller, Manner manner, @Nullable Transmission<String> first) {
        link.dial();
    }

    @Override
    protected void press(Transmission<String> talk) {
        if (isInUse()) {
            talk.end(Talk.Outcome.DENIED, 0, "another radio has captured the receiver");
            return;
        }
        talking = talk;
        if (!continuous) {
            noise.stop();
        }
        link.key(talk.talker());
        talk.onRelease(() -> {
            if (talk.manner().releases() && !continuous) {
                link.unkey();
            }
        });
        talk.grant((first, frames) -> link.pack(Sound.samplesOf(frames.get(0))));
    }

    @Override
    protected List<? extends Connection> sessions() {
        return List.of(link);
    }

    @Override
    protected Pacing pacing(Manner manner) {
        return Pacing.even(1, Codec.LINEAR);
    }

    private boolean isInUse() {
        return talking != null && talking.isTalking();
    }

    private void sendTail() {
        if (tailMs > 0 && !continuous && !isInUse()) {
            link.key(UNNAMED);
            hiss(tailMs);
        }
    }

    private void hiss(int leftMs) {
        if (!continuous && leftMs <= 0) {
            link.unkey();
            tails.incrementAndGet();
            return;
        }
        if (isCallUp() && !isInUse()) {
            link.pack(Sound.samplesOf(Sound.hissAt(hissFrames++))).run();
        }
        noise.start(Sound.FRAME_MS, () -> hiss(Math.max(0, leftMs - Sound.FRAME_MS)));
    }

    private void lose(String why) {
        lostUnkey.stop();
        noise.stop();
        monitor.end(HeardOver.Ending.CALL_ENDED);
        callEnded(why);
    }

    private final class FromGateway implements Link.Events {
        @Override
        public void up() {
            callStarted();
            if (continuous) {
                hiss(0);
            }
        }

        @Override
        public void down(String why) {
            lose(why);
        }

        @Override
        public void talker(UsrpPacket.Talker talker) {
            monitor.talker(talker);
        }

        @Override
        public void audio(RtpPacket packet, short[] samples) {
            monitor.audio(packet, samples);
            if (!site.isLight()) {
                monitor.readSignalling(samples);
            }
            if (link.hasUnkey()) {
                lostUnkey.start(LOST_UNKEY_MS, () -> {
                    site.expect(site.hasGatewayStopped(), "an over stopped with no unkey");
                    monitor.end(HeardOver.Ending.TIMED_OUT);
                });
            } else {
                monitor.hang();
            }
        }

        @Override
        public void unkeyed() {
            lostUnkey.stop();
            monitor.unkeyed();
        }
    }
}
