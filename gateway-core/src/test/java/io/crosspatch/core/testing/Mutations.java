package io.crosspatch.core.testing;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;

/** Makes damaged copies of sound input. */
public final class Mutations {
    private Mutations() {}

    public static byte[] damage(byte[] sound, Random random) {
        byte[] bytes = sound.clone();
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
            int at = random.nextInt(bytes.length);
            switch (random.nextInt(7)) {
                case 0 -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length + 8));
                case 1 -> bytes[at] = (byte) random.nextInt();
                case 2 -> bytes[at] = (byte) (random.nextBoolean() ? 0 : 0xff);
                case 3 -> bytes[at] = bytes[random.nextInt(bytes.length)];
                case 4 -> {
                    int from = random.nextInt(bytes.length);
                    System.arraycopy(bytes, from, bytes, at, random.nextInt(bytes.length - Math.max(at, from)));
                }
                default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
            }
        }
        return bytes;
    }

    /** Repeats one stretch, to show up work that grows faster than the input, and recursion without a limit. */
    static byte[] swell(byte[] sound, int octets, Random random) {
        int from = random.nextInt(sound.length);
        int length = 1 + random.nextInt(Math.min(sound.length - from, 40));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(sound, 0, from);
        while (out.size() < octets) {
            out.write(sound, from, length);
        }
        out.write(sound, from, sound.length - from);
        return out.toByteArray();
    }
}
