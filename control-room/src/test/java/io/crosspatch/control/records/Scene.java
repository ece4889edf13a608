package io.crosspatch.control.records;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.Page;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.config.Problem;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.testing.Sections;
import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transcoding.path.Tape;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A recorder on an empty store, and the notices that patches would give it, on a clock that the test moves. */
@ResourceLock("the records' stores")
abstract class Scene {
    static final PatchLabel FIRE = patch("fire", Protection.CLEAR, "fire");
    static final PatchLabel POLICE = patch("police", Protection.CLEAR, "police");
    static final LegId COUNTY = leg("county");
    static final LegId PHONES = leg("phones");
    static final Notice.Reception HEARD = new Notice.Reception(PHONES, Notice.Heard.ALL, "");
    static final Notice.Reception MISSED = new Notice.Reception(leg("metro"), Notice.Heard.NONE, "no channel");
    static final Caller FIRE_DESK = Agencies.NONE.caller("fire desk", Role.DISPATCHER, "fire", false);
    static final Search ALL = Search.of(null, null, null);
    static final Page.Request FIRST_PAGE = new Page.Request(100, null);

    /** Every sample of a test's audio. */
    static final byte LEVEL = 0x5a;

    /** Making a database takes far longer than any of these tests, so a class's tests share one of each kind. */
    private static final Map<Engine, Store> STORES = new HashMap<>();

    @TempDir
    static Path folder;

    final List<Bulletin> news = new CopyOnWriteArrayList<>();
    volatile long nowMs = Instant.parse("2026-03-01T08:00:00Z").toEpochMilli();
    final InstantSource clock = () -> Instant.ofEpochMilli(nowMs);
    Store store;
    Records records;
    Audit audit;
    Retention retention;
    Recorder recorder;
    private long serial;

    @AfterEach
    void emptyStore() {
        settle();
        store.transact(sql -> sql.update("DELETE FROM overs")
                + sql.update("DELETE FROM over_audio")
                + sql.update("DELETE FROM calls")
                + sql.update("DELETE FROM audit"));
    }

    @AfterAll
    static void closeStores() {
        STORES.values().forEach(Store::close);
        STORES.clear();
    }

    static PatchLabel patch(String name, Protection protection, String... agencies) {
        return new PatchLabel(name, PatchLabel.Kind.PATCH, Owners.of(agencies), protection);
    }

    static LegId leg(String system) {
        return new LegId(new SystemId(system, "test"), "819");
    }

    static Claim claim(String talker) {
        return Claim.heard(new Identity("test", talker), Urgency.NORMAL);
    }

    static RecordSettings settings(String... lines) {
        List<Problem> problems = new ArrayList<>();
        RecordSettings settings =
                RecordSettings.read(Sections.of(problems, Stream.of(lines).map(line -> "records." + line)));
        assertThat(problems).isEmpty();
        return settings;
    }

    /** Called again, it is a gateway that starts after a crash. */
    final void start(Engine engine) {
        store = STORES.computeIfAbsent(engine, unused -> engine.open(folder));
        settle();
        Bulletins bulletins = new Bulletins();
        bulletins.subscribe(news::add);
        records = new Records(store);
        audit = new Audit(store, clock);
        retention = new Retention(store, clock);
        recorder = new Recorder(store, bulletins, retention, patch -> !patch.equals(POLICE));
    }

    final void tell(PatchLabel patch, Notice notice) {
        recorder.take(new Logged(patch, 1, nowMs, notice));
    }

    final OverId begin(PatchLabel patch, LegId leg, String talker, Protection protection) {
        OverId over = new OverId(leg, ++serial);
        tell(patch, new Notice.OverBegan(over, claim(talker), protection));
        return over;
    }

    final OverId win(PatchLabel patch, LegId leg, String talker) {
        OverId over = begin(patch, leg, talker, Protection.CLEAR);
        tell(patch, new Notice.FloorWon(over, claim(talker).talker()));
        return over;
    }

    /** Begins on {@code patch} the copy of an over of {@code from}. */
    final OverId copy(PatchLabel patch, PatchLabel from, OverId original) {
        LegId tie = new LegId(new SystemId("patch", "tie"), from.name());
        tell(patch, new Notice.OverCopied(new OverId(tie, serial + 1), original));
        return win(patch, tie, "1007");
    }

    /** One second of audio, which is the over's n-th. */
    final void speak(PatchLabel patch, OverId over, int second) {
        byte[] frame = new byte[320];
        Arrays.fill(frame, LEVEL);
        Tape tape = new Tape();
        for (int i = 0; i < 50; i++) {
            tape.add(
                    patch.protection().isEndToEnd()
                            ? VoiceFrame.sealed(new byte[] {1, (byte) i})
                            : VoiceFrame.speech(frame),
                    second * 1_000L + i * 20L);
        }
        nowMs += 1_000;
        tell(patch, new Notice.OverAudio(over, Codec.LINEAR, (second + 1) * 1_000L, tape.take()));
    }

    /** With no receptions, it never had the floor. */
    final void finish(PatchLabel patch, OverId over, String talker, Notice.Reception... receptions) {
        tell(
                patch,
                new Notice.OverRecord(
                        over, claim(talker), receptions.length > 0, 1_000, "let go", List.of(receptions), null));
        nowMs++;
    }

    final void talk(PatchLabel patch, String talker, Notice.Reception... receptions) {
        OverId over = win(patch, COUNTY, talker);
        nowMs += 1_000;
        finish(patch, over, talker, receptions);
    }

    final List<RecordedOver> find(Caller caller, Search search) {
        settle();
        return records.overs(caller, search, FIRST_PAGE).items();
    }

    final RecordedOver newest() {
        return find(Caller.LOCAL, ALL).get(0);
    }

    final List<String> audited() {
        settle();
        return store.transact(sql -> sql.list("SELECT action FROM audit ORDER BY id", row -> row.getString(1)));
    }

    final void settle() {
        CompletableFuture<Void> mark = store.writeBulk("a test's mark", 0, sql -> {});
        store.awaitWritten();
        mark.join();
    }
}
