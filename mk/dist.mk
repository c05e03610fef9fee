# Releases, and the committed files that follow from the public header.
PYTHON = python3
DIST_NAME = libpolymap-$(VERSION)
DIST_ARCHIVE = $(BUILD)/$(DIST_NAME).tar.gz
ABI_BASELINE = abi/$(SONAME).abi
ABI_NOW = $(BUILD)/$(SONAME).abi

.PHONY: dist distcheck check-abi refresh

# The last commit, with configure added. The same commit gives the same bytes.
dist:
	tools/dist $(DIST_NAME) $(DIST_ARCHIVE)

distcheck: dist
	+tools/distcheck $(DIST_ARCHIVE)

# Only what a caller can see: the structures behind the handles may change freely.
$(ABI_NOW): $(SHARED_LIBRARY)
	@readelf -S $< | grep -q debug_info || { echo 'The ABI is read from a build with -g' >&2; exit 1; }
	abidw $(HEADER_PARTS:%=--header-file %) --drop-private-types --exported-interfaces-only \
	    --no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed \
	    --type-id-style hash --out-file $@ $<

check-abi: $(ABI_NOW)
	abidiff $(ABI_BASELINE) $(ABI_NOW)

# The baseline may only grow. To break it on purpose, delete it first.
refresh:
	$(PYTHON) tools/derive
	$(MAKE) $(ABI_NOW)
	test ! -e $(ABI_BASELINE) || abidiff --no-added-syms $(ABI_BASELINE) $(ABI_NOW)
	cp $(ABI_NOW) $(ABI_BASELINE)
