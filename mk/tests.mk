# tests/unit/NAME.c defines NAME_suite(), and all are linked into one program. tests/scripts/*.sh
# test what is built. Tests of real rings look in the folder REFERENCE_DATA, and skip without it.
SUITES = $(sort $(basename $(notdir $(wildcard tests/unit/*.c))))
UNIT_TESTS = $(BUILD)/unit-tests
UNIT_OBJECTS = $(call objects,$(wildcard tests/unit/*.c tests/support/*.c))
TEST_CFLAGS = -Ilib -Itests -I$(BUILD)/generated $(shell $(PKG_CONFIG) --cflags check)
TEST_ENVIRONMENT = BUILD='$(BUILD)' POLYMAP_REFERENCE_DATA='$(REFERENCE_DATA)' CC='$(CC)' FC='$(FC)'

$(BUILD)/obj/tests/%.o: PART_CFLAGS += $(TEST_CFLAGS)
$(UNIT_OBJECTS): | $(BUILD)/generated/suites.h

$(BUILD)/generated/suites.h: tests/unit
	@mkdir -p $(@D)
	@echo '#define ALL_SUITES(X) $(foreach suite,$(SUITES),X($(suite)))' >$@.new
	@cmp -s $@.new $@ || cp $@.new $@

$(UNIT_TESTS): $(UNIT_OBJECTS) $(STATIC_LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS) $(shell $(PKG_CONFIG) --libs check)

.PHONY: check-programs check-unit
check-programs: all $(UNIT_TESTS)

check: check-programs
	$(TEST_ENVIRONMENT) tests/run

# One suite: make check-unit CK_RUN_SUITE=series. RUN names an emulator or valgrind.
check-unit: $(UNIT_TESTS)
	$(TEST_ENVIRONMENT) $(RUN) $(UNIT_TESTS)
