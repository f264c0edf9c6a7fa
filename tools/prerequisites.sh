#!/bin/sh
# Makes sure of the programs that a build, or the tests, need: prerequisites.sh build|test
# As root on Debian it installs what is missing. Elsewhere it says what to install.
set -eu

missing=
need() { # need DEBIAN-PACKAGE PROGRAM...: any one of the programs will do
	package=$1
	shift
	for program; do
		if command -v "$program" >/dev/null 2>&1; then return; fi
	done
	missing="$missing $package"
}

if ! command -v go >/dev/null 2>&1; then
	echo "turnus needs Go 1.26 or later: https://go.dev/dl/" >&2
	exit 1
fi

case $1 in
build)
	need build-essential "${CC:-cc}" gcc clang # SQLite is written in C
	need npm npm                               # HiGHS is an npm package
	;;
test) # other people's programs, which check what turnus writes
	need chromium chromium chromium-browser google-chrome
	need gdal-bin ogrinfo
	need coinor-cbc cbc
	need curl curl
	;;
esac
[ -n "$missing" ] || exit 0

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null 2>&1; then
	echo "Installing$missing"
	apt-get update -qq
	# shellcheck disable=SC2086 # one word for each package
	DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
	exit
fi
echo "Missing:$missing. On Debian or Ubuntu: sudo apt-get install$missing" >&2
if [ "$1" = test ] && [ "${CI:-}" != true ]; then
	echo "The tests that need them will be skipped." >&2
	exit 0
fi
exit 1
