/* Feeds our codecs and the filter random frames, extreme samples and saved findings. */
#include <fenv.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "crosspatch_vocoder.h"
#include "feed.h"

enum { FRAMES_PER_STREAM = 50, LONGEST_FINDING = 1 << 16, LONGEST_FIR_INPUT = 1200 };

static int16_t extreme_sample(int kind, int n, double period) {
    double cycle = fmod(n, period) / period;
    switch (kind) {
    case 0: return 0;
    case 1: return INT16_MIN;
    case 2: return (int16_t) (rand() % 3 - 1);
    case 3: return (int16_t) (rand() % 65536 + INT16_MIN);
    case 4: return cycle < 0.5 ? INT16_MAX : INT16_MIN;
    case 5: return cycle * period < 1 ? INT16_MAX : 0;
    default: return (int16_t) (INT16_MAX * sin(6.283185307179586 * cycle));
    }
}

/* The silence at the end lets every filter decay as far as it will. */
static void encode_extremes(const struct crosspatch_vocoder *vocoder, int bytes, int silent_frames) {
    void *encoder = vocoder->open_encoder(), *decoder = vocoder->open_decoder();
    int kind = 0, samples = vocoder->frame_samples;
    double period = 2;
    for (int i = 0; i < FRAMES_PER_STREAM + silent_frames; i++) {
        if (i % 10 == 0) {
            kind = i < FRAMES_PER_STREAM ? rand() % 7 : 0;
            period = 2 * pow(100, (double) rand() / RAND_MAX);
        }
        int16_t pcm[samples];
        uint8_t frame[bytes];
        for (int n = 0; n < samples; n++) {
            pcm[n] = extreme_sample(kind, i * samples + n, period);
        }
        vocoder->decode(decoder, frame, vocoder->encode(encoder, 0, 0, pcm, frame), pcm);
    }
    vocoder->close_encoder(encoder);
    vocoder->close_decoder(decoder);
}

/* Holding one frame drives the predictor as far as it can go. */
static void decode_garbage(const struct crosspatch_vocoder *vocoder, int bytes, int frames_held, int lost_frames) {
    void *decoder = vocoder->open_decoder();
    uint8_t frame[bytes];
    for (int i = 0; i < FRAMES_PER_STREAM + lost_frames; i++) {
        int style = rand() % 4;
        for (int k = 0; k < bytes && i % frames_held == 0; k++) {
            frame[k] = (uint8_t) (k == 0 || style > 1 ? rand() : -style);
        }
        int16_t pcm[vocoder->frame_samples];
        vocoder->decode(decoder, frame, i < FRAMES_PER_STREAM && rand() % 8 ? bytes : 0, pcm);
    }
    vocoder->close_decoder(decoder);
}

/* Every number of taps, with lengths on both sides of the filter's blocks. */
static void filter_garbage(void) {
    uint8_t input[LONGEST_FIR_INPUT];
    for (size_t size = 1; size <= sizeof input; size++) {
        for (size_t i = 0; i < size; i++) {
            input[i] = (uint8_t) rand();
        }
        input[0] = (uint8_t) size;
        feed_fir(input, size);
    }
    printf("fir: %zu inputs filtered under the sanitizers\n", sizeof input);
}

static void replay(const char *path) {
    static uint8_t finding[LONGEST_FINDING];
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        exit(1);
    }
    size_t size = fread(finding, 1, sizeof finding, file);
    fclose(file);
    for (const struct codec *codec = CODECS; codec < CODECS + CODEC_COUNT; codec++) {
        feed_decoder(codec, finding, size);
        feed_encoder(codec, finding, size);
    }
    feed_fir(finding, size);
}

static int setting(const char *name, int usual) {
    const char *value = getenv(name);
    return value ? atoi(value) : usual;
}

int main(void) {
    int streams = setting("STREAMS", 300), long_run_frames = setting("LONG_RUN_FRAMES", 2000);
    for (const struct codec *codec = CODECS; codec < CODECS + CODEC_COUNT; codec++) {
        const struct crosspatch_vocoder *vocoder = crosspatch_vocoder(codec->name);
        srand(1);
        feclearexcept(FE_ALL_EXCEPT);
        for (int stream = 0; stream < streams; stream++) {
            int tail = stream % 100 == 0 ? long_run_frames : 0;
            encode_extremes(vocoder, codec->bytes, tail);
            decode_garbage(vocoder, codec->bytes, 1, tail);
            decode_garbage(vocoder, codec->bytes, 25, tail);
            require_no_faults(codec);
        }
        printf("%s: %d streams encoded and %d decoded under the sanitizers\n", codec->name, streams, 3 * streams);
    }
    filter_garbage();
    glob_t findings = {0};
    glob("../../test/resources/fuzz/*coder/*", 0, NULL, &findings);
    glob("../../test/resources/fuzz/fir/*", GLOB_APPEND, NULL, &findings);
    for (size_t i = 0; i < findings.gl_pathc; i++) {
        replay(findings.gl_pathv[i]);
    }
    globfree(&findings);
    return 0;
}
