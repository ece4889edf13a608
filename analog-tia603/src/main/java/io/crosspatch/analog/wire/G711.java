package io.crosspatch.analog.wire;

/** The two companding laws of ITU-T G.711, between 16-bit samples and octets. */
@SuppressWarnings("EnumOrdinal") // It only finds a law's own tables.
public enum G711 {
    /** Table 2. */
    MU_LAW {
        private static final int BIAS = 132;

        @Override
        public byte encode(short sample) {
            int biased = Math.min(magnitude(sample) + BIAS, Short.MAX_VALUE);
            int segment = segment(biased);
            return (byte) ~((sample < 0 ? SIGN : 0) | segment << 4 | (biased >> (segment + 3) & 0x0F));
        }

        @Override
        public short decode(byte code) {
            int bits = ~code;
            int magnitude = (((bits & 0x0F) * 8 + BIAS) << (bits >> 4 & 7)) - BIAS;
            return (short) ((bits & SIGN) != 0 ? -magnitude : magnitude);
        }
    },
    /** Table 1. */
    A_LAW {
        private static final int EVEN_BITS = 0x55;

        @Override
        public byte encode(short sample) {
            int magnitude = magnitude(sample);
            int segment = segment(magnitude);
            int step = magnitude >> (Math.max(segment, 1) + 3) & 0x0F;
            return (byte) (((sample < 0 ? 0 : SIGN) | segment << 4 | step) ^ EVEN_BITS);
        }

        @Override
        public short decode(byte code) {
            int bits = code ^ EVEN_BITS;
            int segment = bits >> 4 & 7;
            int step = (bits & 0x0F) * 16 + 8;
            int magnitude = segment == 0 ? step : (step + 256) << (segment - 1);
            return (short) ((bits & SIGN) != 0 ? magnitude : -magnitude);
        }
    };

    private static final int SIGN = 0x80;

    public abstract byte encode(short sample);

    public abstract short decode(byte code);

    public byte[] encode(short[] samples) {
        byte[] table = Tables.CODES[ordinal()];
        byte[] codes = new byte[samples.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = table[(samples[i] & 0xffff) >> Tables.IGNORED_BITS];
        }
        return codes;
    }

    public short[] decode(byte[] codes) {
        short[] table = Tables.SAMPLES[ordinal()];
        short[] samples = new short[codes.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = table[codes[i] & 0xff];
        }
        return samples;
    }

    /** By one's complement, so that both signs have the same range. */
    private static int magnitude(short sample) {
        return sample < 0 ? ~sample : sample;
    }

    private static int segment(int magnitude) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(magnitude >> 8);
    }

    /** Each law's every result. */
    private static final class Tables {
        /** Neither law looks at more than a sample's top 14 bits. */
        static final int IGNORED_BITS = 2;

        static final byte[][] CODES = new byte[values().length][1 << (Short.SIZE - IGNORED_BITS)];
        static final short[][] SAMPLES = new short[values().length][1 << Byte.SIZE];

        static {
            for (G711 law : values()) {
                for (int top = 0; top < CODES[0].length; top++) {
                    CODES[law.ordinal()][top] = law.encode((short) (top << IGNORED_BITS));
                }
                for (int code = 0; code < SAMPLES[0].length; code++) {
                    SAMPLES[law.ordinal()][code] = law.decode((byte) code);
                }
            }
        }
    }
}
