# The unit tests with the AVX-512 kernel made of AVX2 by SIMDe, for .ci/steps/avx512. These two
# objects come before the library, and so replace its own.
# Optimised, the kernel would take minutes to compile.
SIMDE_OBJECTS = $(BUILD)/obj/simde/avx512.o $(BUILD)/obj/simde/select.o

$(BUILD)/obj/simde/avx512.o: PART_CFLAGS += -mavx2 -mfma -Wno-psabi \
    -DSIMDE_ENABLE_NATIVE_ALIASES -include simde/x86/avx512.h
$(BUILD)/obj/simde/select.o: PART_CFLAGS += '-D__builtin_cpu_supports(feature)=1'

$(SIMDE_OBJECTS): $(BUILD)/obj/simde/%.o: lib/kernel/%.c $(CONFIG)
	@mkdir -p $(@D)
	$(COMPILE) $(LIBRARY_CFLAGS) -O0 -g0 -MMD -MP -c -o $@ $<

$(BUILD)/unit-tests-simde: $(SIMDE_OBJECTS) $(UNIT_OBJECTS) $(STATIC_LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS) $(shell $(PKG_CONFIG) --libs check)
