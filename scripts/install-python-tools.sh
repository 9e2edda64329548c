#!/bin/sh
# Makes target/python, a virtual environment with the packages in python/requirements.txt.
set -eu
cd "$(dirname "$0")/.."

tools=target/python
cmp -s python/requirements.txt $tools/requirements.txt && $tools/bin/python -c '' && exit 0

python=${PYTHON:-python3}
"$python" -c 'import ensurepip' 2>/dev/null || scripts/install-packages.sh python3-venv
"$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' || {
    echo "The Python package needs Python 3.11 or later. Name such an interpreter in PYTHON." >&2
    exit 1
}
"$python" -m venv --clear $tools
$tools/bin/python -m pip install --quiet --no-compile --requirement python/requirements.txt
cp python/requirements.txt $tools/
