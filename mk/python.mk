# The Python package. pip builds it by setup.py; these targets serve work in the checkout.
PYTHON = python3
PYTHON_STAGE = $(BUILD)/python

.PHONY: python python-declarations wheel check-python

# pyAT's pass method. The package has loaded the library by the time that pyAT loads this.
PASS_METHOD = $(BUILD)/PolymapPass.so
$(BUILD)/obj/bindings/python/pass_method.o: PART_CFLAGS += -fPIC
$(PASS_METHOD): $(BUILD)/obj/bindings/python/pass_method.o $(SHARED_LIBRARY)
	$(LINK) -shared -o $@ $^

# The package around the library of this build, for PYTHONPATH=build/python.
python: $(SHARED_LIBRARY) $(PASS_METHOD)
	rm -rf $(PYTHON_STAGE)
	mkdir -p $(PYTHON_STAGE)/polymap
	cp $(wildcard $(addprefix bindings/python/polymap/*.,py h txt typed)) $^ $(PYTHON_STAGE)/polymap

python-declarations:
	$(PYTHON) bindings/python/declare.py >bindings/python/polymap/declarations.txt

wheel:
	$(PYTHON) -m pip wheel --no-deps --wheel-dir $(BUILD)/wheel .

check-python: python
	PYTHONPATH='$(abspath $(PYTHON_STAGE))' $(TEST_ENVIRONMENT) $(PYTHON) -m pytest $(PYTEST_FLAGS)
