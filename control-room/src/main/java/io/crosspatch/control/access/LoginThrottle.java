package io.crosspatch.control.access;

import io.crosspatch.control.Refusal;
import java.net.InetAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Limits wrong passwords. A stranger spends only the allowance of their own address; the limit on an account as a whole,
 * which many addresses together can reach, does not apply at an address from which someone has logged in.
 */
final class LoginThrottle {
    private static final int MOST_FAMILIAR = 1_000;
    private static final int IPV6_NETWORK_OCTETS = 8;

    /** A try is counted before it is checked, so that many at once get no further than many in a row. */
    record Attempt(Hasher.Lane lane, Map<Allowance, String> charged) {}

    private final Allowance byAccountAndAddress = new Allowance(5, Duration.ofSeconds(30));
    private final Allowance byAddress = new Allowance(20, Duration.ofSeconds(10));
    private final Allowance byAccount = new Allowance(20, Duration.ofSeconds(15));
    private final Set<InetAddress> familiar = new LinkedHashSet<>();
    private final InstantSource clock;

    LoginThrottle(InstantSource clock) {
        this.clock = clock;
    }

    synchronized Attempt begin(String name, InetAddress from) {
        long nowMs = clock.millis();
        boolean known = familiar.contains(from);
        byte[] octets = from.getAddress();
        // One host can use every address of its IPv6 network.
        String address = HexFormat.of()
                .formatHex(octets, 0, known ? octets.length : Math.min(octets.length, IPV6_NETWORK_OCTETS));
        String account = Secrets.digest(Names.fold(name));
        Map<Allowance, String> charged =
                new HashMap<>(Map.of(byAccountAndAddress, account + address, byAddress, address));
        if (!known) {
            charged.put(byAccount, account);
        }
        long waitMs = charged.entrySet().stream()
                .mapToLong(charge -> charge.getKey().waitMs(charge.getValue(), nowMs))
                .max()
                .orElse(0);
        if (waitMs > 0) {
            throw new Refusal(
                    Refusal.Kind.THROTTLED,
                    "there have been too many wrong passwords; try again in " + (waitMs + 999) / 1000 + " s");
        }
        charged.forEach((allowance, key) -> allowance.spend(key, nowMs));
        return new Attempt(known ? Hasher.Lane.FAMILIAR : Hasher.Lane.STRANGER, charged);
    }

    /** For a password that was right, or was never checked. */
    synchronized void refund(Attempt attempt) {
        attempt.charged().forEach(Allowance::refund);
    }

    synchronized void recognise(InetAddress address) {
        familiar.remove(address);
        familiar.add(address);
        if (familiar.size() > MOST_FAMILIAR) {
            familiar.remove(familiar.iterator().next());
        }
    }
}
