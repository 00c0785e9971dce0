# Needs only Python 3.11 or later. Choose another with: make PYTHON=python3.12 test
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif

.PHONY: sample test quick script checked-script fuzz format picture rules-page python-page

sample: .venv/product
	$(BIN)/booklet build samples/trawler/vessel.toml -o out/trawler

# The package is compiled first, or under PYTHONDONTWRITEBYTECODE each subprocess would do it again.
test: .venv/tools script
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m compileall -q booklet
	$(BIN)/pytest -n auto --maxprocesses 4

# Under 30 s, for use while working: the hydrostatics, the rules, the full check, the sheet's
# formulas, the vessel file and the plain commands. It builds no papers. So it leaves out the
# documents, the phone page, `verify` and `compare`, the audits of the promise, the printed methods,
# most tests of the limits, hazards and damage, the trials and studies, the readers of hulls, the
# types, the layers and what earlier releases pin. Run `make test` before a commit.
QUICK := tests/geometry tests/rules tests/loading tests/surface tests/worksheet tests/conditions \
	tests/reasons tests/limiting/test_search.py tests/cli/test_commands.py \
	$(patsubst %,tests/statics/test_%.py,equilibrium flooding flotation freeboards liquids reference) \
	$(patsubst %,tests/inputs/test_%.py,marks operation sounding_tables subdivision vessel_file)

quick: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/pytest -q -n auto --maxprocesses 4 $(QUICK)

# The phone page's script: its types, lint and layout. This needs Node.js, and nothing else does.
script:
	@$(if $(shell npm --version),$(MAKE) -s checked-script,echo "No Node.js: the script was not checked.")

checked-script: node_modules/installed
	npm run --silent check

node_modules/installed: package.json
	npm install --silent --no-audit --no-fund
	echo installed > $@

# About eight minutes, on Linux. For one reader, or other inputs: make fuzz FUZZ="meshes --seed 1"
fuzz: .venv/tools
	nice $(BIN)/python -m fuzz $(FUZZ)

format: .venv/tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

# The manual's pictures. Needs pdftoppm and Chromium.
picture: .venv/tools
	$(BIN)/booklet build samples/pot-boat/vessel.toml -o out/pot-boat
	$(BIN)/python docs/pictures.py out/pot-boat

rules-page: .venv/product
	$(BIN)/python -m booklet.documents.rule_list

python-page: .venv/product
	$(BIN)/python -m booklet.api.reference

.venv/product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	echo installed > $@

.venv/tools: .venv/product
	$(BIN)/python -m pip install --quiet --editable ".[dev,cad]"
	echo installed > $@
