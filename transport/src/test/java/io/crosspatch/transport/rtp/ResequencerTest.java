package io.crosspatch.transport.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.testing.SimulatedClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResequencerTest {
    private final SimulatedClock clock = new SimulatedClock();
    private final List<String> out = new ArrayList<>();
    private final Resequencer<Integer> stream =
            new Resequencer<>(clock, (packet, missing) -> out.add(packet + (missing == 0 ? "" : " after " + missing)));

    @Test
    void packetsInOrderPassAtOnceAcrossTheWrap() {
        send(65_534, 65_535, 0, 1);
        assertThat(out).containsExactly("65534", "65535", "0", "1");
        assertThat(clock.isIdle()).isTrue();
    }

    @Test
    void aCleanLinkGainsNoDelayInAnyOverHoweverUnevenItsPace() {
        Random random = new Random(1);
        int sequence = 0;
        for (int over = 0; over < 20; over++) {
            sequence = over % 2 == 0 ? random.nextInt(65_536) : sequence;
            for (int left = 50; left > 0; left--) {
                clock.advance(random.nextInt(100));
                send(sequence);
                assertThat(out).containsExactly(Integer.toString(sequence));
                out.clear();
                sequence = (sequence + 1) & 0xffff;
            }
            stream.flush();
        }
        assertThat(stream.waitMs()).isEqualTo(Resequencer.WAIT_MS);
    }

    @Test
    void swappedPacketsAreSortedAndDuplicatesDropped() {
        send(1, 3, 3, 2, 2, 4);
        assertThat(out).containsExactly("1", "2", "3", "4");
    }

    @Test
    void aMissingPacketIsAwaitedBrieflyAndDroppedIfItComesLater() {
        send(1, 4, 5);
        clock.advance(Resequencer.WAIT_MS - 1);
        assertThat(out).containsExactly("1");
        clock.advance(1);
        send(2, 6);
        assertThat(out).containsExactly("1", "4 after 2", "5", "6");
    }

    @Test
    void aSenderThatRestartsItsCountIsFollowed() {
        send(5_000, 9);
        IntStream.rangeClosed(10, 60).forEach(this::send);
        IntStream.rangeClosed(1, 10).forEach(this::send);
        assertThat(out).startsWith("5000", "9").endsWith("9", "10");
    }

    @Test
    void aPacketThatCameTooLateLengthensTheWaitWhichIsForgottenInTime() {
        send(1, 3);
        clock.advance(30);
        send(2, 5);
        clock.advance(79);
        send(4, 6);
        assertThat(out).containsExactly("1", "3 after 1", "4", "5", "6");
        assertThat(stream.waitMs()).isEqualTo(Resequencer.LONGEST_WAIT_MS);

        clock.advance(Resequencer.MEMORY_MS);
        assertThat(stream.waitMs()).isEqualTo(Resequencer.WAIT_MS);
    }

    @Test
    void lossAndDuplicatesAloneLengthenNothing() {
        send(1, 3);
        clock.advance(50);
        send(1, 3, 4);
        assertThat(stream.waitMs()).isEqualTo(Resequencer.WAIT_MS);
    }

    @Test
    void onALinkThatReordersAStreamsStartIsAwaitedAndTheWaitsForSeveralGapsDoNotAddUp() {
        send(2);
        clock.advance(10);
        send(1);
        stream.flush();
        out.clear();

        send(52, 50, 54);
        clock.advance(39);
        assertThat(out).isEmpty();
        clock.advance(1);
        assertThat(out).containsExactly("50", "52 after 1", "54 after 1");
    }

    /** Ten overs of three seconds on each of 200 links. */
    @Test
    void eightyMillisecondsOfJitterCostALinkAtMostOnePacketOnAverage() {
        int links = 200;
        int packets = 150;
        int[] heard = {0};
        for (int seed = 0; seed < links; seed++) {
            Random random = new Random(seed);
            Resequencer<Integer> link = new Resequencer<>(clock, (packet, missing) -> heard[0]++);
            for (int over = 0; over < 10; over++) {
                for (int i = 0; i < packets; i++) {
                    int sequence = (65_000 + over * packets + i) & 0xffff;
                    clock.after(20L * i + random.nextInt(81), () -> link.accept(sequence, sequence));
                }
                clock.advance(20L * packets + 500);
                link.flush();
            }
        }
        assertThat(links * 10 * packets - heard[0]).isBetween(0, links);
    }

    private void send(int... sequences) {
        for (int sequence : sequences) {
            stream.accept(sequence, sequence);
        }
    }
}
