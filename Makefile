MVN ?= mvn -B -ntp
BUILD_PACKAGES := default-jdk-headless maven make gcc libc6-dev libvo-amrwbenc0 libopencore-amrwb0
TEST_PACKAGES := tshark iproute2 multimon-ng baresip-core postgresql chromium nodejs npm

# Maven runs each module's tests in that module's folder, so a relative path would not hold.
ifneq ($(CROSSPATCH_VECTORS),)
override CROSSPATCH_VECTORS := $(shell realpath -m -- '$(CROSSPATCH_VECTORS)')
export CROSSPATCH_VECTORS
endif

.PHONY: build demo test test-console test-java bench-vocoders bench-signalling format clean

build:
	@bin/install-packages $(BUILD_PACKAGES)
	@echo "Building Crosspatch. The first build also fetches its libraries."
	$(MVN) -q -DskipTests package

demo: build
	bin/crosspatch demo $(DEMO_FLAGS)

# From clean, because classes left by a plain build would escape the type checker.
test: clean
	@bin/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory -j2 test-console test-java

test-console:
	cd server && npm ci && npm test

test-java:
	$(MVN) -T 4 -Pchecks verify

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
