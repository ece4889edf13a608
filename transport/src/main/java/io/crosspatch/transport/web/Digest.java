package io.crosspatch.transport.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** One HTTP Digest challenge (RFC 7616), with MD5 or SHA-256. The password itself never goes on the wire. */
public final class Digest {
    private static final String SCHEME = "Digest ";
    private static final String FIRST_USE = "00000001";
    private static final Pattern PARAMETER =
            Pattern.compile("(?<![\\w-])([\\w-]++)\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\\s,]*+))");

    private final Map<String, String> challenge;

    private Digest(Map<String, String> challenge) {
        this.challenge = challenge;
    }

    /** The first of these challenges that can be answered. Another scheme, such as Basic, never is. */
    public static Optional<Digest> choose(List<String> challenges) {
        return challenges.stream()
                .map(Digest::parameters)
                .map(Digest::new)
                .filter(Digest::isUsable)
                .findFirst();
    }

    /** Whether the last answer was refused only because its challenge had grown old. */
    public boolean isStale() {
        return "true".equalsIgnoreCase(challenge.get("stale"));
    }

    /** The Authorization header for a GET of the path. */
    public String answer(String path, String username, char[] password, String clientNonce) {
        String nonce = challenge.getOrDefault("nonce", "");
        String realm = challenge.getOrDefault("realm", "");
        boolean counted = challenge.containsKey("qop");
        String response = hash(
                hash(username, realm, new String(password)),
                counted ? String.join(":", nonce, FIRST_USE, clientNonce, "auth") : nonce,
                hash("GET", path));
        List<String> parts = new ArrayList<>(List.of(
                quoted("username", username),
                quoted("realm", realm),
                quoted("nonce", nonce),
                quoted("uri", path),
                quoted("response", response)));
        if (counted) {
            parts.addAll(List.of("qop=auth", "nc=" + FIRST_USE, quoted("cnonce", clientNonce)));
        }
        if (challenge.containsKey("algorithm")) {
            parts.add("algorithm=" + algorithm());
        }
        Optional.ofNullable(challenge.get("opaque")).ifPresent(opaque -> parts.add(quoted("opaque", opaque)));
        return SCHEME + String.join(", ", parts);
    }

    /** For a server: whether the header answers this challenge. */
    public boolean accepts(String authorization, String path, String username, char[] password) {
        Map<String, String> given = parameters(authorization);
        return given.equals(parameters(answer(path, username, password, given.getOrDefault("cnonce", ""))));
    }

    private boolean isUsable() {
        return challenge.containsKey("nonce")
                && challenge.values().stream().allMatch(value -> value.matches("[ -~]*"))
                && List.of("MD5", "SHA-256").contains(algorithm())
                && List.of(challenge.getOrDefault("qop", "auth").split("\\s*,\\s*", -1))
                        .contains("auth");
    }

    private String algorithm() {
        return challenge.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
    }

    private String hash(String... parts) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance(algorithm())
                            .digest(String.join(":", parts).getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has " + algorithm(), e);
        }
    }

    private static Map<String, String> parameters(String header) {
        Map<String, String> found = new HashMap<>();
        if (header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            PARAMETER
                    .matcher(header)
                    .results()
                    .forEach(match -> found.putIfAbsent(
                            match.group(1).toLowerCase(Locale.ROOT),
                            match.group(2) == null
                                    ? match.group(3)
                                    : match.group(2).replaceAll("\\\\(.)", "$1")));
        }
        return found;
    }

    private static String quoted(String name, String value) {
        return name + "=\"" + value.replaceAll("[\"\\\\]", "\\\\$0") + "\"";
    }
}
