# The shared and the static library, the header, and the files for pkg-config and CMake.
SOVERSION = $(firstword $(subst ., ,$(VERSION)))
ifeq ($(OBJECT_FORMAT),macho)
shared_name = libpolymap$(1).dylib
SHARED_FLAGS = -install_name '$(libdir)/$(SONAME)' -Wl,-compatibility_version,$(SOVERSION) \
               -Wl,-current_version,$(VERSION) -Wl,-exported_symbols_list,$(EXPORTS)
EXPORTS = $(BUILD)/libpolymap.exports
else
shared_name = libpolymap.so$(1)
SHARED_FLAGS = -Wl,-soname,$(SONAME) -Wl,--version-script,$(EXPORTS) -Wl,--as-needed
EXPORTS = lib/libpolymap.ver
endif
SONAME = $(call shared_name,.$(SOVERSION))
SHARED_FILE = $(call shared_name,.$(VERSION))
SHARED_LIBRARY = $(BUILD)/$(call shared_name,)
STATIC_LIBRARY = $(BUILD)/libpolymap.a
HEADER_PARTS = $(sort $(wildcard include/polymap/*.h))

LIBRARY_CFLAGS = -Ilib -fPIC $(if $(filter elf,$(OBJECT_FORMAT)),-fno-semantic-interposition) \
                 $(or $(OPENMP_CFLAGS),-Wno-unknown-pragmas) $(LAPACK_CFLAGS) $(JANSSON_CFLAGS)
LIBRARY_LIBS = $(LAPACK_LIBS) $(JANSSON_LIBS) $(OPENMP_CFLAGS) -lm $(LIBS)
STATIC_LIBS = $(LAPACK_LIBS) $(LAPACK_RUNTIME_LIBS) $(JANSSON_LIBS) $(OPENMP_CFLAGS) -lm $(LIBS)
LIBRARY_OBJECTS = $(call objects,$(sort $(wildcard lib/*/*.c)))
-include lib/kernel/kernels.mk

$(BUILD)/obj/lib/%.o: PART_CFLAGS += $(LIBRARY_CFLAGS)

all: $(SHARED_LIBRARY) $(STATIC_LIBRARY)

$(BUILD)/libpolymap.exports: lib/libpolymap.ver
	@mkdir -p $(@D)
	sed -n 's/^ *\(polymap_[a-z0-9_]*\);/_\1/p' $< >$@

$(BUILD)/$(SHARED_FILE): $(LIBRARY_OBJECTS) $(EXPORTS)
	$(LINK) -shared $(SHARED_FLAGS) -o $@ $(LIBRARY_OBJECTS) $(LIBRARY_LIBS)

$(SHARED_LIBRARY): $(BUILD)/$(SHARED_FILE)
	ln -sf $(<F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# Appended (q) and not replaced (r), because objects of different folders may share a name.
$(STATIC_LIBRARY): $(LIBRARY_OBJECTS)
	rm -f $@
	$(AR) $(ARCHIVE_FLAGS) $@ $^

# $(call install_pkgconfig,NAME). Filled in when installing, since make may be given a prefix then.
under_prefix = -e 's|@$(1)@|$(patsubst $(prefix)/%,$${prefix}/%,$($(1)))|'
install_pkgconfig = install -d '$(DESTDIR)$(libdir)/pkgconfig' && \
    sed -e 's|@prefix@|$(prefix)|' \
        $(foreach folder,libdir includedir datadir fmoddir,$(call under_prefix,$(folder))) \
        -e 's|@VERSION@|$(VERSION)|' -e 's|@PRIVATE_LIBS@|$(strip $(STATIC_LIBS))|' \
        pkgconfig/$(1).pc.in >'$(DESTDIR)$(libdir)/pkgconfig/$(1).pc' && \
    chmod 644 '$(DESTDIR)$(libdir)/pkgconfig/$(1).pc'

CMAKE_FILES = polymap-config.cmake polymap-config-version.cmake
installed_cmake = $(DESTDIR)$(libdir)/cmake/polymap

.PHONY: install-library uninstall-library
install: install-library
install-library: $(SHARED_LIBRARY) $(STATIC_LIBRARY)
	install -d '$(DESTDIR)$(libdir)' '$(DESTDIR)$(includedir)/polymap' '$(installed_cmake)'
	install -m 644 include/polymap.h '$(DESTDIR)$(includedir)'
	install -m 644 $(HEADER_PARTS) '$(DESTDIR)$(includedir)/polymap'
	install -m 644 $(STATIC_LIBRARY) $(BUILD)/$(SHARED_FILE) '$(DESTDIR)$(libdir)'
	ln -sf $(SHARED_FILE) '$(DESTDIR)$(libdir)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(libdir)/$(call shared_name,)'
	$(call install_pkgconfig,polymap)
	for file in $(CMAKE_FILES); do \
	    sed $(foreach name,libdir includedir SONAME SOVERSION VERSION,-e 's|@$(name)@|$($(name))|') \
	        cmake/$$file.in >'$(installed_cmake)'/$$file && \
	    chmod 644 '$(installed_cmake)'/$$file || exit; \
	done

uninstall: uninstall-library
uninstall-library:
	rm -f $(foreach file,include/polymap.h $(HEADER_PARTS),'$(DESTDIR)$(includedir)/$(file:include/%=%)')
	rm -f $(foreach file,libpolymap.a $(call shared_name,) $(SONAME) $(SHARED_FILE) \
	    pkgconfig/polymap.pc $(CMAKE_FILES:%=cmake/polymap/%),'$(DESTDIR)$(libdir)/$(file)')
	rmdir '$(DESTDIR)$(includedir)/polymap' '$(installed_cmake)' 2>/dev/null || true
