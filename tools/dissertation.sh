#!/bin/sh
# Reruns the experiments behind tables 4.2 to 4.35 of Janovec's dissertation, and prints them as Markdown.
# docs/methods.md says what the table of cases must hold, and how long it all takes.
set -eu

if [ $# -lt 1 ]; then
	echo "usage: $0 CASES.csv [SECONDS [SEEDS [SETS]]]" >&2
	echo "SECONDS (60) limits each run, SEEDS (10) is the GGA's runs, and SETS ('1 2 ... 10') chooses the sets." >&2
	exit 2
fi
cases=$1 seconds=${2:-60} seeds=${3:-10} sets=${4:-1 2 3 4 5 6 7 8 9 10}
turnus=${TURNUS:-turnus}

# table TITLE FIRST LAST SEASONS FLAGS... runs the chosen sets from FIRST to LAST, with these flags of bench.
table() {
	title=$1 first=$2 last=$3 seasons=$4
	shift 4
	names=
	for season in $seasons; do
		for n in $sets; do
			if [ "$n" -lt "$first" ] || [ "$n" -gt "$last" ]; then
				continue
			elif [ "$n-$season" = 10-winter ]; then
				names="$names tight-ds10-winter-whole-kwh"
			else
				names="$names $(printf 'zilina-ds%02d-%s' "$n" "$season")"
			fi
		done
	done
	[ -n "$names" ] || return 0
	printf '\n## %s\n\n' "$title"
	# shellcheck disable=SC2086 # each name is one word
	"$turnus" bench "$cases" $names "$@" --as-published --threads 1 --time-limit "${seconds}s"
}

year='spring summer winter'
basic='--pop-size 100 --mut-prob 0.2 --inv-prob 0.2' # section 4.5.7; the defaults are those of table 4.30

printf '# The experiments of the dissertation, with at most %s s a run\n' "$seconds"
printf '\nTables 4.33 to 4.35 compare the best figures of each method below.\n'
table 'Tables 4.2 to 4.4: the MILP' 1 10 "$year" --methods milp --seeds 1 --
table 'Tables 4.5 to 4.8: the MILP after each reduction' 1 10 "$year" --methods milp --seeds 1 \
	--sweep reduce=5m-bcc1,5m-bcc2,15m-bcc1,15m-bcc2 -- ${TERMINALS:+--terminals "$TERMINALS"}
table 'Tables 4.9 to 4.17: six ways of pricing' 1 6 "$year" --methods colgen --seeds 1 \
	--sweep pricing=mod,yen,yenm,tyenm,tyenmd1,tyenmd2 --
table 'Tables 4.18 to 4.20: two of them on the large sets' 7 8 "$year" --methods colgen --seeds 1 \
	--sweep pricing=tyenmd1,tyenmd2 -- --d-max 5
table 'Tables 4.18 to 4.20: and on the largest' 9 10 "$year" --methods colgen --seeds 1 \
	--sweep pricing=tyenmd1,tyenmd2 -- --d-max 7
# shellcheck disable=SC2086 # $basic is several flags
{
	table 'Tables 4.21 to 4.23: the GGA' 1 10 "$year" --methods gga --seeds "$seeds" -- $basic
	table 'Tables 4.24 and 4.25: PopSize' 1 10 winter --methods gga --seeds "$seeds" \
		--sweep pop-size=25,50,100,150,200 -- $basic
	table 'Tables 4.26 and 4.27: MutProb' 1 10 winter --methods gga --seeds "$seeds" \
		--sweep mut-prob=0,0.2,0.4,0.6,0.8,1 -- $basic
	table 'Tables 4.28 and 4.29: InvProb' 1 10 winter --methods gga --seeds "$seeds" \
		--sweep inv-prob=0,0.2,0.4,0.6,0.8,1 -- $basic
	table 'Table 4.31: the basic settings, twice as often' 1 10 winter --methods gga --seeds $((2 * seeds)) -- $basic
}
table 'Tables 4.30 and 4.32: the tuned settings' 1 10 winter --methods gga --seeds $((2 * seeds)) --
