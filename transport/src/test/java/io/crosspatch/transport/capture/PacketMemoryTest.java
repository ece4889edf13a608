package io.crosspatch.transport.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.transport.capture.PacketTap.Protocol;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PacketMemoryTest {
    private static final InetSocketAddress HERE = new InetSocketAddress(1);
    private static final InetSocketAddress THERE = new InetSocketAddress(2);

    private final AtomicLong nowMs = new AtomicLong();
    private final PacketMemory memory = new PacketMemory(40_000, () -> Instant.ofEpochMilli(nowMs.get()));

    @Test
    void voiceFlushesOldVoiceButNoSipAndTheMemorySaysSinceWhenItIsWhole() {
        memory.received(Protocol.TCP, THERE, HERE, filled(700, 7));
        PacketTap socket =
                PacketTap.both(memory, (protocol, from, to, payload) -> {}).ofMedia("fire", "county");
        for (int i = 1; i <= 1_000; i++) {
            nowMs.set(i);
            socket.packet(Protocol.UDP, HERE, THERE, filled(i % 400, i));
        }

        PacketMemory.Excerpt media = memory.media((time, source) -> "fire".equals(source.patch()));
        long first = media.wholeSince().toEpochMilli();
        assertThat(first).isBetween(500L, 950L);
        assertThat(media.packets()).hasSize((int) (1_001 - first)).allSatisfy(packet -> {
            int i = (int) packet.time().toEpochMilli();
            assertThat(packet.payload()).isEqualTo(filled(i % 400, i));
        });
        assertThat(memory.sip().wholeSince()).isEqualTo(Instant.EPOCH);
        assertThat(memory.sip().packets())
                .singleElement()
                .matches(packet -> packet.source().inbound());
    }

    @Test
    void aReaderWhomTheWriterOvertakesNeverGetsAnotherPatchsOctets() throws InterruptedException {
        List<PacketTap> sockets = List.of(memory.ofMedia("0", "county"), memory.ofMedia("1", "county"));
        AtomicBoolean done = new AtomicBoolean();
        Thread writer = new Thread(() -> {
            for (int i = 0; !done.get(); i++) {
                sockets.get(i % 2).packet(Protocol.UDP, HERE, THERE, filled(50 + i % 301, i % 2));
            }
        });
        writer.start();
        try {
            for (int read = 0; read < 20_000; ) {
                for (KeptPacket packet : memory.media((time, source) -> "1".equals(source.patch()))
                        .packets()) {
                    assertThat(Arrays.mismatch(packet.payload(), filled(packet.payload().length, 1)))
                            .isEqualTo(-1);
                    read++;
                }
            }
        } finally {
            done.set(true);
            writer.join();
        }
    }

    private static byte[] filled(int length, int octet) {
        byte[] payload = new byte[length];
        Arrays.fill(payload, (byte) octet);
        return payload;
    }
}
