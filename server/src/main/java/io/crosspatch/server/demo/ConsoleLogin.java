package io.crosspatch.server.demo;

import java.security.SecureRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the user gets into the live demo's console. Each run has a new password. */
record ConsoleLogin(String url, String password) {
    private static final String ACCOUNT = "demo";

    /** None can be mistaken for another. */
    private static final String LETTERS = "abcdefghjkmnpqrstuvwxyz23456789";

    private static final int GROUPS = 4;
    private static final int GROUP_LETTERS = 4;

    static ConsoleLogin fresh(String url) {
        SecureRandom random = new SecureRandom();
        return new ConsoleLogin(
                url,
                Stream.generate(() -> random.ints(GROUP_LETTERS, 0, LETTERS.length())
                                .mapToObj(index -> LETTERS.substring(index, index + 1))
                                .collect(Collectors.joining()))
                        .limit(GROUPS)
                        .collect(Collectors.joining("-")));
    }

    void open(Operator operator) {
        operator.addAdministrator(ACCOUNT, password);
    }

    void announce(Narrator narrator) {
        narrator.announce("""

                  Console:  %s
                  Name:     %s
                  Password: %s

                The demo runs until you press Ctrl-C. docs/operators-guide.md shows what to try.
                """.formatted(url, ACCOUNT, password));
    }
}
