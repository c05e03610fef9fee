# The command, and with Open MPI its twin. Both hold the library, so that they run in place, unless
# COMMAND_LIBRARY names the shared one.
COMMAND_LIBRARY ?= $(STATIC_LIBRARY)
CLI_OBJECTS = $(call objects,$(sort $(filter-out cli/team/%,$(wildcard cli/*.c cli/*/*.c))))
COMMANDS = $(BUILD)/polymap $(if $(MPI_LIBS),$(BUILD)/polymap-mpi)
completiondir = $(datadir)/bash-completion/completions

$(BUILD)/obj/cli/%.o: PART_CFLAGS += -Icli $(JANSSON_CFLAGS)
$(BUILD)/obj/cli/team/mpi.o: PART_CFLAGS += $(patsubst -I%,-isystem %,$(MPI_CFLAGS))

all: $(COMMANDS)

$(BUILD)/polymap: $(CLI_OBJECTS) $(call objects,cli/team/alone.c) $(COMMAND_LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS)

$(BUILD)/polymap-mpi: $(CLI_OBJECTS) $(call objects,cli/team/mpi.c) $(COMMAND_LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARY_LIBS) $(MPI_LIBS)

.PHONY: install-command uninstall-command command-manual
install: install-command
install-command: $(COMMANDS)
	install -d '$(DESTDIR)$(bindir)' '$(DESTDIR)$(completiondir)'
	install -m 755 $(COMMANDS) '$(DESTDIR)$(bindir)'
	install -m 644 cli/completion.bash '$(DESTDIR)$(completiondir)/polymap'

uninstall: uninstall-command
uninstall-command:
	rm -f '$(DESTDIR)$(bindir)/polymap' '$(DESTDIR)$(bindir)/polymap-mpi' \
	    '$(DESTDIR)$(completiondir)/polymap'

refresh: command-manual
command-manual: $(BUILD)/polymap
	tools/command_manual.sh $< >man/polymap.1
