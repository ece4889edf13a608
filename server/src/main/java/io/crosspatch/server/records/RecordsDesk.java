package io.crosspatch.server.records;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import io.crosspatch.control.records.Playback;
import io.crosspatch.control.records.Quality;
import io.crosspatch.control.records.RecordSettings;
import io.crosspatch.control.records.Recorder;
import io.crosspatch.control.records.Records;
import io.crosspatch.control.records.Retention;
import io.crosspatch.control.records.Seal;
import io.crosspatch.control.records.Traffic;
import io.crosspatch.control.store.Store;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.server.config.Configuration;
import io.crosspatch.server.gateway.InService;
import io.crosspatch.server.gateway.RoomPart;
import io.crosspatch.transcoding.codec.Vocoders;
import io.crosspatch.transport.capture.PacketMemory;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.KeyRing;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the records while the gateway runs. */
@Singleton
class RecordsDesk implements RoomPart {
    private static final Logger LOG = LoggerFactory.getLogger(RecordsDesk.class);
    private static final String KEY_ALARM = "records/key";
    private static final String RETENTION_ALARM = "records/retention";
    private static final long SWEEP_EVERY_MS = 30_000;
    private static final long BETWEEN_BATCHES_MS = 100;

    final Records records;
    final Playback playback;
    final Quality quality;
    final Traffic traffic;

    private final PacketMemory packets;
    private final InService service;
    private final Alarms alarms;
    private final Retention retention;
    private final Recorder recorder;
    private final ScheduledExecutorService sweeper = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "retention");
        thread.setDaemon(true);
        return thread;
    });
    private volatile boolean stopped;
    private @Nullable KeyRing keys;
    private @Nullable Vocoders vocoders;

    RecordsDesk(InService service, Store store, Audit audit, Bulletins bulletins, Alarms alarms, Clocks clocks) {
        InstantSource clock = clocks.wall();
        this.service = service;
        this.alarms = alarms;
        this.records = new Records(store);
        this.playback = new Playback(store, audit, clock, this::keys, this::vocoders);
        this.quality = new Quality(store, clock);
        this.packets = new PacketMemory(settings().packetOctets(), clock);
        this.traffic = new Traffic(store, packets, clock);
        this.retention = new Retention(store, clocks.cautious());
        this.recorder = new Recorder(store, bulletins, retention, this::wantsAudioOf);
    }

    @Override
    public synchronized void configure(Configuration configuration) {
        keys = null;
        RecordSettings settings = configuration.room().records();
        String name = settings.key();
        try {
            recorder.sealWith(name == null ? null : seal(name));
            alarms.clear(KEY_ALARM);
        } catch (Refusal refusal) {
            recorder.sealWith(null);
            alarms.raise(KEY_ALARM, "Protected audio is not being recorded: " + refusal.getMessage(), Owners.EVERYONE);
        }
        settings.audio().notOf().stream()
                .filter(patch -> !configuration.patches().containsKey(patch))
                .forEach(patch -> LOG.warn("'no-audio-of' names '{}', which is no patch of the file", patch));
    }

    @Override
    public void storeOpened() {
        sweepAfter(SWEEP_EVERY_MS);
    }

    @Override
    public void take(Logged notice) {
        recorder.take(notice);
    }

    @Override
    public PacketTap packets() {
        return settings().packetOctets() == 0 ? PacketTap.NONE : packets;
    }

    @Override
    public boolean wantsAudioOf(PatchLabel patch) {
        return settings().keepsAudioOf(patch);
    }

    /** The sweeper is not interrupted, since that would close H2's file under every other thread. */
    @Override
    public void stop() {
        stopped = true;
    }

    RecordSettings settings() {
        return service.configuration().room().records();
    }

    private Seal seal(String name) {
        return keys().find(name)
                .filter(key -> key.length() == Seal.KEY_OCTETS)
                .map(key -> new Seal(name, key))
                .orElseThrow(() -> Refusal.notFound(
                        "key of " + Seal.KEY_OCTETS + " octets called '" + name + "' in the key store"));
    }

    private synchronized KeyRing keys() {
        if (keys == null) {
            try {
                keys = service.configuration().keys().open();
            } catch (KeyFileException e) {
                throw new Refusal(Refusal.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
            }
        }
        return keys;
    }

    private synchronized Vocoders vocoders() {
        if (vocoders == null) {
            vocoders = Vocoders.load(service.configuration().vocoders());
        }
        return vocoders;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    private void sweepAfter(long delayMs) {
        sweeper.schedule(this::sweep, delayMs, TimeUnit.MILLISECONDS);
    }

    private void sweep() {
        if (stopped) {
            return;
        }
        boolean more = false;
        try {
            more = retention.sweep(settings());
            alarms.clear(RETENTION_ALARM);
        } catch (RuntimeException e) {
            alarms.raise(RETENTION_ALARM, "Old records are not being deleted: " + e.getMessage(), Owners.EVERYONE);
        }
        sweepAfter(more ? BETWEEN_BATCHES_MS : SWEEP_EVERY_MS);
    }
}
