package io.crosspatch.core.testing;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** A list of parsers, each of which becomes a test. {@code make fuzz} runs the same tests, and then Jazzer. */
public abstract class FuzzSuite {
    private static final int JAZZER_SECONDS = Integer.getInteger("crosspatch.fuzz.seconds", 0);
    private static final String CHOSEN = System.getProperty("crosspatch.fuzz.targets", ".*");

    private final Class<? extends Exception> usualRefusal;

    protected FuzzSuite(Class<? extends Exception> usualRefusal) {
        this.usualRefusal = usualRefusal;
    }

    protected abstract List<FuzzTarget<?, ?>> targets() throws Exception;

    protected final <T> FuzzTarget<byte[], T> octets(String name, FuzzTarget.Reader<byte[], T> reader) {
        return FuzzTarget.ofOctets(name, reader).refusingWith(usualRefusal);
    }

    protected final <T> FuzzTarget<String, T> text(String name, FuzzTarget.Reader<String, T> reader) {
        return FuzzTarget.ofText(name, reader).refusingWith(usualRefusal);
    }

    @TestFactory
    final Stream<DynamicTest> anyInputIsAcceptedOrRefused() throws Exception {
        List<FuzzTarget<?, ?>> chosen = targets().stream()
                .filter(target -> target.name().matches(CHOSEN))
                .toList();
        Stream<DynamicTest> quick =
                chosen.stream().map(target -> dynamicTest(target.name(), new QuickFuzz(target)::run));
        return JAZZER_SECONDS == 0 || chosen.isEmpty()
                ? quick
                : Stream.concat(
                        quick,
                        Stream.of(dynamicTest("Jazzer", () -> GuidedFuzz.run(getClass(), chosen, JAZZER_SECONDS))));
    }
}
