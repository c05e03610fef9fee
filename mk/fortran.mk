# The Fortran module, if configure found a compiler. Its source is installed in any case. Its object
# code goes in a static library only, because it is tied to that compiler.
fmoddir = $(libdir)/fortran/polymap
FORTRAN_LIBRARY = $(BUILD)/libpolymap-fortran.a
FORTRAN_SOURCE = $(BUILD)/fortran/polymap.f90
FORTRAN_PARTS = $(wildcard bindings/fortran/*/*.inc)
# For gfortran; with another compiler, give make its own. Threads need all locals on the stack.
MODULE_FCFLAGS = -std=f2008 -Wall -Wextra $(WERROR) -frecursive -fPIC -J$(BUILD)/fortran

# The module as one file, with its parts in place of the INCLUDE lines.
$(FORTRAN_SOURCE): bindings/fortran/polymap.f90 $(FORTRAN_PARTS)
	@mkdir -p $(@D)
	awk -F "'" '!/^ *include / { print; next } \
	    { while ((getline line <("$(<D)/" $$2)) > 0) print (line == "" ? "" : "    " line); \
	      print "" }' $< >$@

$(BUILD)/fortran/polymap.o: $(FORTRAN_SOURCE) $(CONFIG)
	$(FC) $(MODULE_FCFLAGS) $(FCFLAGS) -c -o $@ $<

$(FORTRAN_LIBRARY): $(BUILD)/fortran/polymap.o
	rm -f $@
	$(AR) $(ARCHIVE_FLAGS) $@ $^

.PHONY: install-fortran uninstall-fortran
all: $(FORTRAN_SOURCE) $(if $(FC),$(FORTRAN_LIBRARY))

install: install-fortran
install-fortran: $(FORTRAN_SOURCE) $(if $(FC),$(FORTRAN_LIBRARY))
	install -d '$(DESTDIR)$(datadir)/polymap'
	install -m 644 $(FORTRAN_SOURCE) '$(DESTDIR)$(datadir)/polymap'
ifneq ($(FC),)
	install -d '$(DESTDIR)$(fmoddir)' '$(DESTDIR)$(libdir)'
	install -m 644 $(BUILD)/fortran/polymap.mod '$(DESTDIR)$(fmoddir)'
	install -m 644 $(FORTRAN_LIBRARY) '$(DESTDIR)$(libdir)'
	$(call install_pkgconfig,polymap-fortran)
endif

uninstall: uninstall-fortran
uninstall-fortran:
	rm -f '$(DESTDIR)$(datadir)/polymap/polymap.f90' '$(DESTDIR)$(fmoddir)/polymap.mod' \
	    '$(DESTDIR)$(libdir)/libpolymap-fortran.a' \
	    '$(DESTDIR)$(libdir)/pkgconfig/polymap-fortran.pc'
