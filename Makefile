# Targets: all (the default), check, bench, install, uninstall, dist, distcheck, clean, distclean.
# Each part of the project has its rules in mk/. For a second build beside the first, set BUILD,
# and CONFIG too if it was configured apart.
BUILD = build
CONFIG = config.mk

.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all check install uninstall clean distclean
all:

ifneq ($(filter-out clean distclean,$(or $(MAKECMDGOALS),all)),)
include $(CONFIG)
endif

configure: configure.ac include/polymap/context.h
	autoconf --force

config.mk: config.mk.in configure
	if test -x config.status; then ./config.status --recheck && ./config.status; \
	else ./configure; fi

# The same bits on every machine need every fused multiply-add to be one that we wrote, so
# EXACT_CFLAGS comes after the user's CFLAGS.
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes $(WERROR)
EXACT_CFLAGS = -fno-fast-math -ffp-contract=off -fno-math-errno
BASE_CPPFLAGS = -D_GNU_SOURCE $(SYSTEM_CPPFLAGS) -Iinclude
COMPILE = $(CC) -std=c11 $(BASE_CPPFLAGS) $(PART_CFLAGS) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) \
          $(EXACT_CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

$(BUILD)/obj/%.o: %.c $(CONFIG)
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

include mk/library.mk
include $(filter-out mk/library.mk,$(sort $(wildcard mk/*.mk)))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

clean:
	rm -rf $(BUILD)

distclean: clean
	rm -rf config.mk config.log config.status autom4te.cache configure~
