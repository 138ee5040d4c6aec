BIN := .venv/bin

.PHONY: run test lint reports bench faults clean always

run: .venv/.run
	$(BIN)/crossval run $(ARGS)

test: .venv/.dev
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

reports: .venv/.dev
	PATH="$(CURDIR)/$(BIN):$$PATH" sh reports/remake.sh

bench: .venv/.run
	$(BIN)/python -m benchmarks $(ARGS)

faults: .venv/.run
	$(BIN)/python -m benchmarks.faults
	$(BIN)/python -m benchmarks.detection

clean:
	rm -rf .venv build dist

# Checked each time. The file is new only if the environment was made anew, and then all is installed again.
.venv/pyvenv.cfg: always
	@PYTHON="$(PYTHON)" sh scripts/venv.sh

.venv/.run: pyproject.toml .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.run
