package io.crosspatch.server.config;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.KeyRing;
import io.crosspatch.transport.security.MediaSecurity;
import io.crosspatch.transport.security.Password;
import io.crosspatch.transport.security.Tls;
import io.crosspatch.transport.sip.PeerSettings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;

/** Reads {@code keys:}, and for {@code crosspatch check} looks into the store. */
final class KeysReader {
    private static final String KEYS = "keys";
    private static final String STORE = "store";
    private static final Setting<String> TRANSPORT = Setting.text("transport", "a transport", "udp");

    private static final Setting<String> VOICE_KEY = Setting.text("key", "the name of a key", "fire-voice");
    private static final int VOICE_KEY_OCTETS = 32;

    private KeysReader() {}

    /** The function makes the setting for a path, from its key and an example. */
    static Keys read(Section top, BiFunction<String, String, Setting<Path>> path) {
        if (!top.has(KEYS)) {
            return new Keys.None();
        }
        Section keys = top.section(KEYS);
        if (!keys.isSound()) {
            return new Keys.None();
        }
        Path store = keys.required(path.apply(STORE, "keys.p12"));
        Password password = Password.of(keys, "'keys'", "keys.password", "CROSSPATCH_KEYS_PASSWORD");
        keys.rejectUnknownKeys();
        return new Keys.InStore(store, password);
    }

    /** Notes a store that does not open, and what TLS, SRTP and the legs will not find in it. The rest must have been sound. */
    static void verify(Section top, Keys keys) {
        KeyRing ring;
        try {
            ring = keys.open();
        } catch (KeyFileException e) {
            Section section = top.section(KEYS);
            section.reject(e.isAboutPassword() ? passwordKey(section) : STORE, String.valueOf(e.getMessage()), e.fix());
            return;
        }
        verifyVoiceKey(top.section("records"), keys, ring);
        top.named("systems", "system").forEach((name, system) -> {
            if (system.has("srtp") || system.get(TRANSPORT).equalsIgnoreCase("tls")) {
                PeerSettings peer = PeerSettings.read(name, system, PeerSettings.Transport.UDP);
                if (peer.isTls()) {
                    note(system, TRANSPORT.key(), keys, Tls.problemWith(ring, peer.trusted()));
                }
                note(system, "srtp", keys, MediaSecurity.read(system, peer).problemWith(ring));
            }
            verifyVoiceKey(system, keys, ring);
            verifyLogin(system, keys, ring);
        });
        top.named("patches", "patch")
                .values()
                .forEach(patch -> patch.sections("legs", "a leg").forEach(leg -> verifyVoiceKey(leg, keys, ring)));
    }

    /** For a system that the gateway logs in to, which is one that has a 'server'. */
    private static void verifyLogin(Section system, Keys keys, KeyRing ring) {
        if (!system.has("server")) {
            return;
        }
        note(system, PeerSettings.TRUST.key(), keys, Tls.problemWithTrust(ring, system.list(PeerSettings.TRUST)));
        try {
            if (system.has("username")) {
                Password.of(system, "the system", "password", "PASSWORD").read();
            }
        } catch (KeyFileException e) {
            system.reject(passwordKey(system), String.valueOf(e.getMessage()), e.fix());
        }
    }

    private static String passwordKey(Section section) {
        return section.has(Password.FILE_KEY) ? Password.FILE_KEY : Password.VARIABLE_KEY;
    }

    private static void verifyVoiceKey(Section section, Keys keys, KeyRing ring) {
        Optional<String> problem = section.optional(VOICE_KEY)
                .filter(name -> ring.find(name)
                        .filter(key -> key.length() == VOICE_KEY_OCTETS)
                        .isEmpty())
                .map(name -> "the key store has no key of " + VOICE_KEY_OCTETS + " octets called '" + name
                        + "'; add it with 'crosspatch keys add'");
        note(section, VOICE_KEY.key(), keys, problem);
    }

    /** The problem is a cause, a semicolon and a fix. */
    private static void note(Section system, String key, Keys keys, Optional<String> problem) {
        problem.map(text -> text.split("; ", 2)).ifPresent(parts -> {
            if (keys instanceof Keys.None) {
                system.reject(
                        key,
                        "'" + key + "' needs keys, and the file names no key store",
                        "add 'keys:' with 'store' and 'password-file'; see docs/security.md");
            } else {
                system.reject(key, parts[0], parts[1]);
            }
        });
    }
}
