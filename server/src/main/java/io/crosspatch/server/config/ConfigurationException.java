package io.crosspatch.server.config;

import io.crosspatch.core.config.Problem;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** A configuration cannot be used. The message has every mistake, each with its line, its cause and its fix. */
public final class ConfigurationException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;

    ConfigurationException(Path file, List<Problem> problems) {
        super(problems.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .map(problem -> describe(file, problem))
                .collect(Collectors.joining("\n")));
        this.problems =
                problems.stream().sorted(Comparator.comparingInt(Problem::line)).toList();
    }

    ConfigurationException(Path file, int line, String cause, String fix) {
        this(file, List.of(new Problem(line, cause, fix)));
    }

    /** In the order of their lines. */
    public List<Problem> problems() {
        return problems;
    }

    private static String describe(Path file, Problem problem) {
        String place = problem.line() == 0 ? file.toString() : file + ", line " + problem.line();
        return place + ": " + problem.cause() + "\n    fix: " + problem.fix();
    }
}
