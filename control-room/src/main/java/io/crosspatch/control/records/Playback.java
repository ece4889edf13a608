package io.crosspatch.control.records;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transcoding.path.Replay;
import io.crosspatch.transcoding.path.Tape;
import io.crosspatch.transport.security.KeyRing;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives out an over's audio to those who may hear it, and notes who did. It blocks. */
public final class Playback {
    /** A browser asks several times for one recording, in ranges. */
    private static final Duration ONE_HEARING = Duration.ofMinutes(1);

    private record Hearing(String account, long over) {}

    @SuppressWarnings("ArrayRecordComponent") // It has one reader.
    private record Piece(
            int number,
            Codec codec,
            long firstFrameMs,
            @Nullable String keyName,
            byte[] tape) {}

    private record Reel(Codec codec, List<Tape.Frame> frames, LongPredicate withheld) {}

    private final Store store;
    private final Records records;
    private final Audit audit;
    private final InstantSource clock;
    private final Supplier<KeyRing> keys;
    private final Supplier<Vocoders> vocoders;
    private final Map<Hearing, Instant> audited = new HashMap<>();

    /** One recording is decoded at a time, so that listeners can take no more than one core from the calls. */
    private final Object decoding = new Object();

    public Playback(
            Store store, Audit audit, InstantSource clock, Supplier<KeyRing> keys, Supplier<Vocoders> vocoders) {
        this.store = store;
        this.records = new Records(store);
        this.audit = audit;
        this.clock = clock;
        this.keys = keys;
        this.vocoders = vocoders;
    }

    /** What was encrypted on the air is deciphered only for a connection that is {@code confidential}. */
    public byte[] wav(Caller caller, String id, boolean confidential) {
        StoredOver over = records.stored(caller, id);
        if (over.form() == AudioForm.END_TO_END) {
            throw new Refusal(Refusal.Kind.CONFLICT, "over " + id + " cannot be played: " + over.form().note);
        } else if (over.form() == AudioForm.SEALED && !confidential) {
            throw new Refusal(Refusal.Kind.FORBIDDEN, "over " + id + " is encrypted, so it is played only over HTTPS");
        }
        Reel reel = load(caller, over);
        byte[] wav;
        synchronized (decoding) {
            wav = Wav.bytes(Replay.of(reel.frames, reel.codec, vocoders.get(), reel.withheld));
        }
        if (isNewHearing(new Hearing(caller.name(), over.over().id()))) {
            audit.record(caller, "recording.play", "over " + id, describe(over.over()), over.owners());
        }
        return wav;
    }

    /** The frames of an over that is encrypted end to end, as CSV, for an agency that holds its key. */
    public String ciphertext(Caller caller, String id) {
        StoredOver over = records.stored(caller, id);
        if (over.form().isPlayable()) {
            throw new Refusal(Refusal.Kind.CONFLICT, "over " + id + " is not encrypted end to end; ask for its audio");
        }
        Reel reel = load(caller, over);
        StringBuilder text = new StringBuilder("arrived_ms,codec,frame\r\n");
        for (Tape.Frame frame : reel.frames) {
            if (!reel.withheld.test(frame.arrivedMs())) {
                text.append(frame.arrivedMs() + "," + reel.codec.label() + ","
                        + HexFormat.of().formatHex(frame.voice().bytes()) + "\r\n");
            }
        }
        audit.record(caller, "recording.export", "over " + id, describe(over.over()), over.owners());
        return text.toString();
    }

    private Reel load(Caller caller, StoredOver over) {
        long id = over.over().id();
        List<Piece> pieces = store.transact(sql -> sql.list(
                "SELECT piece, codec, first_frame_ms, key_name, tape FROM over_audio WHERE over_id = ? ORDER BY piece",
                row -> new Piece(
                        row.getInt(1),
                        Codec.valueOf(row.getString(2)),
                        row.getLong(3),
                        row.getString(4),
                        row.getBytes(5)),
                id));
        if (pieces.isEmpty()) {
            throw Refusal.notFound("audio of over " + id + (over.form().note.isEmpty() ? "" : ": " + over.form().note));
        }
        List<Tape.Frame> frames = new ArrayList<>();
        pieces.forEach(piece -> frames.addAll(read(id, piece)));
        StoredOver.Span losing = caller.hearsLosingAudio() ? null : over.losing();
        long firstFrameMs = pieces.get(0).firstFrameMs;
        LongPredicate withheld = arrivedMs -> losing != null && losing.holds(firstFrameMs + arrivedMs);
        if (frames.stream().allMatch(frame -> withheld.test(frame.arrivedMs()))) {
            throw new Refusal(
                    Refusal.Kind.FORBIDDEN, "over " + id + " is losing audio, which your account may not hear");
        }
        return new Reel(pieces.get(0).codec, frames, withheld);
    }

    private List<Tape.Frame> read(long over, Piece piece) {
        String name = piece.keyName;
        try {
            return Tape.read(name == null ? piece.tape : sealCalled(name).open(over, piece.number, piece.tape));
        } catch (GeneralSecurityException e) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "the key '" + name + "' does not open this recording: the key was replaced, or the audio altered");
        } catch (IllegalArgumentException e) {
            throw new Refusal(Refusal.Kind.CONFLICT, "the recording is damaged: " + e.getMessage());
        }
    }

    private Seal sealCalled(String name) {
        return keys.get()
                .find(name)
                .map(key -> new Seal(name, key))
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.CONFLICT,
                        "the recording is sealed under the key '" + name + "', which the key store lacks"));
    }

    private synchronized boolean isNewHearing(Hearing hearing) {
        Instant now = clock.instant();
        audited.values().removeIf(time -> Duration.between(time, now).abs().compareTo(ONE_HEARING) > 0);
        return audited.putIfAbsent(hearing, now) == null;
    }

    private static String describe(RecordedOver over) {
        return "on " + over.patch() + " at " + over.time();
    }
}
