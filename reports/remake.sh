#!/bin/sh
# Remakes the published reports, with crossval on the PATH: all of them, or those named, as in `remake.sh engines`.
set -eu
cd "$(dirname "$0")/.."

audit() {
    crossval audit --markdown reports/audit.md >/dev/null
}

census() {
    crossval census --max-coefficient 30 --markdown reports/census.md --csv reports/census.csv
}

coverage() {
    crossval coverage 5 7 11 120 --graph reports/coverage.png >/dev/null
}

campaign() {
    rm -rf reports/runs/published
    crossval run --instances 13000 --seed 1 --out reports/runs/published
    cp reports/runs/published/report.md reports/campaign.md
    cp reports/runs/published/covered-shares.svg reports/
}

# The bounds stay below 10^12, so PuLP's files keep every digit of an equation. Failures are found, hence status 1.
engines() {
    rm -rf reports/runs/engines
    crossval run --solver pulp:PULP_CBC_CMD --solver pulp:HiGHS --solver pulp:GLPK_CMD --solver cpsat \
        --family coefficients --family totals --family coordinates --family huge \
        --max-coefficient 10000000000 --max-n 999999999999 --instances 1600 --seed 1 --jobs 1 \
        --out reports/runs/engines || [ $? = 1 ]
    cp reports/runs/engines/report.md reports/engines.md
}

[ $# -gt 0 ] || set -- audit census coverage campaign engines
for report in "$@"; do
    case $report in
    audit | census | coverage | campaign | engines) "$report" ;;
    *)
        echo "there is no report named $report" >&2
        exit 2
        ;;
    esac
done
