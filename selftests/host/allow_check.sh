#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl allow check, on the sample lists that every release must read.
. selftests/tap.sh

lists=selftests/data/lists
ids=$'3039606303C74380001A0559\nE28011700000000000000001\n120057A8B3'

for file in plain.txt sheet.csv windows-1252.csv utf-16.tsv; do
	run rfidctl allow check "$lists/$file"
	is "$file" "$status $out" "0 $ids"
done
like "the column that was used is named" "$err" 'found 3 ids from column "UID"'

run rfidctl allow check - <"$lists/rules.txt"
is "rules keep their place" "$out" "$(<"$lists/rules.txt")"

run rfidctl allow check --id-format decimal "$lists/decimal.csv"
is "decimal.csv" "$out" $'0057A8B3\nE3086CED'
run rfidctl allow check "$lists/facility.csv" --id-format facility
is "facility.csv" "$out" $'57A8B3\n086CED'

# Later releases warn about these, and must still give the ids that 1.0.0 gave.
while read -r file wanted; do
	options=()
	[[ ! $file =~ \.(decimal|facility)\. ]] || options=(--id-format "${BASH_REMATCH[1]}")
	run rfidctl allow check "${options[@]}" "$lists/1.0.0/$file"
	is "1.0.0/$file" "$status ${out//$'\n'/ }" "0 $wanted"
done <"$lists/1.0.0/ids"

run rfidctl allow check "$lists/decimal.csv"
is "a refused list prints no id" "$status $out" "1 "
like "its file and line are named" "$err" "decimal.csv: line 2: .*--id-format"

run rfidctl allow check /dev/null
like "an empty input is refused" "$status $err" "^1 .*empty"
run rfidctl allow check --allow-empty /dev/null
is "unless it is asked for" "$status" 0

run rfidctl allow check "$lists"
like "a read error is no empty list" "$status $err" "^1 .*Is a directory"

run rfidctl allow check - < <(yes AABBCCDD)
like "an endless list is refused" "$status $err" "^1 .*limit of 1000000"
run rfidctl allow check - < <(yes A | tr -d '\n')
like "an endless line is refused" "$status $err" "^1 .*line 1: .*longer"

run rfidctl allow check --id-format gs1 "$lists/plain.txt"
is "a format that cannot be loaded is wrong usage" "$status" 2

done_testing
