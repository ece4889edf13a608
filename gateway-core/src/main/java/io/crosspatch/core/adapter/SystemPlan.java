package io.crosspatch.core.adapter;

import io.crosspatch.core.call.Protection;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Notation;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * A system as configured.
 *
 * @param <G> the settings of a group on it
 */
public interface SystemPlan<N, G extends GroupPlan> {
    /** Reads the technology's own settings of one leg of a patch. */
    G readGroup(Section settings, Home home);

    /**
     * Reads a regroup's own temporary group, whose members need not affiliate.
     *
     * @param members the regroup's users, as this system names them
     */
    default G readTemporaryGroup(Section settings, Home home, List<Identity> members) {
        return readGroup(settings, home);
    }

    /** How the roster writes a user's identity on this system, under the given key. */
    Setting<Identity> identitySetting(String key);

    Naming naming();

    default Notation notation() {
        return Notation.DECIMAL;
    }

    /** The end-to-end encryption that its radios have. Empty for a system that can carry any, or none. */
    default Optional<Protection> endToEnd() {
        return Optional.empty();
    }

    /** Whether the address of a user or group, of this technology, shows that it belongs to this system. */
    boolean isHomeOf(String address);

    /** Equal for two systems whose requests the gateway could not tell apart. */
    String peerKey();

    /** Starts listening. The system's own housekeeping runs on {@code thread}, and ends when that is released. */
    OpenSystem<N, G> open(N thread) throws IOException;
}
