# Only these objects get the flags of an instruction set, so the library runs on any processor.
ifeq ($(ARCHITECTURE),x86_64)
$(BUILD)/obj/lib/kernel/avx2.o $(BUILD)/obj/lib/kernel/avx_one.o: PART_CFLAGS += -mavx2 -mfma
$(BUILD)/obj/lib/kernel/avx512.o: PART_CFLAGS += -mavx512f -mfma
endif

# Packing one particle's coordinates into vectors only lengthens its chain of dependent operations.
$(BUILD)/obj/lib/kernel/%_one.o: PART_CFLAGS += -fno-tree-slp-vectorize

# Following variables through the unrolled kernels is much of their compile time. Lines are kept.
KERNEL_OBJECTS = $(call objects,$(patsubst %,lib/kernel/%.c,avx2 avx512 avx_one neon portable portable_one))
$(KERNEL_OBJECTS) $(BUILD)/obj/bench/scalar.o: EXACT_CFLAGS += $(if $(filter -g,$(CFLAGS)),-g1)
