#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "auto" in rfidctl decode, on the simulator's bytes.
. selftests/tap.sh
. selftests/cli/support/readers.sh

has_three_tags()
{
	(($(rfidctl decode --protocol "$1" "$tmp/wire" 2>&1 | grep -c ^read) == 3))
}

for protocol in $(sim_protocols); do
	start_sim sim --protocol "$protocol" --unasked --numbered --count 3 --rate 0
	spawn cat "$tmp/sim.tty" >"$tmp/wire" 2>/dev/null
	cat_pid=$!
	wait_for has_three_tags "$protocol"
	stop "$sim_pid"
	reap "$cat_pid"

	tail -c +4 "$tmp/wire" >"$tmp/late"
	run rfidctl decode --json "$tmp/late"
	if [[ $protocol = em18 || $protocol = *-nocheck ]]; then
		like "$protocol is not picked" "$out:$err" "^:.*33 of 33 bytes made no frame"
		continue
	fi
	if [[ $protocol = *-alt ]]; then
		like "$protocol is not picked" "$out:$err" "^:.*no protocol was recognised"
		continue
	fi
	is "$protocol from mid-frame on, as if it were named" "$out" \
		"$(rfidctl decode --protocol "$protocol" --json "$tmp/late" 2>/dev/null)"
	is "$protocol: with both whole reports" "$(grep -c '"type":"read"' <<<"$out")" 2
done

run rfidctl decode --format '{type} {id}' - < <(printf '\0023C00CE754CCB\003')
is "one swipe of a card is enough" "${out#*$'\n'}" "read 3C00CE754C"

LC_ALL=C awk 'BEGIN {
	srand(1)
	for (i = 0; i < 16 * 1024 * 1024; i++)
		printf "%c", int(rand() * 256)
}' >"$tmp/noise"
run rfidctl decode "$tmp/noise"
like "16 MiB of noise decide nothing" "$status:$out:$err" \
	"^0::.* 16777216 of 16777216 bytes made no frame.*no protocol was recognised"
done_testing
