package io.crosspatch.server.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.ConsoleMessage;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.WaitForSelectorState;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** One user's console. It finds things as a screen reader does, and notes whatever a sound page never does. */
final class Tab implements AutoCloseable {
    static final int LIMIT_MS = 120_000;

    private static final int POLL_MS = 100;
    private static final int MOST_TABS = 200;
    private static final String KEY_TOWARDS = """
            (control) => {
              const focus = document.activeElement;
              if (focus === control) return null;
              return focus.compareDocumentPosition(control) & Node.DOCUMENT_POSITION_FOLLOWING ? "Tab" : "Shift+Tab";
            }""";

    /** What probe.js counts. */
    enum Count {
        /** Looks at the loudspeaker, 40 ms apart, that found the patches' audio. */
        VOICE("voice"),
        TONES("tones"),
        FRAMES_SENT("framesSent");

        private final String field;

        Count(String field) {
            this.field = field;
        }
    }

    final Page page;

    private final Path lastView;
    private final String host;
    private final List<String> faults = new ArrayList<>();

    Tab(BrowserContext context, String user, String url) {
        this.lastView = Path.of("target/browser", user + ".png");
        this.host = URI.create(url).getAuthority();
        context.setDefaultTimeout(LIMIT_MS);
        context.addInitScript(Path.of("src/test/resources/browser/probe.js"));
        context.onRequest(request -> checkHost(request.url()));
        this.page = context.newPage();
        page.onWebSocket(socket -> checkHost(socket.url()));
        page.onPageError(faults::add);
        page.onConsoleMessage(this::check);
        page.navigate(url);
    }

    Locator find(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    Locator findStarting(AriaRole role, String start) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(Pattern.compile("^" + start)));
    }

    Locator button(String name) {
        return find(AriaRole.BUTTON, name);
    }

    Locator link(String name) {
        return find(AriaRole.LINK, name);
    }

    Locator field(String label) {
        return page.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
    }

    Locator patch(String name) {
        return find(AriaRole.ARTICLE, name);
    }

    Locator dialog() {
        return page.getByRole(AriaRole.DIALOG);
    }

    /** Presses Enter in a dialog. Until that has closed, it keeps the focus to itself. */
    void submit() {
        page.keyboard().press("Enter");
        dialog().waitFor(new Locator.WaitForOptions().setState(WaitForSelectorState.HIDDEN));
    }

    void logIn(String name, String password) {
        field("Name").fill(name);
        field("Password").fill(password);
        button("Log in").click();
    }

    /** Reaches a control with the Tab key alone, and presses a key there. */
    void press(Locator control, String key) {
        control.waitFor();
        for (int tabs = 0; control.evaluate(KEY_TOWARDS) instanceof String towards; tabs++) {
            assertThat(tabs).as("presses of Tab to reach " + control).isLessThan(MOST_TABS);
            page.keyboard().press(towards);
        }
        page.keyboard().press(key);
    }

    int count(Count count) {
        return ((Number) page.evaluate("field => probe[field]", count.field)).intValue();
    }

    void awaitMore(Count count, int more) {
        int before = count(count);
        await(more + " more of " + count, () -> count(count) >= before + more);
    }

    void await(String what, BooleanSupplier condition) {
        long startNs = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs))
                    .withFailMessage("waited in vain for %s; faults: %s", what, faults)
                    .isLessThan(LIMIT_MS);
            page.waitForTimeout(POLL_MS);
        }
    }

    /** Leaves the last view in target/, for when a test has failed. */
    @Override
    public void close() {
        page.screenshot(new Page.ScreenshotOptions().setPath(lastView));
        page.context().close();
        assertThat(faults).isEmpty();
    }

    private void check(ConsoleMessage message) {
        // The browser logs the 401 by which the page learns that nobody is logged in.
        boolean expected = message.text().contains("401") && message.location().contains("/api/v1/session");
        if (message.type().equals("error") && !expected) {
            faults.add(message.text() + " at " + message.location());
        }
    }

    private void checkHost(String url) {
        if (!url.startsWith("data:") && !host.equals(URI.create(url).getAuthority())) {
            faults.add("a request to " + url);
        }
    }
}
