/* The resampler's filter, which is some ten times as fast here as in Java. */
#include "crosspatch_vocoder.h"
#include "numeric.h"

enum { BLOCK = 160, MOST_TAPS = 64 };

/* `window` holds `tap_count - 1` earlier samples and then `count` new ones, each of which gives one in `out`. */
CROSSPATCH_EXPORT VECTORISED void crosspatch_fir(
        const int16_t *window, int32_t count, const float *taps, int32_t tap_count, int16_t *out) {
    if (tap_count < 1 || tap_count > MOST_TAPS) {
        return;
    }
    for (int from = 0; from < count; from += BLOCK) {
        int length = min_int(count - from, BLOCK);
        float x[BLOCK + MOST_TAPS] = {0};
        float sum[BLOCK] = {0};
        for (int n = 0; n < length + tap_count - 1; n++) {
            x[n] = window[from + n];
        }
        /* Tap by tap, so that the inner loop becomes vector code and keeps the order of each sum. */
        for (int k = 0; k < tap_count; k++) {
            for (int n = 0; n < BLOCK; n++) {
                sum[n] += taps[k] * x[n + tap_count - 1 - k];
            }
        }
        for (int n = 0; n < length; n++) {
            float clipped = clamp(sum[n], INT16_MIN, INT16_MAX);
            out[from + n] = (int16_t) (clipped + copysignf(0.5f, clipped));
        }
    }
}
