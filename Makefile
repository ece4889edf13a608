MVN ?= mvn -B -ntp
BUILD_PACKAGES := default-jdk-headless maven make gcc libc6-dev libvo-amrwbenc0 libopencore-amrwb0
TEST_PACKAGES := libfaketime tshark iproute2 multimon-ng baresip-core postgresql chromium nodejs npm
FUZZ_PACKAGES := clang libclang-rt-dev
BENCH_PACKAGES := codec2-examples gnuplot-nox
# For `make fuzz`: the time that each target gets, and a regular expression for the targets' names.
FUZZ_SECONDS ?= 20
FUZZ_TARGETS ?= .*
# For `make scenarios`: how many, the first one's seed, and the steps in each.
SCENARIOS ?= 50000
SCENARIO_FIRST ?= 0
SCENARIO_STEPS ?= 14

# Maven runs each module's tests in that module's folder, so a relative path would not hold.
ifneq ($(CROSSPATCH_VECTORS),)
override CROSSPATCH_VECTORS := $(shell realpath -m -- '$(CROSSPATCH_VECTORS)')
export CROSSPATCH_VECTORS
endif

.PHONY: build demo test test-console test-java test-c faults fuzz scenarios bench bench-vocoders bench-signalling format clean

build:
	@bin/install-packages $(BUILD_PACKAGES)
	@echo "Building Crosspatch. The first build also fetches its libraries."
	$(MVN) -q -DskipTests package

demo: build
	bin/crosspatch demo $(DEMO_FLAGS)

# From clean, because classes left by a plain build would escape the type checker.
test: clean
	@bin/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory -j2 test-console test-java test-c

test-console:
	cd server && npm ci && npm test

test-java:
	$(MVN) -T 4 -Pchecks verify

test-c:
	$(MAKE) --no-print-directory -s -C transcoding/src/test/c quick

# Goes on after a finding, and fails in the end.
fuzz:
	@bin/install-packages $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	@echo "Fuzzing each target for $(FUZZ_SECONDS) s. A finding is saved in its module's src/test/resources/fuzz."
	@status=0; \
	$(MAKE) --no-print-directory -s -k -C transcoding/src/test/c fuzz \
		FUZZ_SECONDS=$(FUZZ_SECONDS) FUZZ_TARGETS='$(FUZZ_TARGETS)' || status=1; \
	$(MVN) -q -Pfuzz test -Dtest='*FuzzTest' -Dsurefire.failIfNoSpecifiedTests=false -Dmaven.test.failure.ignore \
		-Dcrosspatch.fuzz.seconds=$(FUZZ_SECONDS) '-Dcrosspatch.fuzz.targets=$(FUZZ_TARGETS)' || status=1; \
	! grep -E -l '<(failure|error)' */target/surefire-reports/TEST-*FuzzTest.xml && exit $$status

# RUNS names some of the runs in bench/suite.
bench: build
	@bin/install-packages $(BENCH_PACKAGES)
	@bench/suite $(RUNS)

# The fault tests in their full form. Each setting is optional: make faults SEED=7 ONLY=LostMessageTest SCENARIO=override
faults:
	@bin/install-packages $(BUILD_PACKAGES)
	$(MVN) $(if $(ONLY),test '-Dtest=$(ONLY)',verify) -Dgroups=faults -Dcrosspatch.faults=all \
		$(if $(SEED),-Dcrosspatch.seed=$(SEED)) $(if $(SCENARIO),'-Dcrosspatch.scenario=$(SCENARIO)') \
		$(if $(MESSAGE),'-Dcrosspatch.message=$(MESSAGE)')

scenarios:
	@bin/install-packages $(BUILD_PACKAGES)
	$(MVN) -q -pl routes -am test -Dtest=ScenariosTest -Dsurefire.failIfNoSpecifiedTests=false \
		-Dcrosspatch.scenarios.count=$(SCENARIOS) -Dcrosspatch.scenarios.first=$(SCENARIO_FIRST) \
		-Dcrosspatch.scenarios.steps=$(SCENARIO_STEPS)

# Test classes from an earlier build lack the benchmark's generated harness.
bench-vocoders:
	@bin/install-packages $(BUILD_PACKAGES)
	rm -rf transcoding/target/test-classes transcoding/target/jmh
	$(MVN) -q -Pbench-vocoders -pl transcoding -am -DskipTests test

bench-signalling:
	@bin/install-packages $(BUILD_PACKAGES)
	rm -rf analog-tia603/target/test-classes analog-tia603/target/jmh
	$(MVN) -q -Pbench-signalling -pl analog-tia603 -am -DskipTests test

format:
	$(MVN) -q spotless:apply
	cd server && npm ci && npm run format

clean:
	rm -rf target */target
