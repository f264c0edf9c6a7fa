#!/bin/sh
# Prints the man page, made from the program's own help: manpage.sh PROGRAM VERSION
set -eu

program=$1

# verbatim shows the help as it is laid out, with nothing in it taken for troff.
verbatim() {
	help=$("$program" help "$@")
	echo .nf
	printf '%s\n' "$help" | sed -e 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
	echo .fi
}

cat <<END
.TH TURNUS 1 "" "turnus $2" "User Commands"
.SH NAME
turnus \\- plan an electric bus fleet from a GTFS feed
.SH SYNOPSIS
.B turnus
.I command
.RI [ scenario.toml ]
.RI [ flags ]
.SH DESCRIPTION
END
verbatim
echo .SH COMMANDS
for command in $("$program" __complete "" 2>/dev/null | cut -s -f 1); do
	[ "$command" != help ] || continue
	echo ".SS turnus $command"
	verbatim "$command"
done
cat <<END
.SH "SEE ALSO"
The manual is in
.IR /usr/share/doc/turnus/docs ,
or in the folder
.I docs
of the archive.
END
