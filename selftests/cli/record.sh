#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl record, and reading its captures back.
. selftests/tap.sh
. selftests/cli/support/served.sh

capture=$tmp/line.pcap

# record OPTION...: sets $recorder
record()
{
	rm -f "$tmp/recording"
	spawn rfidctl record "$@" "$device" "$capture" 2>"$tmp/recording"
	recorder=$!
	wait_for has "$tmp/recording" "recording rfid"
}

# The AA in this id is stuffed on the wire.
start_sim door --protocol cr802 --tag 01AA0203
configure "protocol = cr802"
serve

echo "an older, longer file that anyone could read" >"$capture"
chmod 644 "$capture"
record --junk
is "a capture is private" "$(stat -c %a "$capture")" 600
tell door "raw 112233"
wait_for reads "$sysfs/statistics/skipped_bytes" 3
echo 1 >"$sysfs/scan"
wait_for has "$sysfs/statistics/tags" '^[1-9]'
echo 0 >"$sysfs/scan"
stop "$recorder"
is "a signal ends it well" "$status" 0
like "junk is kept" "$(<"$tmp/recording")" "3 bytes of junk, 0 records lost"
like "bytes are as on the wire" "$(od -An -v -tx1 "$capture" | xargs)" "01 aa 00 02 03"
run rfidctl decode --json "$capture"
like "decode finds the tag" "$out" '"type":"read".*"id":"01AA0203"'
like "and what the host sent" "$out" '"from":"host","address":0,"command":513'

record --count 3
echo 1 >"$sysfs/scan"
reap "$recorder"
like "--count ends it" "$status $(<"$tmp/recording")" "^0 .* 3 frames"

run rfidctl record --count 1 "$device" /dev/full
like "a full disk is an error" "$status $err" "^1 .*No space"

run rfidctl decode --json - < <(rfidctl record --count 20 "$device" - 2>/dev/null)
like "a capture can be piped" "$status $out" '^0 .*"protocol":"cr802"'

echo 0 >"$sysfs/scan"
run rfidctl record --timeout 0.1 "$device" "$capture"
is "--timeout ends it" "$status" 0

record
kill "$sim_pid"
reap "$recorder"
like "an unplug ends it" "$status $(<"$tmp/recording")" "^1 .*detached"
check "and leaves a whole file" rfidctl decode "$capture"

done_testing
