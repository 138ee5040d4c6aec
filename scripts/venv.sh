#!/bin/sh
# See that .venv is usable, or else make it. PYTHON, if set, is the interpreter to use.
set -eu

# The classifiers in pyproject.toml name the versions that work. OR-Tools has no wheel for a newer one.
VERSIONS=
while IFS=':"' read -r _ topic _ _ _ version _; do
    case "$topic$version" in
    "Programming Language  3."*) VERSIONS="${VERSIONS:+$VERSIONS,}$version" ;;
    esac
done <pyproject.toml
SUPPORTED="import sys; '%d.%d' % sys.version_info[:2] in '$VERSIONS'.replace(',', '').split() or sys.exit(1)"

quietly() {
    "$@" >/dev/null 2>&1 </dev/null
}

can_make_one() {
    quietly "$@" -c "$SUPPORTED; import ensurepip, venv"
}

make_with() {
    echo "Making .venv with $*"
    exec "$@" -m venv --clear .venv
}

refuse() {
    echo "crossval needs one of Python$VERSIONS with its venv module (python3-venv on Debian), $1" >&2
    exit 1
}

if quietly .venv/bin/python -c "$SUPPORTED; import pip"; then
    if [ -z "${PYTHON:-}" ] || [ "$($PYTHON -VV 2>&1)" = "$(.venv/bin/python -VV)" ]; then
        exit 0
    fi
fi

if [ -n "${PYTHON:-}" ]; then
    can_make_one $PYTHON || refuse "and PYTHON=$PYTHON is not that"
    make_with $PYTHON
fi

if can_make_one python3; then
    make_with python3
fi

# The oldest that will do is the likeliest to have wheels. pyenv keeps the versions that are not chosen off the PATH.
IFS=:
set --
for folder in $PATH; do
    set -- "$@" "$folder"/python3.[1-9][0-9] "$folder/python3"
done
unset IFS
for python in "$@" "${PYENV_ROOT:-${HOME:-}/.pyenv}"/versions/3.*/bin/python3; do
    if can_make_one "$python"; then
        make_with "$python"
    fi
done
refuse "and found none: install one, or name it with PYTHON=..."
