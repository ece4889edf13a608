/* Runs a codec or the filter on arbitrary octets, for the fuzzer and for the replay of its findings. */
#ifndef FEED_H
#define FEED_H

#include <fenv.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "crosspatch_vocoder.h"

enum { CODEC_COUNT = 2, LOST = 0x80, MORE_TIMES = 0x07 };

/* A float below 2^22 is rounded by at most an eighth, once for each tap, and the result by a half. */
enum { MOST_TAPS = 64, FIR_TOLERANCE = MOST_TAPS / 8 + 1 };

void crosspatch_fir(const int16_t *window, int32_t count, const float *taps, int32_t tap_count, int16_t *out);

struct codec {
    const char *name;
    int bytes;
    /* Floating-point exceptions that it must never raise. */
    int faults;
};

static const struct codec CODECS[CODEC_COUNT] = {
    {"imbe", 11, FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO},
    {"tetra", 18, FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO | FE_UNDERFLOW},
};

static void require_no_faults(const struct codec *codec) {
    if (fetestexcept(codec->faults)) {
        fprintf(stderr, "%s raised floating-point exceptions %#x\n", codec->name,
                (unsigned) fetestexcept(codec->faults));
        abort();
    }
    feclearexcept(FE_ALL_EXCEPT);
}

/* An octet before each frame says whether it is lost, and how often it repeats. */
static void feed_decoder(const struct codec *codec, const uint8_t *data, size_t size) {
    const struct crosspatch_vocoder *vocoder = crosspatch_vocoder(codec->name);
    feclearexcept(FE_ALL_EXCEPT);
    void *decoder = vocoder->open_decoder();
    /* Arrays of the exact size, so that the sanitizer sees one octet too many. */
    uint8_t frame[codec->bytes];
    int16_t pcm[vocoder->frame_samples];
    for (size_t at = 0; at + 1 + sizeof frame <= size; at += 1 + sizeof frame) {
        memcpy(frame, data + at + 1, sizeof frame);
        for (int time = 0; time <= (data[at] & MORE_TIMES); time++) {
            vocoder->decode(decoder, frame, data[at] & LOST ? 0 : codec->bytes, pcm);
        }
    }
    vocoder->close_decoder(decoder);
    require_no_faults(codec);
}

/* The octets are samples. They repeat to fill a few frames, so that a short input is a voiced sound. */
static void feed_encoder(const struct codec *codec, const uint8_t *data, size_t size) {
    const struct crosspatch_vocoder *vocoder = crosspatch_vocoder(codec->name);
    feclearexcept(FE_ALL_EXCEPT);
    void *encoder = vocoder->open_encoder();
    uint8_t frame[codec->bytes];
    int16_t pcm[vocoder->frame_samples];
    size_t count = size / sizeof *pcm;
    for (size_t done = 0; count > 0 && done < count + 2 * (size_t) vocoder->frame_samples;) {
        for (int n = 0; n < vocoder->frame_samples; n++) {
            memcpy(&pcm[n], data + sizeof *pcm * (done++ % count), sizeof *pcm);
        }
        if (vocoder->encode(encoder, 0, 0, pcm, frame) != codec->bytes) {
            fprintf(stderr, "%s wrote a frame of the wrong length\n", codec->name);
            abort();
        }
    }
    vocoder->close_encoder(encoder);
    require_no_faults(codec);
}

/* The first octet gives the number of taps, each of the next a tap from -2 to 2, and the rest are samples. */
static void feed_fir(const uint8_t *data, size_t size) {
    int tap_count = size > 0 ? data[0] % MOST_TAPS + 1 : 1;
    int samples = ((int) size - 1 - tap_count) / (int) sizeof(int16_t);
    int count = samples - (tap_count - 1);
    if (count < 1) {
        return;
    }
    float taps[tap_count];
    int16_t window[samples], out[count];
    for (int k = 0; k < tap_count; k++) {
        taps[k] = (data[1 + k] - 128) / 64.0f;
    }
    memcpy(window, data + 1 + tap_count, sizeof window);
    crosspatch_fir(window, count, taps, tap_count, out);
    for (int n = 0; n < count; n++) {
        double exact = 0;
        for (int k = 0; k < tap_count; k++) {
            exact += (double) taps[k] * window[n + tap_count - 1 - k];
        }
        if (fabs(out[n] - fmax(INT16_MIN, fmin(exact, INT16_MAX))) > FIR_TOLERANCE) {
            fprintf(stderr, "the filter gave %d for %.1f, at sample %d of %d\n", out[n], exact, n, count);
            abort();
        }
    }
}

#endif
