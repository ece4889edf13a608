package io.crosspatch.transcoding.path;

import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoicePath;
import io.crosspatch.transcoding.codec.Vocoders;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One patch's voice path. */
public final class PatchVoice implements VoicePath {
    private final Vocoders vocoders;
    private final Scheduler clock;
    private final long holdMs;
    private final boolean sealed;
    private final double gainDb;
    private final Map<OverId, Reel> reels;
    private final Witness witness;

    /** Who is told what each over measured, and given its frames if it wants them as the over begins. */
    public record Witness(Consumer<Notice> notices, BooleanSupplier keepsAudio) {
        static final Witness NONE = new Witness(notice -> {}, () -> false);
    }

    public PatchVoice(Vocoders vocoders, Scheduler clock, long holdMs) {
        this(vocoders, clock, holdMs, false);
    }

    /** A sealed path is that of a patch which is encrypted end to end. */
    public PatchVoice(Vocoders vocoders, Scheduler clock, long holdMs, boolean sealed) {
        this(vocoders, clock, holdMs, sealed, Witness.NONE);
    }

    public PatchVoice(Vocoders vocoders, Scheduler clock, long holdMs, boolean sealed, Witness witness) {
        this(vocoders, clock, holdMs, sealed, 0, new HashMap<>(), witness);
    }

    private PatchVoice(
            Vocoders vocoders,
            Scheduler clock,
            long holdMs,
            boolean sealed,
            double gainDb,
            Map<OverId, Reel> reels,
            Witness witness) {
        this.sealed = sealed;
        this.vocoders = vocoders;
        this.clock = clock;
        this.holdMs = holdMs;
        this.gainDb = gainDb;
        this.reels = reels;
        this.witness = witness;
    }

    @Override
    public PatchVoice withGain(double decibels) {
        return new PatchVoice(vocoders, clock, holdMs, sealed, decibels, reels, witness);
    }

    @Override
    public Input open(OverId over, Source source) {
        Reel reel = new Reel(
                new Recording(new Source(source.codec(), source.gainDb() + gainDb), sealed, vocoders),
                holdMs,
                vocoders,
                clock,
                new OverLog(over, source.codec(), witness));
        reels.put(over, reel);
        return reel;
    }

    @Override
    public Source sourceOf(OverId over) {
        return reel(over).recording.source;
    }

    @Override
    public Playback play(OverId over, Listener listener, boolean fromStart) {
        return reel(over).play(listener, fromStart, new Meter());
    }

    @Override
    public Playback play(OverId over, LegId leg, Listener listener, boolean fromStart) {
        Reel reel = reel(over);
        return reel.play(listener, fromStart, reel.log.meterOf(leg));
    }

    @Override
    public void end(OverId over) {
        Reel reel = reels.get(over);
        if (reel != null) {
            reel.end();
        }
    }

    @Override
    public void discard(OverId over) {
        Reel reel = reels.remove(over);
        if (reel != null) {
            reel.discard();
        }
    }

    private Reel reel(OverId over) {
        Reel reel = reels.get(over);
        if (reel == null) {
            throw new IllegalStateException(over + " has no audio");
        }
        return reel;
    }
}
