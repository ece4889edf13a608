package io.crosspatch.transport.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.crosspatch.transport.TokenBucket;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The usual limits, on a simulated clock. */
class ThrottleTest {
    private long nowNs;
    private final Throttle throttle = new Throttle(SipLimits.USUAL, () -> nowNs);

    @Test
    void tenThousandGroupsAffiliateAndAThousandCallsBeginInOneInstant() {
        int usual = Throttle.costOf(3_000, 30);
        for (int group = 0; group < 10_000; group++) {
            assertThat(throttle.objectionTo("PUBLISH", usual, group, () -> false))
                    .isEmpty();
            assertThat(throttle.objectionTo("SUBSCRIBE", usual, group, () -> false))
                    .isEmpty();
            assertThat(within(throttle.shareForDialog(), "NOTIFY")).isEmpty();
        }
        for (int call = 0; call < 1_000; call++) {
            assertThat(throttle.objectionTo("INVITE", usual, 10_000 + call, () -> false))
                    .isEmpty();
        }
    }

    @Test
    void afterItsBurstAPeerHasItsRate() {
        assertThat(taken(() -> ordinary("MESSAGE", 0))).isEqualTo(30_000);
        nowNs += TimeUnit.MILLISECONDS.toNanos(2_000) + 1;
        assertThat(taken(() -> ordinary("MESSAGE", 0))).isEqualTo(2_000);
    }

    @Test
    void aFloodLeavesProbesCallsThatAreUpAndCallsForHelpTheirOwnShares() {
        taken(() -> ordinary("INVITE", 0));

        assertThat(taken(() -> ordinary("OPTIONS", 0))).isEqualTo(60);
        assertThat(within(throttle.shareForDialog(), "INFO")).isEmpty();
        assertThat(taken(() -> throttle.objectionTo("INVITE", 1, 0, () -> true)))
                .isEqualTo(3_000);
    }

    @Test
    void theLastTenthOfDialogsIsForEmergencies() {
        assertThat(ordinary("INVITE", 49_999)).isEmpty();
        assertThat(ordinary("INVITE", 50_000)).hasValue("it has 50000 dialogs ('limits.dialogs')");
        assertThat(ordinary("SUBSCRIBE", 50_000)).isPresent();
        assertThat(ordinary("MESSAGE", 50_000)).isEmpty();
        assertThat(throttle.objectionTo("INVITE", 1, 54_999, () -> true)).isEmpty();
        assertThat(throttle.objectionTo("INVITE", 1, 55_000, () -> true)).isPresent();
    }

    @Test
    void oneDialogCannotUseUpTheOthersAndCanStillEnd() {
        TokenBucket noisy = throttle.shareForDialog();

        assertThat(taken(() -> within(noisy, "INFO"))).isEqualTo(500);
        assertThat(within(noisy, "BYE")).isEmpty();
        assertThat(throttle.objectionWithin(noisy, "INVITE", 1, () -> true)).isEmpty();
        assertThat(within(throttle.shareForDialog(), "INFO")).isEmpty();
    }

    @Test
    void aRequestCountsByItsOctetsOrItsHeaders() {
        assertThat(Throttle.costOf(3_999, 39)).isEqualTo(1);
        assertThat(Throttle.costOf(60_000, 10)).isEqualTo(16);
        assertThat(Throttle.costOf(3_999, 800)).isEqualTo(21);
    }

    private Optional<String> ordinary(String method, int dialogs) {
        return throttle.objectionTo(method, 1, dialogs, () -> false);
    }

    private Optional<String> within(TokenBucket share, String method) {
        return throttle.objectionWithin(share, method, 1, () -> false);
    }

    private static long taken(Supplier<Optional<String>> request) {
        return Stream.generate(request)
                .limit(100_000)
                .takeWhile(Optional::isEmpty)
                .count();
    }
}
