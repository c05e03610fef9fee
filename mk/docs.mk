# Manual pages, and the reference in HTML. Only the latter needs Doxygen and Python.
MAN_PAGES = $(sort $(wildcard man/*.[1-9]))
installed_page = $(DESTDIR)$(mandir)/man$${page\#\#*.}/$${page\#man/}
# The other names in a page's NAME section.
page_aliases = $$(sed -n '/^\.Nd/q; s/^\.Nm \([a-z0-9_]*\).*/\1/p' $$page | sed 1d)

.PHONY: html lint-man install-man install-html uninstall-docs
html:
	@mkdir -p $(BUILD)
	{ cat docs/Doxyfile; echo 'PROJECT_NUMBER = $(VERSION)'; echo 'OUTPUT_DIRECTORY = $(BUILD)'; } | \
	    doxygen -

# In man/, where mandoc finds the pages that these refer to.
lint-man:
	cd man && mandoc -Tlint $(notdir $(MAN_PAGES))

install: install-man
install-man:
	for page in $(MAN_PAGES); do \
	    install -d "$$(dirname "$(installed_page)")" && \
	    install -m 644 $$page "$(installed_page)" || exit; \
	done
	for page in $(filter %.3,$(MAN_PAGES)); do for name in $(page_aliases); do \
	    ln -sf $${page#man/} '$(DESTDIR)$(mandir)'/man3/$$name.3 || exit; \
	done; done

install-html: html
	install -d '$(DESTDIR)$(docdir)'
	cp -R $(BUILD)/html '$(DESTDIR)$(docdir)'

uninstall: uninstall-docs
uninstall-docs:
	for page in $(MAN_PAGES); do rm -f "$(installed_page)"; done
	for page in $(filter %.3,$(MAN_PAGES)); do for name in $(page_aliases); do \
	    rm -f '$(DESTDIR)$(mandir)'/man3/$$name.3; \
	done; done
	rm -rf '$(DESTDIR)$(docdir)/html'
