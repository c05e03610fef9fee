# The Python package. pip builds it by setup.py; these targets serve work in the checkout.
PYTHON = python3
PYTHON_STAGE = $(BUILD)/python

.PHONY: python python-declarations wheel check-python

# The package around the library of this build, for PYTHONPATH=build/python.
python: $(SHARED_LIBRARY)
	rm -rf $(PYTHON_STAGE)
	mkdir -p $(PYTHON_STAGE)/polymap
	cp $(wildcard $(addprefix bindings/python/polymap/*.,py txt typed)) $(SHARED_LIBRARY) \
	    $(PYTHON_STAGE)/polymap

python-declarations:
	$(PYTHON) bindings/python/declare.py >bindings/python/polymap/declarations.txt

wheel:
	$(PYTHON) -m pip wheel --no-deps --wheel-dir $(BUILD)/wheel .

check-python: python
	PYTHONPATH='$(abspath $(PYTHON_STAGE))' $(TEST_ENVIRONMENT) $(PYTHON) -m pytest $(PYTEST_FLAGS)
