#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What rfidctl serve makes of a last good list. It gets no further than the port.
. selftests/tap.sh

export RFID_CONFIG_DIR=$tmp RFID_STATE_DIR=$tmp/state RFID_RUNTIME_DIR=$tmp/run TZ=UTC
sample=selftests/data/state/door/list
kept=$RFID_STATE_DIR/door/list
mkdir -p "${kept%/*}"

# serve [MODE [LIST]]: the sample names a list that is not there
serve()
{
	printf '%s\n' "port = $tmp/no-port" "gate_mode = ${1:-allow}" \
		"list = ${2:-/nonexistent/door.csv}" >"$tmp/door.conf"
	run rfidctl serve door
}

# refused NAME REGEX
refused()
{
	like "$1" "$status $err" "^78 .*no last good list.*$2"
}

serve
refused "without one, a bad list is a mistake" "No such file"

cp $sample "$kept"
serve
like "version 1 is read, with the options that it had" "$status $err" \
	"^1 .*USING THE LAST GOOD LIST, of 2026-12-22 08:00:00"
serve alarm
refused "not for another mode" "it was for gate_mode = allow"
serve allow /nonexistent/other.csv
refused "nor for another list" "it was for list = /nonexistent/door.csv"

for cut in 0 30 70 -1 -12; do
	head -c $cut $sample >"$kept"
	serve
	refused "cut at $cut" damaged
done
for edit in '1s/1$/2/' 's/^list_column/port/' 's/^list_column/list_colour/' '/^list=/d' \
	'/Bob/a0001234567,Eve'; do
	sed "$edit" $sample >"$kept"
	serve
	refused "after $edit" damaged
done

printf '%s\n' 04A32B1C 5D00E17F >"$tmp/door.csv"
serve allow "$tmp/door.csv"
rfidctl allow remove door 04A32B1C 2>/dev/null
is "allow remove reaches the copy while serve is down" "$(sed '1,/^$/d' "$kept")" 5D00E17F
echo oops >>"$tmp/door.csv"
serve allow "$tmp/door.csv"
like "which is then good to fall back on" "$status $err" "^1 .*USING THE LAST GOOD LIST"
done_testing
