# The programs behind docs/trust.md that stand apart from the unit tests. `make fuzz-NAME` searches
# one parser for FUZZ_SECONDS, and needs clang; `make check` replays the stored inputs without it.
FUZZERS = pmap maps text npy checkpoint
FUZZ_SECONDS = 600
FUZZ_CC = clang
REPLAYS = $(FUZZERS:%=$(BUILD)/trust/replay_%)
TRUST_PROGRAMS = $(addprefix $(BUILD)/trust/,long_run store_specimens allocations threads) $(REPLAYS)
SPECIMENS = $(call objects,$(addprefix tests/support/,specimens.c cell_ring.c electron_ring.c \
    oscillators.c))

$(BUILD)/trust/long_run: $(call objects,tools/long_run.c)
$(BUILD)/trust/store_specimens: $(call objects,tests/trust/store_specimens.c) $(SPECIMENS)
$(BUILD)/trust/allocations $(BUILD)/trust/threads: $(BUILD)/trust/%: \
    $(call objects,tests/trust/%.c tests/support/scenarios.c) $(SPECIMENS)
$(BUILD)/trust/allocations: TRUST_LIBS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free
$(BUILD)/trust/threads: TRUST_LIBS = -pthread
$(BUILD)/obj/tests/fuzz/%.o: PART_CFLAGS += -Icli
$(REPLAYS): $(BUILD)/trust/replay_%: \
    $(call objects,$(addprefix tests/fuzz/,%.c replay.c support.c) cli/run/checkpoint_file.c)

$(TRUST_PROGRAMS): $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(STATIC_LIBRARY) $(LIBRARY_LIBS) $(TRUST_LIBS)

$(BUILD)/trust/network_folder.so: tests/trust/network_folder.c $(CONFIG)
	@mkdir -p $(@D)
	$(CC) -std=c11 $(BASE_CPPFLAGS) $(WARNINGS) -shared -fPIC -o $@ $<

check-programs: $(TRUST_PROGRAMS) $(BUILD)/trust/network_folder.so

# The kernels are slow to compile instrumented, so the plain library supplies them.
KERNEL_SOURCES := $(shell grep -l kernel/body.h lib/kernel/*.c)
FUZZED = $(filter-out $(KERNEL_SOURCES),$(wildcard lib/*/*.c)) \
         cli/run/checkpoint_file.c tests/fuzz/support.c
FUZZ_FLAGS = -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
fuzz_objects = $(patsubst %.c,$(BUILD)/obj/fuzzed/%.o,$(1))

$(BUILD)/obj/fuzzed/%.o: %.c $(CONFIG)
	@mkdir -p $(@D)
	$(FUZZ_CC) -std=c11 $(BASE_CPPFLAGS) -Ilib -Icli -Itests $(LAPACK_CFLAGS) $(JANSSON_CFLAGS) \
	    $(FUZZ_FLAGS) $(FUZZ_PART_FLAGS) $(EXACT_CFLAGS) -MMD -MP -c -o $@ $<

# Loops over bytes and terms would spend the time on tracing comparisons that guide nothing.
$(call fuzz_objects,lib/base/checksum.c $(wildcard lib/map/*.c)): \
    FUZZ_PART_FLAGS = -fno-sanitize-coverage=trace-cmp

# The mathematics is checked by the sanitizers, but does not guide the search.
$(call fuzz_objects,$(wildcard $(patsubst %,lib/%/*.c,series taylor lie generator))): \
    FUZZ_PART_FLAGS = -fno-sanitize=fuzzer

$(FUZZERS:%=$(BUILD)/fuzz/%): $(BUILD)/fuzz/%: \
    $(call fuzz_objects,tests/fuzz/%.c $(FUZZED)) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(FUZZ_CC) $(FUZZ_FLAGS) -o $@ $^ $(LIBRARY_LIBS:-fopenmp=-lgomp)

.PHONY: $(FUZZERS:%=fuzz-%)
$(FUZZERS:%=fuzz-%): fuzz-%: $(BUILD)/fuzz/%
	mkdir -p $<.corpus
	ASAN_OPTIONS=quarantine_size_mb=8 \
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=16384 -timeout=60 -rss_limit_mb=1024 \
	    -print_final_stats=1 -artifact_prefix=$<- $<.corpus tests/fuzz/inputs/$* \
	    $(if $(filter pmap,$*),tests/files/compatibility)
