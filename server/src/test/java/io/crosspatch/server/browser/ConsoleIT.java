package io.crosspatch.server.browser;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import io.crosspatch.server.browser.Tab.Count;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The console in Chromium, on the live demo. The stories are ordered to fill the wait for its first emergency. */
@Order(Integer.MAX_VALUE) // Last, when the demos of other tests have left the browser a core.
@Timeout(600)
@Execution(ExecutionMode.SAME_THREAD)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleIT {
    private static final String HOSTILE = "<img src=x onerror=alert(1)>&amp;";

    @TempDir
    static Path folder;

    private static LiveDemo demo;
    private static Chromium chromium;

    @BeforeAll
    @Timeout(600)
    static void start() throws IOException {
        PlaywrightAssertions.setDefaultAssertionTimeout(Tab.LIMIT_MS);
        demo = new LiveDemo(folder);
        chromium = new Chromium();
    }

    @AfterAll
    @Timeout(600)
    static void stop() throws InterruptedException {
        try (Chromium closing = chromium) {
            demo.stop();
        }
    }

    /** The steps of docs/operators-guide.md. */
    @Test
    @Order(2)
    void aNewUserImportsPatchesHearsAcknowledgesAndFindsTheRecording() {
        try (Tab tab = chromium.open("new-user", demo.url())) {
            tab.logIn(demo.name(), demo.password());
            importTalkgroups(tab);
            patchTwoGroups(tab);
            hearTheCall(tab);
            acknowledgeTheEmergency(tab);
            playItsRecording(tab);
        }
    }

    @Test
    @Order(1)
    void aDispatcherPatchesTalksAndRegroupsByKeyboardAndAViewerOnlyLooks() {
        try (Tab tab = chromium.open("dispatcher", demo.url())) {
            logInByKeyboard(tab);
            renameTheTrams(tab);
            patchByKeyboard(tab);
            talkByKeyboard(tab);
            regroupByKeyboard(tab);
            tearDownByKeyboard(tab, "regroup flood");
            readLadderPcapAndPlots(tab);
            addViewer(tab);
            lookAsViewer();
            tab.press(tab.link("Board"), "Enter");
            tearDownByKeyboard(tab, "market");
        }
    }

    private static void importTalkgroups(Tab tab) {
        tab.link("Roster").click();
        tab.link("Import").click();
        tab.find(AriaRole.FORM, "Import").getByLabel("System").selectOption("county");
        tab.field("File").setInputFiles(Path.of("../deploy/examples/talkgroups.csv"));
        assertThat(tab.find(AriaRole.REGION, "Preview")).containsText("Preview: 6 to add");
        assertThat(tab.find(AriaRole.TABLE, "Changes")).containsText("HC Roads");
        tab.button("Import 6 changes").click();
        tab.link("Show the talkgroups").click();
        assertThat(tab.find(AriaRole.TABLE, "Talkgroups")).containsText("Roads, bridges and snow clearing");
    }

    private static void patchTwoGroups(Tab tab) {
        tab.link("Board").click();
        tab.button("New patch").click();
        tab.findStarting(AriaRole.CHECKBOX, "HC Roads").check();
        tab.findStarting(AriaRole.CHECKBOX, "town-parks").check();
        tab.field("Name").fill("storm");
        tab.button("Make patch").click();
        assertThat(tab.patch("storm")).containsText("HC Roads");
    }

    private static void hearTheCall(Tab tab) {
        Assertions.assertThat(tab.count(Count.VOICE)).isZero();
        tab.button("Listen to storm").click();
        tab.awaitMore(Count.VOICE, 15);
        assertThat(tab.patch("storm")).containsText(Pattern.compile("Plow 6|Brush 9"));
        tab.button("Close storm").click();
    }

    /** The demo's first emergency is Rescue 3's. */
    private static void acknowledgeTheEmergency(Tab tab) {
        Locator banner = tab.find(AriaRole.REGION, "Emergencies to acknowledge");
        assertThat(banner).containsText(Pattern.compile("Emergency\\s+Rescue 3[\\s\\S]*44\\.104[\\s\\S]*69\\.108"));
        tab.awaitMore(Count.TONES, 3);
        tab.button("Acknowledge Rescue 3").click();
        assertThat(tab.button("Acknowledge Rescue 3")).hasCount(0);
        tab.link("Call log").click();
        tab.link("Emergencies").click();
        assertThat(rowOf(tab, "Rescue 3")).containsText(demo.name());
    }

    private static void playItsRecording(Tab tab) {
        rowOf(tab, "Rescue 3").getByRole(AriaRole.LINK).click();
        tab.field("Search").fill("Rescue 3");
        assertThat(rowOf(tab, "Rescue 3")).containsText("Emergency");
        tab.findStarting(AriaRole.BUTTON, "Play Rescue 3").first().click();
        Locator player = tab.find(AriaRole.REGION, "Recording").locator("audio");
        tab.await("the recording to play", () -> (Boolean) player.evaluate("audio => audio.currentTime > 0.3"));
        Number peak = (Number) player.evaluate("""
                async (audio) => {
                  const wav = await (await fetch(audio.src)).arrayBuffer();
                  const sound = await new OfflineAudioContext(1, 1, 8000).decodeAudioData(wav);
                  return sound.getChannelData(0).reduce((peak, sample) => Math.max(peak, sample), 0);
                }""");
        Assertions.assertThat(peak.doubleValue()).isGreaterThan(0.05);
    }

    private static void logInByKeyboard(Tab tab) {
        assertThat(tab.field("Name")).isFocused();
        tab.page.keyboard().type(demo.name());
        tab.page.keyboard().press("Tab");
        tab.page.keyboard().insertText(demo.password());
        tab.page.keyboard().press("Enter");
    }

    private static void renameTheTrams(Tab tab) {
        tab.press(tab.link("Roster"), "Enter");
        tab.press(tab.link("Talkgroups"), "Enter");
        tab.press(tab.button("Edit Trams"), "Enter");
        tab.press(tab.field("Alias"), "Control+a");
        tab.page.keyboard().insertText(HOSTILE);
        tab.submit();
        assertThat(tab.find(AriaRole.TABLE, "Talkgroups")).containsText(HOSTILE);
    }

    private static void patchByKeyboard(Tab tab) {
        tab.press(tab.link("Board"), "Enter");
        tab.press(tab.button("New patch"), "Enter");
        tab.press(tab.findStarting(AriaRole.CHECKBOX, "<img"), "Space");
        tab.press(tab.findStarting(AriaRole.CHECKBOX, "Events"), "Space");
        tab.press(tab.field("Name"), "Home");
        tab.page.keyboard().insertText("market");
        tab.submit();
        assertThat(tab.patch("market")).containsText(HOSTILE);
        assertThat(tab.page.locator("img[src=x]")).hasCount(0);
    }

    private static void talkByKeyboard(Tab tab) {
        tab.press(tab.button("Listen to market"), "Enter");
        assertThat(tab.button("Talk on market")).isVisible();
        // Somebody has been heard, so every leg is up.
        tab.awaitMore(Count.VOICE, 1);
        // A browser that is starved for two seconds loses the floor, and its user would press again.
        for (int presses = 1; !holdTalkKey(tab); presses++) {
            Assertions.assertThat(presses).as("presses that lost the floor").isLessThan(3);
        }
        String levelDb = demo.await("Tram 8's TETRA radio heard the console for [1-9][\\d.]* s, at (-?\\d+) dB\n");
        Assertions.assertThat(Integer.parseInt(levelDb)).isGreaterThan(-40);
        tab.press(tab.button("Close market"), "Enter");
    }

    /** Gives whether the floor was held while the trams were sent a second and a half. */
    private static boolean holdTalkKey(Tab tab) {
        Locator strip = tab.find(AriaRole.GROUP, "Listening to market");
        BooleanSupplier lost = () -> strip.innerText().contains("Not on the air");
        tab.page.keyboard().down("F2");
        assertThat(strip).containsText("You are on the air");
        // The tram's own network grants its floor, and may first have to take it from Tram 8.
        tab.await(
                "the trams to hear",
                () -> legOf(tab, "market", HOSTILE).innerText().contains("Hearing") || lost.getAsBoolean());
        int enough = tab.count(Count.FRAMES_SENT) + 75;
        tab.await("the speech to be sent", () -> tab.count(Count.FRAMES_SENT) >= enough || lost.getAsBoolean());
        boolean held = !lost.getAsBoolean();
        tab.page.keyboard().up("F2");
        return held;
    }

    private static void regroupByKeyboard(Tab tab) {
        tab.press(tab.button("New regroup"), "Enter");
        tab.press(tab.findStarting(AriaRole.CHECKBOX, "market"), "Space");
        tab.press(tab.field("System"), "Home");
        tab.page.keyboard().type("county");
        tab.press(tab.field("ID"), "Home");
        tab.page.keyboard().insertText("4203");
        tab.press(tab.button("Add"), "Enter");
        tab.press(tab.field("Name"), "Home");
        tab.page.keyboard().insertText("flood");
        tab.submit();
        // Only the market's talkers can make the talkgroup a listener.
        assertThat(legOf(tab, "regroup flood", "4203")).containsText("Hearing");
    }

    private static void tearDownByKeyboard(Tab tab, String patch) {
        tab.press(tab.button("Tear down " + patch), "Enter");
        tab.press(tab.button("Tear down"), "Enter");
        assertThat(tab.dialog()).hasCount(0);
        assertThat(tab.patch(patch)).hasCount(0);
    }

    private static void addViewer(Tab tab) {
        tab.link("Administration").click();
        tab.button("New account").click();
        tab.field("Name").fill("watch");
        tab.field("Password").fill(demo.password());
        tab.field("Role").selectOption("viewer");
        tab.button("Save").click();
        assertThat(rowOf(tab, "Viewer")).containsText("watch");
    }

    private static void lookAsViewer() {
        try (Tab tab = chromium.open("viewer", demo.url())) {
            tab.logIn("watch", demo.password());
            tab.button("Listen to market").click();
            tab.awaitMore(Count.VOICE, 1);
            assertThat(tab.findStarting(AriaRole.BUTTON, "(New|Tear down|End|Talk|Acknowledge|Cancel) "))
                    .hasCount(0);
            assertThat(tab.link("Administration")).hasCount(0);

            openTheConsolesCall(tab);
            assertThat(tab.find(AriaRole.LIST, "Ladder diagram")).isVisible();
            assertThat(tab.link("Download pcap")).hasCount(0);
        }
    }

    private static void readLadderPcapAndPlots(Tab tab) {
        openTheConsolesCall(tab);
        tab.findStarting(AriaRole.LISTITEM, "INVITE").first().click();
        assertThat(tab.find(AriaRole.REGION, "Message")).containsText("call_id=");
        Path pcap = tab.page
                .waitForDownload(() -> tab.link("Download pcap").click())
                .path();
        Assertions.assertThat(pcap).content(StandardCharsets.ISO_8859_1).contains("INVITE sip:");

        tab.link("Quality").click();
        for (String measure : List.of("Access time", "Added delay", "Speech lost")) {
            assertThat(tab.findStarting(AriaRole.IMG, measure + ": .*against a limit of"))
                    .isVisible();
        }
    }

    private static void openTheConsolesCall(Tab tab) {
        tab.link("Log of market").click();
        assertThat(rowOf(tab, demo.name())).containsText(HOSTILE);
        tab.findStarting(AriaRole.LINK, "Details of the call of " + demo.name())
                .first()
                .click();
    }

    private static Locator legOf(Tab tab, String patch, String group) {
        return tab.patch(patch)
                .getByRole(AriaRole.LIST, new Locator.GetByRoleOptions().setName("Legs"))
                .getByRole(AriaRole.LISTITEM)
                .filter(new Locator.FilterOptions().setHasText(group));
    }

    private static Locator rowOf(Tab tab, String text) {
        return tab.page
                .getByRole(AriaRole.ROW)
                .filter(new Locator.FilterOptions().setHasText(text))
                .first();
    }
}
