package io.crosspatch.control.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.news.Alarms;
import io.crosspatch.control.news.Bulletins;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The embedded store in a process of its own, whose writes the kernel refuses for a while, and which is then killed. */
class CrashTest {
    @TempDir
    Path folder;

    private volatile Process counter;
    private int confirmed = -1;

    /** Writes 0, 1, 2 and so on, and prints each once the store has confirmed it, and each alarm. */
    static final class Counter {
        public static void main(String[] arguments) {
            Bulletins bulletins = new Bulletins();
            bulletins.subscribe(news -> System.out.println(news.topic().label() + " " + news.subject()));
            Store store = Store.open(
                    new StoreSettings.Embedded(Path.of(arguments[0])), new Alarms(bulletins, InstantSource.system()));
            store.writeBehind("a table", sql -> sql.update(StoreTest.TABLE));
            for (int n = 0; !System.out.checkError(); n++) {
                store.writeBehind("a number", StoreTest.insert(n)).join();
                System.out.println(n);
            }
        }
    }

    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void allThatWasConfirmedIsThereOnceAfterAFullDiskAndKillNine() throws Exception {
        counter = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Counter.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        Alarms alarms = new Alarms(new Bulletins(), InstantSource.system());
        try (BufferedReader output = counter.inputReader()) {
            readUntil(output, "20");
            limitFileSize(counter, "8192");
            readUntil(output, "alarm.raised .*its disk is full.*");
            limitFileSize(counter, "unlimited");
            readUntil(output, "alarm.cleared .*");
            readUntil(output, Integer.toString(confirmed + 20));

            try (Store second = Store.open(new StoreSettings.Embedded(folder), alarms)) {
                second.tried().join();
                assertThat(alarms.standing().get(0).text()).contains("another process has the store in " + folder);

                counter.toHandle().destroyForcibly();
                output.lines().forEach(this::note);
                second.opened().join();

                List<Integer> kept = StoreTest.numbers(second);
                assertThat(kept).hasSizeGreaterThan(confirmed);
                assertThat(kept)
                        .isEqualTo(IntStream.range(0, kept.size()).boxed().toList());
            }
        }
    }

    @AfterEach
    void killCounter() {
        counter.destroyForcibly();
    }

    private void readUntil(BufferedReader output, String pattern) throws IOException {
        String line;
        do {
            line = output.readLine();
            assertThat(line).as("a line like %s", pattern).isNotNull();
            note(line);
        } while (!line.matches(pattern));
    }

    private void note(String line) {
        if (line.matches("\\d+")) {
            confirmed = Integer.parseInt(line);
        }
    }

    private static void limitFileSize(Process process, String octets) throws IOException, InterruptedException {
        Process prlimit = new ProcessBuilder("prlimit", "--pid=" + process.pid(), "--fsize=" + octets + ":").start();
        assertThat(prlimit.waitFor()).isZero();
    }
}
