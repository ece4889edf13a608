package io.crosspatch.control.records;

import io.crosspatch.transport.security.Secret;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** AES-256-GCM for a piece of tape: a random nonce, the ciphertext and the tag. It opens only in its own place. */
public record Seal(String keyName, Secret key) {
    public static final int KEY_OCTETS = 32;

    private static final int NONCE_OCTETS = 12;
    private static final int TAG_BITS = 128;
    private static final SecureRandom RANDOM = new SecureRandom();

    byte[] close(long over, int piece, byte[] tape) {
        byte[] nonce = new byte[NONCE_OCTETS];
        RANDOM.nextBytes(nonce);
        try {
            byte[] sealed = cipher(Cipher.ENCRYPT_MODE, nonce, over, piece).doFinal(tape);
            return ByteBuffer.allocate(NONCE_OCTETS + sealed.length)
                    .put(nonce)
                    .put(sealed)
                    .array();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime has no AES-GCM", e);
        }
    }

    byte[] open(long over, int piece, byte[] sealed) throws GeneralSecurityException {
        if (sealed.length < NONCE_OCTETS + TAG_BITS / Byte.SIZE) {
            throw new GeneralSecurityException("it is too short");
        }
        return cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(sealed, NONCE_OCTETS), over, piece)
                .doFinal(sealed, NONCE_OCTETS, sealed.length - NONCE_OCTETS);
    }

    private Cipher cipher(int mode, byte[] nonce, long over, int piece) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(key.bytes(), "AES"), new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
                .putLong(over)
                .putInt(piece)
                .array());
        return cipher;
    }
}
