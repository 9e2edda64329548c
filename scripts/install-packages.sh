#!/bin/sh
# Installs the Debian packages that this machine lacks: those given, or else those that the build needs.
set -eu

# CBC's pkg-config file links zlib, but its Debian package does not depend on it.
packages=${*:-cmake coinor-libcbc-dev g++ libclang-dev make pkg-config zlib1g-dev}

if ! command -v apt-get >/dev/null; then
    echo "No apt-get here. The build needs your system's equivalents of: $packages" >&2
    exit 0
fi

missing=
for package in $packages; do
    # Ubuntu and Debian 13 provide pkg-config under another name.
    [ "$package" = pkg-config ] && command -v pkg-config >/dev/null && continue
    dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done
[ -z "$missing" ] && exit 0

echo "Installing the missing system packages:$missing"
sudo=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "This needs root, and there is no sudo. As root, run: apt-get install$missing" >&2
        exit 1
    fi
    sudo=sudo
fi
$sudo apt-get update -qq
# shellcheck disable=SC2086 # One argument for each package.
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends $missing
