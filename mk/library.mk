# The shared and the static library, the header and the pkg-config file.
SOVERSION = $(firstword $(subst ., ,$(VERSION)))
SONAME = libpolymap.so.$(SOVERSION)
SHARED_LIBRARY = $(BUILD)/libpolymap.so
STATIC_LIBRARY = $(BUILD)/libpolymap.a
HEADER_PARTS = $(sort $(wildcard include/polymap/*.h))

LIBRARY_CFLAGS = -Ilib -fPIC -fno-semantic-interposition $(or $(OPENMP_CFLAGS),-Wno-unknown-pragmas) \
                 $(LAPACK_CFLAGS) $(JANSSON_CFLAGS)
LIBRARY_LIBS = $(LAPACK_LIBS) $(JANSSON_LIBS) $(OPENMP_CFLAGS) -lm $(LIBS)
STATIC_LIBS = $(LAPACK_LIBS) $(LAPACK_RUNTIME_LIBS) $(JANSSON_LIBS) $(OPENMP_CFLAGS) -lm $(LIBS)
LIBRARY_OBJECTS = $(call objects,$(sort $(wildcard lib/*/*.c)))
-include lib/kernel/kernels.mk

$(BUILD)/obj/lib/%.o: PART_CFLAGS += $(LIBRARY_CFLAGS)

all: $(SHARED_LIBRARY) $(STATIC_LIBRARY)

$(SHARED_LIBRARY).$(VERSION): $(LIBRARY_OBJECTS) lib/libpolymap.ver
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script,lib/libpolymap.ver \
	    -o $@ $(LIBRARY_OBJECTS) -Wl,--as-needed $(LIBRARY_LIBS)

$(SHARED_LIBRARY): $(SHARED_LIBRARY).$(VERSION)
	ln -sf $(<F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# Appended (q) and not replaced (r), because objects of different folders may share a name.
$(STATIC_LIBRARY): $(LIBRARY_OBJECTS)
	rm -f $@
	$(AR) qcsD $@ $^

# $(call install_pkgconfig,NAME). Filled in when installing, since make may be given a prefix then.
under_prefix = -e 's|@$(1)@|$(patsubst $(prefix)/%,$${prefix}/%,$($(1)))|'
install_pkgconfig = install -d '$(DESTDIR)$(libdir)/pkgconfig' && \
    sed -e 's|@prefix@|$(prefix)|' \
        $(foreach folder,libdir includedir datadir fmoddir,$(call under_prefix,$(folder))) \
        -e 's|@VERSION@|$(VERSION)|' -e 's|@PRIVATE_LIBS@|$(strip $(STATIC_LIBS))|' \
        pkgconfig/$(1).pc.in >'$(DESTDIR)$(libdir)/pkgconfig/$(1).pc' && \
    chmod 644 '$(DESTDIR)$(libdir)/pkgconfig/$(1).pc'

.PHONY: install-library uninstall-library
install: install-library
install-library: $(SHARED_LIBRARY) $(STATIC_LIBRARY)
	install -d '$(DESTDIR)$(libdir)' '$(DESTDIR)$(includedir)/polymap'
	install -m 644 include/polymap.h '$(DESTDIR)$(includedir)'
	install -m 644 $(HEADER_PARTS) '$(DESTDIR)$(includedir)/polymap'
	install -m 644 $(STATIC_LIBRARY) $(SHARED_LIBRARY).$(VERSION) '$(DESTDIR)$(libdir)'
	ln -sf libpolymap.so.$(VERSION) '$(DESTDIR)$(libdir)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(libdir)/libpolymap.so'
	$(call install_pkgconfig,polymap)

uninstall: uninstall-library
uninstall-library:
	rm -f $(foreach file,include/polymap.h $(HEADER_PARTS),'$(DESTDIR)$(includedir)/$(file:include/%=%)')
	rm -f $(foreach file,libpolymap.a libpolymap.so $(SONAME) libpolymap.so.$(VERSION) \
	    pkgconfig/polymap.pc,'$(DESTDIR)$(libdir)/$(file)')
	rmdir '$(DESTDIR)$(includedir)/polymap' 2>/dev/null || true
