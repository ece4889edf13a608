package io.crosspatch.server.demo;

import io.crosspatch.transcoding.quality.Envelope;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Where each moment of one recording is found in a copy. A single lag will not do, because the gateway shortens
 * pauses and fills gaps. So this is the cheapest edit of one envelope into the other, in which a change of lag costs
 * enough to happen only where audio really was cut out or put in.
 */
final class Alignment {
    /** How far the lag may stray beyond what the two lengths imply. */
    static final int MARGIN_MS = 200;

    private static final int MARGIN_STEPS = MARGIN_MS / Envelope.STEP_MS;
    private static final int LONGEST_DRIFT_STEPS = 4_000 / Envelope.STEP_MS;
    private static final float DEPTH_DB = 35;
    /** For each step left out: more than a vocoder changes the bands, and less than other speech differs. */
    private static final float CUT_COST = 7;

    private static final float EDIT_COST = 120;
    private static final short AFTER_CUT = -1;
    private static final int MISSING = Integer.MIN_VALUE;

    private final int[] places;

    Alignment(Envelope original, Envelope copy) {
        int drift = Math.max(-LONGEST_DRIFT_STEPS, Math.min(LONGEST_DRIFT_STEPS, copy.steps() - original.steps()));
        int leastLag = Math.min(0, drift) - MARGIN_STEPS;
        int lags = Math.abs(drift) + 2 * MARGIN_STEPS;
        float floorDb = (float) original.loudDb() - DEPTH_DB;
        // The cheapest way to reach each lag with the last step kept, or cut; and how each was reached.
        float[] kept = new float[lags + 1];
        float[] cut = new float[lags + 1];
        Arrays.fill(cut, EDIT_COST);
        kept[lags] = Float.MAX_VALUE;
        cut[lags] = Float.MAX_VALUE;
        short[][] keptFrom = new short[original.steps()][lags];
        boolean[][] cutGoesOn = new boolean[original.steps()][lags];
        for (int step = 0; step < original.steps(); step++) {
            float lowerCost = Float.MAX_VALUE;
            short lowerLag = 0;
            for (short lag = 0; lag < lags; lag++) {
                float stay = Math.min(kept[lag], cut[lag]);
                boolean inserts = lowerCost + EDIT_COST < stay;
                keptFrom[step][lag] = inserts ? lowerLag : cut[lag] < kept[lag] ? AFTER_CUT : lag;
                float before = inserts ? lowerCost + EDIT_COST : stay;
                if (kept[lag] < lowerCost) {
                    lowerCost = kept[lag];
                    lowerLag = lag;
                }
                kept[lag] = before + original.distance(step, copy, step + leastLag + lag, floorDb);
                cutGoesOn[step][lag] = cut[lag + 1] < kept[lag + 1] + EDIT_COST;
                cut[lag] = CUT_COST + Math.min(cut[lag + 1], kept[lag + 1] + EDIT_COST);
            }
        }
        places = new int[original.steps()];
        int lag = cheapest(kept);
        boolean isCut = cut[cheapest(cut)] < kept[lag];
        lag = isCut ? cheapest(cut) : lag;
        for (int step = places.length - 1; step >= 0; step--) {
            places[step] = isCut ? MISSING : step + leastLag + lag;
            if (isCut) {
                isCut = cutGoesOn[step][lag++];
            } else if (keptFrom[step][lag] == AFTER_CUT) {
                isCut = true;
            } else {
                lag = keptFrom[step][lag];
            }
        }
    }

    /** The copy's step for a step of the original, which may lie in the silence around it. Empty if it was cut out. */
    OptionalInt placeOf(int step) {
        return places[step] == MISSING ? OptionalInt.empty() : OptionalInt.of(places[step]);
    }

    private static int cheapest(float[] costs) {
        int best = 0;
        for (int i = 1; i < costs.length; i++) {
            best = costs[i] < costs[best] ? i : best;
        }
        return best;
    }
}
