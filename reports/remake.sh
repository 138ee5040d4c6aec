#!/bin/sh
# Remakes the published reports; `make reports` runs it with crossval on the PATH.
set -eu
cd "$(dirname "$0")/.."

crossval audit --markdown reports/audit.md >/dev/null
crossval census --max-coefficient 30 --markdown reports/census.md --csv reports/census.csv
crossval coverage 5 7 11 120 --graph reports/coverage.png >/dev/null

rm -rf reports/runs/published reports/runs/engines
crossval run --instances 13000 --seed 1 --out reports/runs/published
cp reports/runs/published/report.md reports/campaign.md

# The bounds stay below 10^12, so PuLP passes every number exactly. Engines are found wrong, hence status 1.
crossval run --solver pulp:PULP_CBC_CMD --solver pulp:HiGHS --solver pulp:GLPK_CMD --solver cpsat \
    --family coefficients --family totals --family coordinates --family huge \
    --max-coefficient 10000000000 --max-n 999999999999 --instances 1600 --seed 1 --out reports/runs/engines || [ $? = 1 ]
cp reports/runs/engines/report.md reports/engines.md
