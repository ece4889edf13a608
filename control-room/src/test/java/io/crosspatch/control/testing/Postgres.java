package io.crosspatch.control.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.store.StoreSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's PostgreSQL, on loopback and in a folder of its own, for as long as the tests run. */
public final class Postgres implements AutoCloseable {
    private static final String USER = "crosspatch";
    private static final int FIRST_PORT = 31_000;
    private static Postgres shared;

    private final Path folder;
    private final int port;
    private final Map<String, String> databases = new HashMap<>();

    public Postgres() {
        try (ServerSocket free = freePort()) {
            folder = Files.createTempDirectory("crosspatch-postgres");
            if (isRoot()) {
                Files.setOwner(
                        folder,
                        folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
            }
            run(
                    "initdb",
                    "--no-sync",
                    "--no-locale",
                    "--auth=trust",
                    "--encoding=UTF8",
                    "--username=" + USER,
                    "--pgdata=" + folder);
            port = free.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        start();
    }

    public static synchronized Postgres shared() {
        if (shared == null) {
            shared = new Postgres();
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    /** A database of its own for each key. */
    public synchronized StoreSettings.Postgresql database(String key) {
        String name = databases.computeIfAbsent(key, absent -> create("test" + databases.size()));
        return new StoreSettings.Postgresql(url(name), USER, null);
    }

    /** A database of the same name as its owner, who must give the password. */
    public StoreSettings.Postgresql databaseWithPassword(String owner, String password) throws IOException {
        Path rules = folder.resolve("pg_hba.conf");
        Files.writeString(rules, "host all " + owner + " 127.0.0.1/32 scram-sha-256\n" + Files.readString(rules));
        run("pg_ctl", "reload", "--pgdata=" + folder);
        execute("CREATE ROLE " + owner + " LOGIN PASSWORD '" + password + "'");
        execute("CREATE DATABASE " + owner + " OWNER " + owner);
        return new StoreSettings.Postgresql(url(owner), owner, null);
    }

    public void start() {
        String options = "-h 127.0.0.1 -p " + port + " -k " + folder + " -F";
        run("pg_ctl", "start", "--pgdata=" + folder, "--log=" + folder.resolve("log"), "--options=" + options);
    }

    public void stop() {
        run("pg_ctl", "stop", "--pgdata=" + folder, "--mode=immediate");
    }

    @Override
    public void close() {
        if (Files.exists(folder.resolve("postmaster.pid"))) {
            stop();
        }
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Below the ephemeral range, so that nothing is given it while the server is stopped. */
    private static ServerSocket freePort() throws IOException {
        for (int port = FIRST_PORT + (int) (ProcessHandle.current().pid() % 50) * 20; ; port++) {
            try {
                return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
            } catch (BindException taken) {
                assertThat(port).isLessThan(32_768);
            }
        }
    }

    private String create(String name) {
        execute("CREATE DATABASE " + name);
        return name;
    }

    private void execute(String command) {
        try (Connection connection = DriverManager.getConnection(url("postgres"), USER, "");
                Statement statement = connection.createStatement()) {
            statement.execute(command);
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    private String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database;
    }

    /** PostgreSQL refuses to run as root. */
    private void run(String program, String... arguments) {
        List<String> command = new ArrayList<>(isRoot() ? List.of("runuser", "-u", "postgres", "--") : List.of());
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            command.add(versions.map(version -> version.resolve("bin").resolve(program))
                    .filter(Files::exists)
                    .max(Comparator.naturalOrder())
                    .orElseThrow()
                    .toString());
            command.addAll(List.of(arguments));
            Process process = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.waitFor()).as("%s: %s", command, output).isZero();
        } catch (IOException | InterruptedException e) {
            throw new AssertionError("cannot run PostgreSQL; 'make test' installs it", e);
        }
    }

    private static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }
}
