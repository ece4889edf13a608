package io.crosspatch.server.browser;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The machine's own Chromium: the one that CROSSPATCH_CHROMIUM names, or else the one on the PATH. */
final class Chromium implements AutoCloseable {
    private static final Path MICROPHONE = Path.of("src/main/resources/demo/speech.wav");

    private final Playwright playwright;
    private final Browser browser;

    Chromium() {
        Path executable = Optional.ofNullable(System.getenv("CROSSPATCH_CHROMIUM"))
                .map(Path::of)
                .orElseGet(Chromium::onPath);
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(executable)
                        .setArgs(List.of(
                                "--disable-gpu",
                                "--disable-quic",
                                "--no-first-run",
                                "--disable-background-networking",
                                "--disable-component-update",
                                "--disable-sync",
                                "--no-proxy-server",
                                "--use-fake-device-for-media-stream",
                                "--use-file-for-fake-audio-capture=" + MICROPHONE.toAbsolutePath())));
    }

    /** Each has cookies of its own. */
    Tab open(String user, String url) {
        return new Tab(
                browser.newContext(new Browser.NewContextOptions()
                        .setViewportSize(1600, 1000)
                        .setPermissions(List.of("microphone"))),
                user,
                url);
    }

    @Override
    public void close() {
        playwright.close();
    }

    private static Path onPath() {
        return Stream.of(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("install chromium, or name it in CROSSPATCH_CHROMIUM"));
    }
}
