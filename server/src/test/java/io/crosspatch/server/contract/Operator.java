package io.crosspatch.server.contract;

import io.crosspatch.core.call.Notice;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.server.gateway.CallLog;
import io.crosspatch.server.gateway.Gateway;
import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.capture.PacketTap;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the gateway tells its operator: the call log, and the faults that it counts. */
final class Operator {
    private record Counted(Fault fault, String detail) {}

    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final List<Counted> faults = new CopyOnWriteArrayList<>();
    private final Set<Fault> expected = EnumSet.noneOf(Fault.class);

    Gateway.Observers observers(PacketTap packets) {
        return new Gateway.Observers(
                report -> {
                    if (!(report.notice() instanceof Notice.Detail)) {
                        lines.add(CallLog.line(report));
                    }
                },
                (fault, detail) -> faults.add(new Counted(fault, detail)),
                packets,
                patch -> false);
    }

    /** The lines that hold all of these words. */
    List<String> lines(String... words) {
        return lines.stream()
                .filter(line -> Stream.of(words).allMatch(line::contains))
                .toList();
    }

    String awaitLine(String... words) {
        return awaitLines(1, words).get(0);
    }

    List<String> awaitLines(int count, String... words) {
        Waits.until(
                count + " log line(s) with " + List.of(words),
                () -> lines(words).size() >= count);
        return lines(words);
    }

    /** Returns the details of the faults of this kind, which no longer fail the test. */
    List<String> awaitFaults(Fault fault, int count) {
        expected.add(fault);
        Waits.until(count + " fault(s) of kind " + fault, () -> details(fault).size() >= count);
        return details(fault);
    }

    /** Faults of these kinds may have been counted or not. */
    void allowFaults(Fault... kinds) {
        expected.addAll(List.of(kinds));
    }

    List<String> unexpectedFaults() {
        return faults.stream()
                .filter(counted -> !expected.contains(counted.fault()))
                .map(Counted::toString)
                .toList();
    }

    @Override
    public String toString() {
        return Stream.concat(lines.stream(), faults.stream().map(Counted::toString))
                .collect(Collectors.joining("\n"));
    }

    private List<String> details(Fault fault) {
        return faults.stream()
                .filter(counted -> counted.fault() == fault)
                .map(Counted::detail)
                .toList();
    }
}
