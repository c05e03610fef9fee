# The Python package. pip builds it by setup.py; these targets serve work in the checkout.
PYTHON = python3
PYTHON_STAGE = $(BUILD)/python

.PHONY: python python-declarations wheel check-python

# pyAT's pass method.
PASS_METHOD = $(BUILD)/PolymapPass.so
$(BUILD)/obj/bindings/python/pass_method.o: PART_CFLAGS += -fPIC
$(PASS_METHOD): $(BUILD)/obj/bindings/python/pass_method.o $(SHARED_LIBRARY)
	$(LINK) -shared -Wl,-rpath,'$$ORIGIN' -o $@ $^

# The command, which pip's own script runs. It shares the library that lies beside it.
PYTHON_COMMAND = $(BUILD)/polymap-command
$(PYTHON_COMMAND): $(CLI_OBJECTS) $(call objects,cli/team/alone.c) $(SHARED_LIBRARY)
	$(LINK) -Wl,-rpath,'$$ORIGIN' -o $@ $^ $(LIBRARY_LIBS)

# The package around the library of this build, for PYTHONPATH=build/python.
python: $(PASS_METHOD) $(PYTHON_COMMAND)
	rm -rf $(PYTHON_STAGE)
	mkdir -p $(PYTHON_STAGE)/polymap
	cp $(wildcard $(addprefix bindings/python/polymap/*.,py h txt typed)) $^ $(BUILD)/$(SONAME) \
	    $(PYTHON_STAGE)/polymap
	cp bindings/python/polymap_command.py $(PYTHON_STAGE)

python-declarations:
	$(PYTHON) bindings/python/declare.py >bindings/python/polymap/declarations.txt

wheel:
	tools/wheel $(BUILD)/wheel

check-python: python
	PYTHONPATH='$(abspath $(PYTHON_STAGE))' $(TEST_ENVIRONMENT) $(PYTHON) -m pytest $(PYTEST_FLAGS)
