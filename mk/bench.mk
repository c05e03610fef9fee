# make bench [PYTHON=interpreter] [BENCH_FLAGS=--help]. The peers are measured if PYTHON can import
# them. The baselines are compiled for this very processor.
PYTHON ?= python3
BASELINE_CFLAGS = -O3 -march=native
BENCH_WORKER = $(BUILD)/bench-worker

$(BUILD)/obj/bench/%.o: PART_CFLAGS += -Ilib -Itests -Wno-unknown-pragmas
$(BUILD)/obj/bench/scalar.o: EXACT_CFLAGS += $(BASELINE_CFLAGS) -fno-tree-vectorize
$(call objects,bench/peak.c bench/taylor.c bench/elements.c): \
    EXACT_CFLAGS += $(BASELINE_CFLAGS) -ffp-contract=fast

BENCH_OBJECTS = $(call objects,$(wildcard bench/*.c) tests/support/oscillators.c)
ifeq ($(ARCHITECTURE),x86_64)
BENCH_OBJECTS += $(BUILD)/obj/bench/avx2_peak.o
endif

$(BUILD)/obj/bench/avx2_peak.o: bench/peak.c $(CONFIG)
	@mkdir -p $(@D)
	$(COMPILE) -O3 -mavx2 -mfma -mno-avx512f -ffp-contract=fast -Drun_fma_peak=run_avx2_peak \
	    -MMD -MP -c -o $@ $<

$(BENCH_WORKER): $(BENCH_OBJECTS) $(STATIC_LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS)

.PHONY: bench bench-release
bench: all python $(BENCH_WORKER) bench-release
	$(PYTHON) -B bench/run.py --build '$(BUILD)' --reference '$(REFERENCE_DATA)' $(BENCH_FLAGS)

# Release 1.1.0, to be timed beside this one. Only a clone with its history has it.
BENCH_RELEASE = fd4196f
bench-release:
	@if test ! -d $(BUILD)/release && git cat-file -e $(BENCH_RELEASE) 2>/dev/null; then \
	    mkdir -p $(BUILD)/release && git archive $(BENCH_RELEASE) | tar -x -C $(BUILD)/release; fi
	@test ! -d $(BUILD)/release || $(MAKE) -s -C $(BUILD)/release BUILD=build CONFIG=config.mk \
	    CC='$(CC)' CFLAGS='$(CFLAGS)' WERROR= build/bench-worker >/dev/null
