# Sourced by run, run-tests and .ci/run, with $root set to the checkout.
# $PYGF_VENV places the virtual environment, and $PYTHON chooses its Python.
venv=${PYGF_VENV:-$root/.venv}

# prepare [EXTRA]: install the checkout, unless this was done for the same folder and pyproject.toml.
prepare() {
    stamp=$venv/pygf-installed${1:+-$1}
    state="$root $(cksum <"$root/pyproject.toml")"
    if [ -x "$venv/bin/python" ] && [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$state" ]; then
        return
    fi
    echo "Installing pygf${1:+[$1]} into $venv" >&2
    if [ ! -x "$venv/bin/python" ] || [ ! -x "$venv/bin/pip" ]; then
        python=${PYTHON:-python3}
        if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
            echo "pygf needs Python 3.10 or later: name one in \$PYTHON." >&2
            exit 1
        fi
        rm -f "$venv"/pygf-installed*
        "$python" -m venv "$venv" >&2 || exit 1
    fi
    (cd "$root" && "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
        --editable ".${1:+[$1]}") </dev/null >&2 || exit 1
    # pip leaves this out for a checkout, and with $PYTHONDONTWRITEBYTECODE every start would pay for it.
    "$venv/bin/python" -m compileall -qq "$root/pygf" || true
    echo "$state" >"$stamp"
}
