#!/bin/sh
# Unpacks the archive and the .deb of dist/ in an empty folder, and tries what a user would.
# Does likewise with a plain go install from a copy of the clone, which is then deleted.
set -eu

clone=$(pwd)
dist=$clone/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# try PROGRAM LICENCES MAN-PAGE. The MILP needs HiGHS, so it shows that the solver is inside.
try() {
	"$1" demo --out demo --time-limit 5s >log 2>&1 && test -s demo/report.html &&
		"$1" demo --out milp --routes 1 --method milp >>log 2>&1 &&
		grep -q HiGHS "$2" && gzip -cdf "$3" | grep -q '^.SS turnus serve' || {
		cat log >&2
		echo "$1 failed" >&2
		exit 1
	}
	rm -r demo milp
	sh "$clone/tools/packaging/try-serve.sh" "$work/$1"
}

mkdir archive
tar -xzf "$dist"/*.tar.gz -C archive --strip-components 1
try archive/turnus archive/THIRD-PARTY-LICENSES.txt archive/turnus.1
for deb in "$dist"/*.deb; do
	[ -f "$deb" ] || continue
	dpkg -x "$deb" deb
	try deb/usr/bin/turnus deb/usr/share/doc/turnus/copyright deb/usr/share/man/man1/turnus.1.gz
done

mkdir copy
(cd "$clone" && git ls-files -z | xargs -0 tar -cf -) | tar -xf - -C copy
(cd copy && GOBIN=$work/installed go install ./cmd/turnus)
rm -rf copy
sh "$clone/tools/packaging/try-serve.sh" "$work/installed/turnus"
