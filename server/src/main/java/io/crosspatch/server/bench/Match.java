package io.crosspatch.server.bench;

import io.crosspatch.simulator.HeardOver;
import io.crosspatch.transcoding.path.Rendition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Which of the frames that a listener should have had it did have, bit for bit and in order, and when. */
final class Match {
    private static final long NEVER = Long.MIN_VALUE;

    /** What the vocoders still hold comes only when the over ends, which at a station is after its hang time. */
    private static final int FLUSH_FRAMES = 4;

    private final List<Rendition.Frame> expected;
    private final long[] arrivalsNs;
    private int extra;
    private boolean interrupted;

    Match(List<Rendition.Frame> expected, List<HeardOver.Frame> heard) {
        this.expected = expected;
        this.arrivalsNs = new long[expected.size()];
        Arrays.fill(arrivalsNs, NEVER);
        int next = 0;
        for (HeardOver.Frame frame : heard) {
            int position = next;
            while (position < expected.size()
                    && !Arrays.equals(
                            expected.get(position).voice().bytes(),
                            frame.voice().bytes())) {
                position++;
            }
            if (position < expected.size()) {
                arrivalsNs[position] = frame.arrivalNs();
                next = position + 1;
            } else {
                extra++;
                interrupted |= next > 0 && next < expected.size() - FLUSH_FRAMES;
            }
        }
    }

    boolean wasHeard(int position) {
        return arrivalsNs[position] != NEVER;
    }

    long arrivalNs(int position) {
        return arrivalsNs[position];
    }

    /** Missing or altered. One that is concealed changes a vocoder's state, and with it the frames that follow. */
    int lost() {
        return missing(false);
    }

    /** Left out of pauses, to win back delay. */
    int skipped() {
        return missing(true);
    }

    /** Heard and not expected: silence that filled a gap, or an altered frame. */
    int extra() {
        return extra;
    }

    /** Whether all was heard, with nothing between. A bearer may pad an over's ends. */
    boolean isUnbroken() {
        return !interrupted && lost() + skipped() == 0;
    }

    private int missing(boolean spare) {
        return (int) IntStream.range(0, expected.size())
                .filter(position ->
                        !wasHeard(position) && expected.get(position).spare() == spare)
                .count();
    }
}
