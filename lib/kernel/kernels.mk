# Only these objects get the flags of an instruction set, so the library runs on any processor.
ifeq ($(ARCHITECTURE),x86_64)
$(BUILD)/obj/lib/kernel/avx2.o $(BUILD)/obj/lib/kernel/avx_one.o: PART_CFLAGS += -mavx2 -mfma
$(BUILD)/obj/lib/kernel/avx512.o: PART_CFLAGS += -mavx512f -mfma
endif

# Packing one particle's coordinates into vectors only lengthens its chain of dependent operations.
$(BUILD)/obj/lib/kernel/%_one.o: PART_CFLAGS += -fno-tree-slp-vectorize
