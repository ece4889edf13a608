package io.crosspatch.server.bench;

import io.crosspatch.server.launch.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a run has its gateway's configuration, store and log, and leaves its histograms and recordings. */
public final class BenchFolder implements AutoCloseable {
    private static final String DATA = "bench-data";

    private final Path folder;
    private final boolean temporary;
    private boolean failed;

    private BenchFolder(Path folder, boolean temporary) {
        this.folder = folder;
        this.temporary = temporary;
    }

    public static BenchFolder at(Path folder) throws IOException {
        return new BenchFolder(Files.createDirectories(folder), false);
    }

    public static BenchFolder temporary() throws IOException {
        return new BenchFolder(Files.createTempDirectory("crosspatch-bench"), true);
    }

    /** The message of a failure names the log, so that must stay. */
    public void keepForFailure() {
        failed = true;
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Not the usual name, so that a real gateway's file is never written over. */
    Path configuration() {
        return file("bench.yaml");
    }

    Path log() {
        return file("gateway.log");
    }

    /** Writes the configuration, and fills a fresh store's roster as an agency would, by importing a list. */
    void prepare(Testbed testbed, Plan plan, String command) throws IOException, InterruptedException {
        Folders.delete(file(DATA));
        // Only a run that is about overload should meet the limit.
        OptionalInt limit =
                plan.capacity().isPresent() || plan.emergencies() ? plan.capacity() : OptionalInt.of(testbed.patches());
        String capacity = limit.stream()
                .mapToObj(calls -> "transcoding-capacity: " + calls + "\n")
                .collect(Collectors.joining());
        Files.writeString(configuration(), testbed.configuration("data: " + DATA + "\n" + capacity));
        if (plan.roster() > 0) {
            Path list = Files.writeString(
                    file("bench-radios.csv"),
                    IntStream.rangeClosed(1, plan.roster())
                            .mapToObj(radio -> (Testbed.FIRST_UNIT + radio) + ",Radio " + radio + "\n")
                            .collect(Collectors.joining("", "Radio ID,Alias\n", "")));
            Process importer = new ProcessBuilder(
                            command,
                            "roster",
                            "import",
                            list.toString(),
                            "--system",
                            Testbed.P25_SYSTEM,
                            "--config",
                            configuration().toString())
                    .redirectErrorStream(true)
                    .redirectOutput(log().toFile())
                    .start();
            if (importer.waitFor() != 0) {
                throw new IOException("the roster could not be imported; see " + log());
            }
        }
    }

    @Override
    public void close() {
        Folders.delete(temporary && !failed ? folder : file(DATA));
    }
}
