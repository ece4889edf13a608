package io.crosspatch.control.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.transport.security.KeyFileException;
import io.crosspatch.transport.security.Password;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The key that signs a webhook's requests, as Standard Webhooks has it. */
final class Secret {
    private static final String HMAC = "HmacSHA256";
    private static final int FEWEST_OCTETS = 24;
    private static final String FIX = "make one with 'openssl rand -base64 32', and give the receiver the same";

    private final SecretKeySpec key;

    private Secret(byte[] key) {
        this.key = new SecretKeySpec(key, HMAC);
    }

    static Secret read(Path file) throws Unusable {
        byte[] key;
        try {
            key = Base64.getDecoder().decode(new String(new Password.InFile(file).read()).replaceFirst("^whsec_", ""));
        } catch (KeyFileException e) {
            throw new Unusable(
                    String.valueOf(e.getMessage())
                            .replaceFirst("^the password file", "the secret file")
                            .replaceFirst("password$", "secret"),
                    e.fix().replace("password", "secret"));
        } catch (IllegalArgumentException e) {
            throw new Unusable("the secret in " + file + " is not base64", FIX);
        }
        if (key.length < FEWEST_OCTETS) {
            throw new Unusable("the secret in " + file + " is shorter than " + FEWEST_OCTETS + " octets", FIX);
        }
        return new Secret(key);
    }

    /** The value of {@code webhook-signature}. */
    String sign(String id, long epochSeconds, String body) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(key);
            byte[] signed = (id + "." + epochSeconds + "." + body).getBytes(UTF_8);
            return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has " + HMAC, e);
        }
    }
}
