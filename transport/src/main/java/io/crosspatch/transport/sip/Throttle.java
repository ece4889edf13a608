package io.crosspatch.transport.sip;

import io.crosspatch.transport.TokenBucket;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Which of one peer's new requests are taken. The stack forgets a transaction at most 40 s after its answer, so the
 * rates also bound the transactions, and the requests that wait for a patch. Calls that are up, calls for help and probes
 * each have a share of their own, which a flood of anything else cannot use. Safe on any thread.
 */
final class Throttle {
    /** A peer that starts registers all its groups at once. */
    private static final int BURST_S = 30;

    /** A request counts once more for each so many octets, since its transaction keeps them all. */
    private static final int OCTETS_PER_REQUEST = 4_000;

    /** A short header takes far more memory than its octets. */
    private static final int HEADERS_PER_REQUEST = 40;

    private static final int RESERVE_DIVISOR = 10;
    private static final int PROBES_PER_SECOND = 2;
    private static final int DIALOG_PER_SECOND = 50;
    private static final int DIALOG_BURST = 500;

    private final SipLimits limits;
    private final LongSupplier clockNs;
    private final TokenBucket outsideDialogs;
    private final TokenBucket withinDialogs;
    private final TokenBucket callsForHelp;
    private final TokenBucket probes;

    Throttle(SipLimits limits, LongSupplier clockNs) {
        this.limits = limits;
        this.clockNs = clockNs;
        this.outsideDialogs = bucket(limits.requestsPerSecond());
        this.withinDialogs = bucket(2 * limits.requestsPerSecond());
        this.callsForHelp = bucket(reserveOf(limits.requestsPerSecond()));
        this.probes = bucket(PROBES_PER_SECOND);
    }

    /** How many requests one of this size counts as. */
    static int costOf(int octets, int headers) {
        return 1 + Math.max(octets / OCTETS_PER_REQUEST, headers / HEADERS_PER_REQUEST);
    }

    /** One dialog's share, so that it cannot use up that of all the others. */
    TokenBucket shareForDialog() {
        return new TokenBucket(
                Math.min(DIALOG_PER_SECOND, limits.requestsPerSecond()),
                Math.min(DIALOG_BURST, BURST_S * limits.requestsPerSecond()),
                clockNs);
    }

    /** Why a request that belongs to no dialog is refused, if it is. Only at a limit is {@code urgent} asked. */
    Optional<String> objectionTo(String method, int cost, int dialogs, BooleanSupplier urgent) {
        boolean opensDialog = method.equals("INVITE") || method.equals("SUBSCRIBE");
        if (opensDialog && dialogs >= limits.dialogs()) {
            boolean spared = dialogs < limits.dialogs() + reserveOf(limits.dialogs()) && spares(urgent, cost);
            return spared
                    ? Optional.empty()
                    : Optional.of("it has " + limits.dialogs() + " dialogs ('limits.dialogs')");
        }
        boolean taken =
                outsideDialogs.take(cost) || (method.equals("OPTIONS") ? probes.take(cost) : spares(urgent, cost));
        return taken
                ? Optional.empty()
                : Optional.of(
                        "it sends more than " + limits.requestsPerSecond() + " requests a second ('limits.requests')");
    }

    /** As {@link #objectionTo}, for a request in the dialog that has this share. */
    Optional<String> objectionWithin(TokenBucket share, String method, int cost, BooleanSupplier urgent) {
        boolean taken = method.equals("BYE") || (share.take(cost) && withinDialogs.take(cost)) || spares(urgent, cost);
        return taken ? Optional.empty() : Optional.of("it sends too many requests within its dialogs");
    }

    private boolean spares(BooleanSupplier urgent, int cost) {
        return urgent.getAsBoolean() && callsForHelp.take(cost);
    }

    private TokenBucket bucket(int perSecond) {
        return new TokenBucket(perSecond, BURST_S * perSecond, clockNs);
    }

    private static int reserveOf(int limit) {
        return Math.max(1, limit / RESERVE_DIVISOR);
    }
}
