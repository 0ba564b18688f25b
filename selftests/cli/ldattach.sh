#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The main job: stock ldattach on a UART, frames on the node, tags on netlink.
. selftests/tap.sh
. selftests/cli/support/readers.sh
. selftests/host/support/output.sh

sysfs=/sys/class/rfid/rfid0
far_end=/dev/ttyS2

# --debug keeps it in the foreground, where it can be ended.
start_ldattach()
{
	spawn ldattach --debug -s 115200 29 /dev/ttyS1 2>"$tmp/ldattach.err"
	ldattach_pid=$!
	wait_for test -e /dev/rfid0 || bail_out "ldattach" "$tmp/ldattach.err"
	patient
}

stop_ldattach()
{
	stop "$ldattach_pid"
	wait_for test ! -e $sysfs
}

# play_vectors FILE: the monitors end when the reader is detached
play_vectors()
{
	local protocol wire frames_pid

	protocol=$(basename "$1" .jsonl)
	if ! rfidctl decode --protocol "$protocol" /dev/null 2>/dev/null; then
		skip "$protocol vectors" "there is no such protocol"
		return
	fi
	wire=$(vector_wire "$1" reader)
	start_ldattach
	echo "$protocol" >$sysfs/protocol
	start_monitor frames --json --frames rfid0
	frames_pid=$monitor_pid
	start_monitor tags --json --netlink rfid0
	bytes "$wire" >$far_end
	wait_for has_lines "$tmp/frames.out" "$(wc -l <<<"$wire")"
	stop_ldattach
	reap "$frames_pid"
	reap "$monitor_pid"
	is "$protocol: the vectors' frames and tags" \
		"$(vector_mismatches "$1" reader "$tmp"/{frames,tags}.out)" ""
}

# play_damaged PROTOCOL ID_FORMAT: auto has to find the protocol too
play_damaged()
{
	start_ldattach
	start_monitor tags --netlink --format '{id}' rfid0
	start_sim "$1" --protocol "$1" --tty $far_end --baud 115200 --unasked \
		--numbered --count 1000 --rate 0 --fault junk,cut,split,glue
	wait_for has_lines "$tmp/tags.out" 1000
	like "$1: auto finds it, among junk" \
		"$(<$sysfs/protocol) $(<$sysfs/statistics/skipped_bytes)" "^$1 [1-9]"
	stop "$sim_pid"
	stop_ldattach
	reap "$monitor_pid"
	# shellcheck disable=SC2059 # the format is the argument
	check "$1: exactly the 1,000 tags, in order" \
		diff <(printf "$2\n" {1..1000}) "$tmp/tags.out"
}

stty -F $far_end 115200 raw -echo clocal
if [ -n "${RFID_VECTORS-}" ]; then
	for file in "$RFID_VECTORS"/*.jsonl; do
		play_vectors "$file"
	done
else
	skip "the vectors" "RFID_VECTORS is not set"
fi

for protocol in cl7206 m200 a0c0; do
	play_damaged $protocol E2801170%016X
done
for protocol in cr802 rrhfoem04; do
	play_damaged $protocol A0%06X
done
done_testing
