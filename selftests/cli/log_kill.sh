#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The recorder is killed again and again while the gate decides.
. selftests/tap.sh
. selftests/cli/support/readers.sh
. selftests/cli/support/log.sh

kills=5 each=200
[ -z "${RFID_SOAK-}" ] || kills=100 each=1000
total=$((kills * each))
RANDOM=1

start_reader flood m200 --numbered --quiet
patient
rfidctl set flood depart_ms=100
rfidctl gate flood --mode allow --relay 0 &>/dev/null

for ((round = 1; round <= kills; round++)); do
	start_recorder flood
	tell flood report $each
	# Not a wait: this picks the moment, from before a batch to after it.
	sleep "0.$((RANDOM % 4))$((RANDOM % 10))"
	kill -KILL "$recorder_pid"
	wait "$recorder_pid" 2>/dev/null
	wait_for reads "$sysfs/statistics/denied" $((round * each))
done
is "the gate has decided on every tag" "$(<"$sysfs/statistics/denied")" $total
check "the killed recorders got something done" logged '"gate"' --until now

start_recorder flood
stop_reader
wait_for sql_is "SELECT count(*) FROM attachments WHERE ended_us" 1
stop "$recorder_pid"

# Each decision has the number after the last, or after a loss of just that size.
read -r decisions lost wrong < <(show --csv | awk -F, '
	$5 == "lost" { lost += $21; missing += $21 }
	$5 == "gate" {
		if ($6 != last + missing + 1 || seen[$7]++)
			wrong++
		last = $6; missing = 0; decisions++
	}
	END { print decisions + 0, lost + 0, wrong + 0 }')
diag "$kills kills, $total decisions: $decisions recorded, $lost on record as lost"
is "each is recorded, or its loss is" $((decisions + lost)) $total
is "none is doubled or out of place" "$wrong" 0
is "the file is sound" "$(sql 'PRAGMA integrity_check')" ok
is "and was never set aside" "$(compgen -G "$db.damaged*")" ""
done_testing
