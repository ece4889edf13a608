/* libFuzzer's entry. FUZZ_TARGET is fir, or such as imbe-decoder. Run by `make fuzz`. */
#include <stdlib.h>
#include <string.h>

#include "feed.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    if (target && strcmp(target, "fir") == 0) {
        feed_fir(data, size);
        return 0;
    }
    for (const struct codec *codec = CODECS; target && codec < CODECS + CODEC_COUNT; codec++) {
        if (strncmp(target, codec->name, strlen(codec->name)) == 0) {
            (strstr(target, "encoder") ? feed_encoder : feed_decoder)(codec, data, size);
            return 0;
        }
    }
    abort();
}
