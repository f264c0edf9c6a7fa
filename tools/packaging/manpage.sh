#!/bin/sh
# Prints the man page, made from the program's own help: manpage.sh PROGRAM VERSION
set -eu

program=$1

# own_help is a command's help, less the groups of flags that plan's help has too.
own_help() {
	"$program" help "$1" | PLAN=$("$program" help plan) awk -v RS= -v ORS='\n\n' '
		/--/ && index(ENVIRON["PLAN"], $0) { shared = 1; next }
		{ print }
		END { if (shared) print "Further flags are listed under turnus plan." }'
}

# verbatim shows text as it is laid out, with nothing in it taken for troff.
verbatim() {
	echo .nf
	sed -e 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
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
"$program" help | verbatim
echo .SH COMMANDS
echo ".SS turnus plan"
"$program" help plan | verbatim
for command in $("$program" __complete "" 2>/dev/null | cut -s -f 1); do
	case $command in help | plan) continue ;; esac
	echo ".SS turnus $command"
	own_help "$command" | verbatim
done
cat <<END
.SH ENVIRONMENT
.TP
.B TURNUS_TOKEN
The secret that requests to
.B turnus serve
need.
.SH "SEE ALSO"
The manual is in
.IR /usr/share/doc/turnus/docs ,
or in the folder
.I docs
of the archive.
END
