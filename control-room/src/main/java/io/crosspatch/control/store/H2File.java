package io.crosspatch.control.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.agroal.api.AgroalDataSource;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.h2.jdbcx.JdbcDataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** H2, in one file that only its owner can read. */
final class H2File implements Backend {
    private static final Logger LOG = LoggerFactory.getLogger(H2File.class);
    private static final String USER = "crosspatch";
    private static final String STORE = "store";
    private static final String DRAFT = "store-draft";

    private final Path folder;
    private @Nullable FileChannel lock;

    H2File(Path folder) {
        this.folder = folder.toAbsolutePath();
    }

    @Override
    public void prepare() throws SQLException {
        if (folder.toString().contains(";")) {
            throw new SQLException("the path of the data folder " + folder + " has a semicolon; give 'data' another");
        }
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            lock();
            if (!Files.exists(file(STORE)) || isOutOfDate()) {
                migrate();
            }
        } catch (IOException e) {
            throw new SQLException("the data folder " + folder + " cannot be written: " + reason(e), e);
        }
    }

    @Override
    public AgroalDataSource pool(int size) throws SQLException {
        String limits = ";IFEXISTS=TRUE;LOCK_TIMEOUT=" + LOCK_LIMIT_MS + ";QUERY_TIMEOUT=" + STATEMENT_LIMIT_MS;
        return Pool.of(size, org.h2.Driver.class, url(STORE) + limits, USER, "", Map.of());
    }

    /** WRITE_DELAY=0 would not reach the disk, and would stop the thread that wins back the file's dead space. */
    @Override
    public void sync(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("CHECKPOINT SYNC");
        }
    }

    @Override
    public long freeOctets() {
        return Files.isDirectory(folder) ? folder.toFile().getUsableSpace() : Long.MAX_VALUE;
    }

    @Override
    public synchronized void release() {
        try {
            if (lock != null) {
                lock.close();
            }
        } catch (IOException e) {
            LOG.debug("The store's lock did not close", e);
        }
        lock = null;
    }

    /** H2's own lock would lapse whenever it closes the file, and does not cover a migration. */
    private synchronized void lock() throws IOException, SQLException {
        if (lock != null) {
            return;
        }
        lock = FileChannel.open(folder.resolve("store.lock"), CREATE, WRITE);
        boolean held = false;
        try {
            held = lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            // This process has it already, and H2 shares a file within a process.
            held = true;
        } finally {
            if (!held) {
                release();
            }
        }
        if (!held) {
            throw new SQLException("another process has the store in " + folder
                    + "; stop that one, or give this one its own 'data' folder");
        }
    }

    private boolean isOutOfDate() throws SQLException, IOException {
        if (!Files.isWritable(file(STORE))) {
            throw new AccessDeniedException(file(STORE).toString());
        }
        JdbcDataSource source = source(STORE);
        Connection keepsOpen = source.getConnection();
        try (keepsOpen) {
            return Migrations.areDue(source);
        }
    }

    /** H2 cannot roll back a change to its tables, so a copy is changed, and takes the file's place once it is whole. */
    private void migrate() throws IOException, SQLException {
        Path draft = file(DRAFT);
        Files.deleteIfExists(draft);
        try {
            if (Files.exists(file(STORE))) {
                Files.copy(file(STORE), draft);
            }
            JdbcDataSource source = source(DRAFT);
            try (Connection keepsOpen = source.getConnection()) {
                Migrations.apply(source);
                sync(keepsOpen);
            }
            Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-------"));
            force(draft);
            Files.move(draft, file(STORE), ATOMIC_MOVE);
            force(folder);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    JdbcDataSource source(String name) {
        JdbcDataSource source = new JdbcDataSource();
        source.setURL(url(name));
        source.setUser(USER);
        return source;
    }

    /** Without "retry:", an interrupt of any thread that is reading would close the file for all. */
    private String url(String name) {
        return "jdbc:h2:retry:" + folder.resolve(name)
                + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";
    }

    private Path file(String name) {
        return folder.resolve(name + ".mv.db");
    }

    private static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, READ)) {
            channel.force(true);
        }
    }

    private static String reason(IOException error) {
        if (error instanceof AccessDeniedException) {
            return "permission denied; give it and its files to the user who runs the gateway";
        } else if (error instanceof FileAlreadyExistsException) {
            return "a file is in its place; give 'data' another path";
        }
        return String.valueOf(error instanceof FileSystemException file ? file.getReason() : error.getMessage());
    }
}
