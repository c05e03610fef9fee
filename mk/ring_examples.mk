# The examples of docs/rings.md. `make ring-pictures` redraws their pictures in docs/images.
RING_EXAMPLES = $(addprefix $(BUILD)/examples/,paper_ring paper_ring_accuracy long_term)

$(BUILD)/examples/paper_ring: $(call objects,$(addprefix examples/paper_ring/,track.c ring.c))
$(BUILD)/examples/paper_ring_accuracy: \
    $(call objects,$(addprefix examples/paper_ring/,accuracy.c ring.c))
$(BUILD)/examples/long_term: $(call objects,examples/long_term/long_term.c)

$(RING_EXAMPLES): $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(STATIC_LIBRARY) $(LIBRARY_LIBS)

.PHONY: ring-examples ring-pictures
check-programs: ring-examples
ring-examples: $(RING_EXAMPLES)

ring-pictures: ring-examples
	$(BUILD)/examples/paper_ring >$(BUILD)/paper_ring.txt
	gnuplot -c examples/paper_ring/plot.gp $(BUILD)/paper_ring.txt docs/images/paper_ring.png
	$(BUILD)/examples/long_term examples/rings/lhc.map >$(BUILD)/long_term.txt
	gnuplot -c examples/long_term/plot.gp $(BUILD)/long_term.txt docs/images/long_term.png
