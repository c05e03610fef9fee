# make bench [PYTHON=interpreter] [BENCH_FLAGS='--sections speed --repeats 3']. The peers are
# measured if PYTHON can import them. The baselines are compiled for this very processor.
PYTHON ?= python3
BASELINE_CFLAGS = -O3 -march=native
BENCH_WORKER = $(BUILD)/bench-worker

$(BUILD)/obj/bench/%.o: PART_CFLAGS += -Ilib -Wno-unknown-pragmas
$(BUILD)/obj/bench/scalar.o: EXACT_CFLAGS += $(BASELINE_CFLAGS) -fno-tree-vectorize
$(call objects,bench/peak.c bench/taylor.c bench/elements.c): \
    EXACT_CFLAGS += $(BASELINE_CFLAGS) -ffp-contract=fast

$(BENCH_WORKER): $(call objects,$(wildcard bench/*.c)) $(STATIC_LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS)

.PHONY: bench
bench: all $(BENCH_WORKER)
	$(PYTHON) -B bench/run.py --build '$(BUILD)' --reference '$(REFERENCE_DATA)' $(BENCH_FLAGS)

# After make bench, with the reference data: the picture in docs/choosing.md.
.PHONY: bench-picture
bench-picture:
	gnuplot -c bench/choosing.gp '$(BUILD)/choosing.txt' docs/images/choosing.png
