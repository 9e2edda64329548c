#!/bin/sh
# Lets target/python import the checkout's package, with the module that Cargo has built into the given folder.
#
# maturin would compile every crate again, since it asks for other features than the workspace's build.
set -eu
cd "$(dirname "$0")/.."

package=$(target/python/bin/python -c 'import site; print(site.getsitepackages()[0])')/corner_cuts
rm -rf "$package"
mkdir "$package"
ln -s "$PWD"/python/corner_cuts/*.py* "$PWD"/python/corner_cuts/py.typed "$package"
ln -s "$1/libcorner_cuts_native.so" "$package/_native.abi3.so"
