# The programs behind docs/trust.md that stand apart from the unit tests.
TRUST_PROGRAMS = $(addprefix $(BUILD)/trust/,long_run store_specimens)
SPECIMENS = $(call objects,tests/support/specimens.c)

$(BUILD)/trust/long_run: $(call objects,tools/long_run.c)
$(BUILD)/trust/store_specimens: $(call objects,tests/trust/store_specimens.c) $(SPECIMENS)

$(TRUST_PROGRAMS): $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(STATIC_LIBRARY) $(LIBRARY_LIBS)

check-programs: $(TRUST_PROGRAMS)
