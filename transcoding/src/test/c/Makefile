# Our codecs and the resampler's filter under the sanitizers, for `make test` and `make fuzz` at the top.
MAIN := ../../main/c
BUILD := ../../../target/fuzz
FINDINGS := ../resources/fuzz
TARGETS := imbe-decoder imbe-encoder tetra-decoder tetra-encoder fir
CODECS := $(filter-out %/host.c,$(wildcard $(MAIN)/*.c $(MAIN)/*/*.c))
FLAGS := -std=c11 -I$(MAIN)/include -ffp-contract=off -fno-sanitize-recover=all \
	-fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero
FUZZ_SECONDS ?= 20
FUZZ_TARGETS ?= .*

.PHONY: quick fuzz
# Debian's gcc depends on the sanitizers' libraries. Compiling is most of the time, hence -Og.
quick:
	@mkdir -p $(BUILD)
	gcc $(FLAGS) -fsanitize=bounds-strict -Og -g1 -o $(BUILD)/stress stress.c $(CODECS) -lm
	STREAMS=3 LONG_RUN_FRAMES=50 $(BUILD)/stress

fuzz: $(addprefix fuzz-,$(shell printf '%s\n' $(TARGETS) | grep -Ex '$(FUZZ_TARGETS)'))

# Tracing each comparison would slow the signal processing, which has no magic numbers to find.
# glibc may define CMPLX for gcc alone.
$(BUILD)/fuzzer: fuzz.c feed.h Makefile $(CODECS) $(wildcard $(MAIN)/*.h $(MAIN)/*/*.h)
	@mkdir -p $(@D)
	clang $(FLAGS) -fsanitize=fuzzer -fno-sanitize-coverage=trace-cmp -ffp-exception-behavior=maytrap -O1 -g \
		'-DCMPLX(x,y)=__builtin_complex((double) (x), (double) (y))' -o $@ fuzz.c $(CODECS) -lm

fuzz-%: $(BUILD)/fuzzer
	@mkdir -p $(BUILD)/$*/corpus $(FINDINGS)/$*
	@FUZZ_TARGET=$* $< -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -len_control=0 -timeout=90 -rss_limit_mb=1024 \
		-artifact_prefix=$(FINDINGS)/$*/ $(BUILD)/$*/corpus >$(BUILD)/$*/libfuzzer.log 2>&1 \
		|| { tail -n 60 $(BUILD)/$*/libfuzzer.log; exit 1; }
	@rmdir --ignore-fail-on-non-empty $(FINDINGS)/$*
	@awk '$$2 == "DONE" { printf "%-24s %11s inputs, %5s edges\n", "$*", substr($$1, 2), $$4 }' $(BUILD)/$*/libfuzzer.log
