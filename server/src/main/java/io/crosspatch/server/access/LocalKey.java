package io.crosspatch.server.access;

import io.crosspatch.control.Json;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a running gateway leaves in its data folder for the command line: a token, and where it listens. It holds a lock
 * for as long as it lives, so that what a crash has left behind is never sent to whoever has the port next.
 */
public final class LocalKey implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalKey.class);
    private static final String TOKEN = "local-token";
    private static final String ADDRESS = "local-address";
    private static final String LOCK = "local-lock";
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");
    private static final int LOCK_TRIES = 20;
    private static final long LOCK_RETRY_MS = 50;

    /** The certificate is the PEM file that the gateway serves, or null without TLS. */
    public record Address(String url, @Nullable String certificate) {}

    public record Found(Address address, String token) {}

    private final Path folder;
    private final FileChannel lock;

    private LocalKey(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static LocalKey leave(Path folder, Address address, String token) throws IOException {
        makePrivate(folder);
        FileChannel lock = FileChannel.open(
                folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
        try {
            // A command that is looking for a gateway holds it for a moment.
            for (int tries = 1; lock.tryLock() == null; tries++) {
                if (tries == LOCK_TRIES) {
                    throw new IOException("another gateway is using that folder");
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LOCK_RETRY_MS));
            }
            write(folder, ADDRESS, Json.write(address));
            write(folder, TOKEN, token);
            return new LocalKey(folder, lock);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    /** Empty unless a gateway is running on the folder. */
    public static Optional<Found> find(Path folder) throws IOException {
        try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.READ);
                FileLock free = lock.tryLock(0, Long.MAX_VALUE, true)) {
            return free != null
                    ? Optional.empty()
                    : Optional.of(new Found(
                            Json.read(Files.readString(folder.resolve(ADDRESS)), Address.class),
                            Files.readString(folder.resolve(TOKEN)).strip()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** Makes the folder its owner's alone. One that has other uses, such as /tmp, is left as it is, with a warning. */
    public static void makePrivate(Path folder) throws IOException {
        Set<PosixFilePermission> now = Files.getPosixFilePermissions(Files.createDirectories(folder));
        if (OWNER_ONLY.containsAll(now)) {
            return;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            if (!now.contains(PosixFilePermission.OTHERS_WRITE)
                    && entries.allMatch(
                            entry -> String.valueOf(entry.getFileName()).matches("(store|local-).*"))
                    && Files.getOwner(folder).getName().equals(System.getProperty("user.name"))) {
                Files.setPosixFilePermissions(folder, OWNER_ONLY);
            } else {
                LOG.warn("Other users may look into the data folder {}. Give the gateway one of mode 700", folder);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            Files.deleteIfExists(folder.resolve(TOKEN));
            Files.deleteIfExists(folder.resolve(ADDRESS));
        }
    }

    /** A temporary file has mode 600 from its first moment. */
    private static void write(Path folder, String name, String text) throws IOException {
        Path draft = Files.writeString(Files.createTempFile(folder, name, ".new"), text + "\n");
        Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
}
