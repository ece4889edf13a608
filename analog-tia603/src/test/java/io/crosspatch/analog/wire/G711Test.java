package io.crosspatch.analog.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class G711Test {
    @ParameterizedTest
    @CsvSource({
        "MU_LAW, 0xFF, 0", "MU_LAW, 0xFE, 8", "MU_LAW, 0xEF, 132", "MU_LAW, 0x80, 32124", "MU_LAW, 0x00, -32124",
        "A_LAW, 0xD5, 8", "A_LAW, 0x55, -8", "A_LAW, 0xC5, 264", "A_LAW, 0xAA, 32256", "A_LAW, 0x2A, -32256"
    })
    void hasTheValuesOfTheStandard(G711 law, int code, short sample) {
        assertThat(law.decode((byte) code)).isEqualTo(sample);
        assertThat(law.encode(sample)).isEqualTo((byte) code);
    }

    @ParameterizedTest
    @EnumSource
    void everySampleComesBackInOrderAndWithinHalfAStep(G711 law) {
        assertThat(IntStream.rangeClosed(Short.MIN_VALUE, Short.MAX_VALUE).filter(sample -> {
                    int back = law.decode(law.encode((short) sample));
                    int below = law.decode(law.encode((short) Math.max(Short.MIN_VALUE, sample - 1)));
                    return back < below || Math.abs(back - sample) > 9 + Math.abs(sample) / 32;
                }))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource(G711.class)
    void aWholePacketIsCodedAsEachOfItsSamplesIs(G711 law) {
        short[] samples = new short[1 << Short.SIZE];
        byte[] codes = new byte[samples.length];
        short[] back = new short[samples.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (short) i;
            codes[i] = law.encode(samples[i]);
            back[i] = law.decode(codes[i]);
        }
        assertThat(law.encode(samples)).isEqualTo(codes);
        assertThat(law.decode(codes)).isEqualTo(back);
    }
}
