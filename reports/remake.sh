#!/bin/sh
# Remakes the published reports; `make reports` runs it with crossval on the PATH.
set -eu
cd "$(dirname "$0")/.."

crossval audit --markdown reports/audit.md >/dev/null
crossval census --max-coefficient 30 --markdown reports/census.md --csv reports/census.csv
crossval coverage 5 7 11 120 --graph reports/coverage.png >/dev/null

rm -rf reports/runs/published
crossval run --instances 13000 --seed 1 --out reports/runs/published
cp reports/runs/published/report.md reports/campaign.md
