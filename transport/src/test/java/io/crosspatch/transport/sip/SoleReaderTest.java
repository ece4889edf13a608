package io.crosspatch.transport.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class SoleReaderTest {
    @Test
    void aSecondThreadGetsNothingAndEndsWithTheConnection() throws Exception {
        CountDownLatch closed = new CountDownLatch(1);
        InputStream in = new SoleReader(new ByteArrayInputStream(new byte[] {1, 2}), closed);
        assertThat(in.readNBytes(1)).containsExactly(1);

        FutureTask<Integer> second = new FutureTask<>(() -> in.read(new byte[1], 0, 1));
        new Thread(second).start();
        closed.countDown();

        assertThat(second.get()).isEqualTo(-1);
        assertThat(in.readNBytes(1)).containsExactly(2);
    }
}
