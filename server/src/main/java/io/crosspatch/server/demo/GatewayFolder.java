package io.crosspatch.server.demo;

import io.crosspatch.server.launch.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Where the demo's gateway has its configuration, its log and its store. The store is empty at every start. */
final class GatewayFolder implements AutoCloseable {
    /** Not the usual name, so that a real gateway's store is never taken for the demo's. */
    private static final String DATA = "demo-data";

    private final Path folder;

    /** Held while a live demo uses the folder. */
    private final @Nullable FileChannel lock;

    private GatewayFolder(Path folder, @Nullable FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
        Folders.delete(data());
    }

    /** For scenarios alone. Nobody can look at their store, so it is deleted at the end. */
    static GatewayFolder passing(Path out) {
        return new GatewayFolder(out, null);
    }

    /** A folder of its own, so that scenarios can be played into {@code out} meanwhile. */
    static GatewayFolder live(Path out) throws IOException {
        Path folder = Files.createDirectories(out.resolve("live"));
        FileChannel lock =
                FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException(
                    "a demo is running in " + folder + " already; stop it, or choose another folder with --out");
        }
        return new GatewayFolder(folder, lock);
    }

    Path configuration() {
        return folder.resolve("crosspatch.yaml");
    }

    Path log() {
        return folder.resolve("gateway.log");
    }

    Path startUpCapture() {
        return folder.resolve("start-up.pcap");
    }

    Path data() {
        return folder.resolve(DATA);
    }

    /** Its lines of the configuration. */
    String settings() {
        return "data: " + DATA + "  # the demo empties this folder\n";
    }

    /** For when the gateway has stopped. */
    @Override
    public synchronized void close() {
        if (lock == null) {
            Folders.delete(data());
            return;
        }
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
