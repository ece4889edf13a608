package io.crosspatch.control.access;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Random secrets of 256 bits. They cannot be guessed, so a fast digest is all that the store needs of one. */
public final class Secrets {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Base64.Encoder TEXT = Base64.getUrlEncoder().withoutPadding();

    private Secrets() {}

    public static String fresh() {
        return TEXT.encodeToString(octets(32));
    }

    /** Compares in a time that does not depend on where they differ. */
    public static boolean same(@Nullable String shown, String secret) {
        return shown != null
                && MessageDigest.isEqual(
                        shown.getBytes(StandardCharsets.UTF_8), secret.getBytes(StandardCharsets.UTF_8));
    }

    /** What is derived for one purpose tells nothing of the secret, or of what is derived for another. */
    static String derive(String purpose, String secret) {
        try {
            return TEXT.encodeToString(MessageDigest.getInstance("SHA-256")
                    .digest(("crosspatch " + purpose + ":" + secret).getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static String digest(String secret) {
        return derive("digest", secret);
    }

    /** A short name for the secret that has this digest, to use in a path. */
    static String idOf(String digest) {
        return HexFormat.of().formatHex(Base64.getUrlDecoder().decode(digest), 0, 8);
    }

    static byte[] octets(int count) {
        byte[] octets = new byte[count];
        RANDOM.nextBytes(octets);
        return octets;
    }
}
