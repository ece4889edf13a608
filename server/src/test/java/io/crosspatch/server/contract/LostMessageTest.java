package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.server.contract.Stage.Harm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.opentest4j.MultipleFailuresError;

/** Runs each scenario once to list its signalling messages, and then again for each of them, with that one lost. */
@Tag("faults")
@Execution(ExecutionMode.CONCURRENT)
class LostMessageTest {
    private static final int SAMPLED_MESSAGES = 2;

    /** Timers send some, BYEs can cross, and the last answer of joining can fall within a scenario. */
    private static final Pattern SENT_BY_TIMING = Pattern.compile("^SIP 100 |OPTIONS|HEARTBEAT|BYE|200 for NOTIFY");

    private ExtensionContext test;

    @RegisterExtension
    final BeforeEachCallback keepContext = context -> test = context;

    /** Plain RTP has no signalling. */
    static Stream<Scenario> scenarios() {
        return Trials.of(
                Scenario.all().filter(scenario -> !scenario.name().contains(UdpLink.RTP_STATION.name())),
                Stream.of(
                        Scenario.joining(Home.PEER),
                        Scenario.groupCall(UdpLink.MCPTT, UdpLink.P25, Home.PEER),
                        Scenario.groupCall(UdpLink.TETRA, UdpLink.MCPTT, Home.GATEWAY),
                        Scenario.phonesEmergency(UdpLink.TETRA, Home.PEER),
                        Scenario.override(UdpLink.P25, UdpLink.MCPTT, Home.GATEWAY)));
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void noOneMessageIsNeeded(Scenario scenario) throws Throwable {
        SingleLoss rehearsal = SingleLoss.ofNothing();
        Stage.play(scenario.script(), rehearsal, Harm.NONE, test);
        List<String> messages = Trials.ALL
                ? rehearsal.listed().stream()
                        .filter(Trials.MESSAGE.asPredicate())
                        .toList()
                : sampleOf(rehearsal.listed());
        List<Throwable> failures = new ArrayList<>();
        int lost = 0;
        for (String message : messages) {
            SingleLoss loss = new SingleLoss(message);
            try {
                Stage.play(scenario.script(), loss, loss.isOfSip() ? Harm.NONE : Harm.TO_CONTROL, test);
            } catch (AssertionError e) {
                System.out.printf("%s: fails without %s: %s%n", scenario, message, e.getMessage());
                failures.add(new AssertionError("without " + message + ": " + e.getMessage(), e));
            }
            lost += loss.hasStruck() ? 1 : 0;
        }

        // Timing decides whether some are sent at all, such as 100 Trying.
        System.out.printf("%s: %d messages, %d lost in turn%n", scenario, messages.size(), lost);
        if (!failures.isEmpty()) {
            throw new MultipleFailuresError("seed " + Trials.SEED, failures);
        }
        assertThat(lost).as("messages lost out of %s", messages).isGreaterThanOrEqualTo(messages.size() / 2);
    }

    /** Each message draws its own lot, so one more or less in the rehearsal does not reorder the rest. */
    private static List<String> sampleOf(List<String> messages) {
        return messages.stream()
                .filter(SENT_BY_TIMING.asPredicate().negate())
                .sorted(Comparator.comparingLong(
                        message -> new SplittableRandom(Trials.SEED + message.hashCode()).nextLong()))
                .limit(SAMPLED_MESSAGES)
                .toList();
    }
}
