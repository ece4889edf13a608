package io.crosspatch.simulator.analog;

import io.crosspatch.analog.signal.Detector;
import io.crosspatch.analog.signal.Detectors;
import io.crosspatch.analog.signal.FleetSync;
import io.crosspatch.analog.signal.Heard;
import io.crosspatch.analog.signal.Mdc;
import io.crosspatch.analog.signal.MdcId;
import io.crosspatch.analog.signal.Signal;
import io.crosspatch.analog.signal.ToneRemote;
import io.crosspatch.analog.signal.ToneSet;
import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.time.Timer;
import io.crosspatch.core.voice.LinearFrames;
import io.crosspatch.simulator.HeardOver;
import io.crosspatch.simulator.Recording;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A radio that listens to all that the gateway puts on the air, and decodes every kind of signalling. */
final class Monitor {
    private static final int DTMF_TIMEOUT_MS = 200;

    final List<Signal> signals = new CopyOnWriteArrayList<>();
    final List<UsrpPacket.Talker> metadata = new CopyOnWriteArrayList<>();
    volatile int hangMs = 300;

    private final Function<String, Recording<String>> recorder;
    private final Runnable onUnkey;
    private final Timer tick;
    private final Detector detector = Detectors.builder()
            .mdc()
            .fleetSync()
            .dtmf(DTMF_TIMEOUT_MS)
            .fiveTone(Set.of(ToneSet.ZVEI1))
            .paging()
            .ctcss()
            .dcs(false)
            .toneRemote(ToneRemote.USUAL_GUARD_HZ)
            .build();
    private @Nullable Recording<String> over;
    private int quietMs;

    Monitor(Scheduler loop, Function<String, Recording<String>> recorder, Runnable onUnkey) {
        this.recorder = recorder;
        this.onUnkey = onUnkey;
        this.tick = new Timer(loop);
    }

    void talker(UsrpPacket.Talker talker) {
        metadata.add(talker);
        String name = talker.id() == 0 ? talker.name() : Integer.toString(talker.id());
        open(name).name(name);
    }

    void audio(RtpPacket packet, short[] samples) {
        open(RadioChannel.UNNAMED).add(packet, List.of(LinearFrames.of(samples)));
    }

    void readSignalling(short[] samples) {
        detector.feed(samples, 0, samples.length, this::heard);
    }

    /** Unkeys unless more audio comes. Time is counted in ticks, so that a stall of this process does not end an over. */
    void hang() {
        quietMs = 0;
        tick.start(Sound.FRAME_MS, this::ticked);
    }

    void unkeyed() {
        if (over != null) {
            end(HeardOver.Ending.RELEASED);
            onUnkey.run();
        }
    }

    void end(HeardOver.Ending how) {
        tick.stop();
        detector.flush(this::heard);
        if (over != null) {
            over.end(how);
            over = null;
        }
    }

    private void ticked() {
        quietMs += Sound.FRAME_MS;
        if (quietMs < hangMs) {
            tick.start(Sound.FRAME_MS, this::ticked);
        } else {
            unkeyed();
        }
    }

    private Recording<String> open(String name) {
        if (over == null) {
            over = recorder.apply(name);
        }
        return over;
    }

    private void heard(Heard heard) {
        Signal signal = heard.signal();
        if (over != null) {
            senderOf(signal).ifPresent(over::name);
            over.mark(
                    HeardOver.Mark.EMERGENCY,
                    (signal instanceof Mdc mdc && mdc.kind() == Mdc.Kind.EMERGENCY)
                            || (signal instanceof FleetSync block && block.kind() == FleetSync.Kind.EMERGENCY));
        }
        if (!(signal instanceof Signal.DtmfDigit)) {
            signals.add(signal);
        }
    }

    private static Optional<String> senderOf(Signal signal) {
        if (signal instanceof Mdc mdc) {
            return Optional.ofNullable(mdc.sender()).map(MdcId::toString);
        } else if (signal instanceof FleetSync block) {
            return Optional.of(block.sender().toString());
        } else if (signal instanceof Signal.DtmfString string) {
            return Optional.of(string.keys());
        }
        return signal instanceof Signal.FiveTone address ? Optional.of(address.digits()) : Optional.empty();
    }
}
