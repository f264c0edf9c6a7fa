#!/bin/sh
# Serves an empty folder with an installed program, and plans the demo through the API: try-serve.sh PROGRAM
set -eu

work=$(mktemp -d)
mkdir "$work/empty"
cd "$work/empty"
"$1" serve --addr 127.0.0.1:0 >"$work/log" 2>&1 &
server=$!
trap 'kill $server; wait $server; rm -rf "$work"' EXIT

until address=$(grep -so 'http://.*/' "$work/log"); do
	kill -0 $server
	sleep 0.2
done
get() {
	path=$1
	shift
	curl -fsS --noproxy '*' "$@" "$address$path"
}
post() { get "api/$1" -H 'Content-Type: application/json' -d "$2" >/dev/null; }

get "" | grep workbench.js >/dev/null
get workbench.js | grep 'class GanttChart' >/dev/null
post scenarios '{"demo": true}'
post jobs '{"scenario": "scenario", "command": "plan", "flags": {"time-limit": ["3s"]}}'
while get api/jobs/1 | grep -Eq '"state":"(queued|running)"'; do sleep 0.5; done
get api/scenarios/scenario/plan | grep '"faulty_blocks":0' >/dev/null
echo "$1 serves"
