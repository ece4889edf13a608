package io.crosspatch.tetra.brew;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.tetra.config.TetraSystem;
import io.crosspatch.tetra.wire.Mni;
import io.crosspatch.tetra.wire.Tsi;
import io.crosspatch.transport.Dscp;
import io.crosspatch.transport.security.Password;
import io.crosspatch.transport.sip.PeerSettings;
import io.crosspatch.transport.web.WebAddress;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One Brew server. Its users and the gateway's share one network, since Brew carries bare SSIs.
 *
 * @param account null for a server that asks for no login
 * @param trusted the certificates of the key store that may vouch for it; if empty, the runtime's authorities do
 * @param callable the ISSIs of users on other systems, which stay registered so that radios can call them
 */
public record BrewSettings(
        TetraSystem system,
        WebAddress server,
        @Nullable Account account,
        List<String> trusted,
        Set<Integer> callable,
        Timers timers,
        Dscp mark) {
    private static final int MOST_CALLABLE = 1_000;
    private static final int HIGHEST_SSI = 0xfffffe;
    private static final String USUAL_PATH = "/brew/";
    private static final Pattern RANGE = Pattern.compile("(\\d{1,8})(?: *[-\u2013] *(\\d{1,8}))?");

    private static final Setting<String> SERVER =
            Setting.text("server", "a URL that begins with ws:// or wss://", "wss://brew.example/brew/");
    private static final Setting<String> USERNAME = new Setting<>("username", "a name in ASCII", "2620001", text -> {
        Setting.require(text.matches("[ -~]+"));
        return text;
    });
    private static final Setting<List<Integer>> REGISTER = new Setting<>(
            "register", "ISSIs in decimal, or ranges of at most " + MOST_CALLABLE, "2001-2099", BrewSettings::range);

    public record Account(String username, Password password) {}

    /**
     * The link's timers.
     *
     * @param keepAliveMs between pings; a server that is silent for three of them is taken for lost
     * @param setUpMs for a login, and for each answer in the set-up of an individual call but the user's own
     * @param firstPacketMs for a talker's first speech
     * @param endLossMs for each later slot
     */
    public record Timers(long keepAliveMs, long setUpMs, long firstPacketMs, long endLossMs) {
        private static final Setting<Long> KEEP_ALIVE = Setting.millis("keep-alive", "5s", "1s", "60s");
        private static final Setting<Long> SET_UP = Setting.millis("set-up", "10s", "1s", "30s");
        private static final Setting<Long> FIRST_PACKET = Setting.millis("first-packet", "3s", "200ms", "30s");
        private static final Setting<Long> END_LOSS = Setting.millis("end-loss", "2s", "200ms", "30s");

        static Timers read(Section timers) {
            Timers read = new Timers(
                    timers.get(KEEP_ALIVE), timers.get(SET_UP), timers.get(FIRST_PACKET), timers.get(END_LOSS));
            timers.rejectUnknownKeys();
            return read;
        }
    }

    public static BrewSettings read(SystemId id, Section settings) {
        WebAddress server = readServer(settings);
        Mni network = settings.required(TetraSystem.NETWORK);
        List<String> trusted = settings.list(PeerSettings.TRUST);
        if (settings.isSound() && !trusted.isEmpty() && !server.secure()) {
            settings.reject(
                    PeerSettings.TRUST.key(),
                    "'trust' names certificates, but 'server' has no TLS",
                    "begin it with wss://");
        }
        Set<Integer> callable = new LinkedHashSet<>();
        settings.list(REGISTER).forEach(callable::addAll);
        if (callable.size() > MOST_CALLABLE) {
            settings.reject(
                    REGISTER.key(), "'register' has " + callable.size() + " ISSIs", "keep it to " + MOST_CALLABLE);
        }
        return new BrewSettings(
                TetraSystem.read(id, settings, network, network),
                server,
                readAccount(settings),
                trusted,
                Collections.unmodifiableSet(callable),
                Timers.read(settings.section("timers")),
                Dscp.readVoice(settings));
    }

    /** Whether the configuration gives this SSI to the gateway, so that it is no radio's. */
    boolean isOwn(int ssi) {
        return ssi == system.gatewayUser().ssi() || callable.contains(ssi) || system.lends(member(ssi));
    }

    Tsi member(int ssi) {
        return system.network().member(ssi);
    }

    /** A user of another TETRA network goes as the gateway, for their bare SSI would be somebody else's here. */
    int ssiOf(Tsi user) {
        return user.mni().equals(system.network())
                ? user.ssi()
                : system.gatewayUser().ssi();
    }

    /** The message does not repeat the URL, in case a password has been written into it. */
    private static WebAddress readServer(Section settings) {
        try {
            return WebAddress.parse(settings.required(SERVER), USUAL_PATH);
        } catch (IllegalArgumentException e) {
            settings.reject(
                    SERVER.key(),
                    "'server' is not the URL of a Brew server",
                    "write " + SERVER.expected() + " and has no user name or password, such as " + SERVER.example());
            return WebAddress.parse(SERVER.example(), USUAL_PATH);
        }
    }

    private static @Nullable Account readAccount(Section settings) {
        if (Stream.of(USERNAME.key(), Password.FILE_KEY, Password.VARIABLE_KEY).noneMatch(settings::has)) {
            return null;
        }
        return new Account(
                settings.required(USERNAME), Password.of(settings, "the system", "brew.password", "BREW_PASSWORD"));
    }

    private static List<Integer> range(String text) {
        Matcher range = RANGE.matcher(text);
        Setting.require(range.matches());
        int first = Integer.parseInt(range.group(1));
        int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
        Setting.require(first >= 1 && first <= last && last <= HIGHEST_SSI && last - first < MOST_CALLABLE);
        return IntStream.rangeClosed(first, last).boxed().toList();
    }
}
