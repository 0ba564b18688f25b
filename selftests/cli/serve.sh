#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl serve: start, reload, and the end of the port.
. selftests/tap.sh
. selftests/cli/support/served.sh

first=E28011700000000000000001
second=E28011700000000000000002
all=(scan echo gap_ms frame_timeout_ms poll_ms silence_ms antennas addresses air
	depart_ms min_reads rssi_floor max_tags antennas_outside antennas_inside
	gate_mode gate_relay gate_pulse_ms list_ids)

# reload: waits until the server has dealt with it
reloads=0
reload()
{
	kill -HUP "$serve_pid"
	wait_for has_many "$tmp/serve.err" reloaded $((++reloads))
}

start_sim door --protocol m200 --tags 0
configure "protocol = m200"
spawn socat -u "UNIX-RECV:$tmp/notify" - >"$tmp/notified"
wait_for test -S "$tmp/notify"
NOTIFY_SOCKET=$tmp/notify serve
check "systemd is told" wait_for has "$tmp/notified" READY=1
defaults=$(settings "${all[@]}")
is "the reader has its name and protocol" "$(settings name protocol)" "door m200"
unlike "nothing is sent unasked" "$(<"$tmp/door.log")" command

configure "protocol = m200" "$(grep -Ev '^(port|protocol|baud|list) ' \
	selftests/data/config/full.conf)" "list = $PWD/selftests/data/lists/decimal.csv"
reload
is "every key reaches the driver" "$(settings "${all[@]}")" \
	"1 1 40 500 100 5000 0xb 1 16 iso15693 2500 2 -70 1000 0x1 0xa alarm 2 3000 2"
configure "protocol = m200"
reload
is "removed keys return to the driver's defaults" "$(settings "${all[@]}")" "$defaults"

configure "protocol = m200" "gap_ms = 10000" "frame_timeout_ms = 60000" \
	"poll_ms = 60000" "silence_ms = 600000" "depart_ms = 86400000" "air = both" \
	"min_reads = 1000000" "rssi_floor = -200" "max_tags = 1048576" \
	"antennas = 32" "addresses = $(seq -s , 32)" "gate_pulse_ms = 60000"
reload
unlike "the driver takes each key's limit" "$(<"$tmp/serve.err")" "not reloaded"

configure "protocol = m200"
rfidctl allow load "$device" - <<<"$first" 2>/dev/null
reload
is "a list loaded by hand stays" "$(settings list_ids)" 1

gate=("protocol = m200" "scan = on" "gate_mode = allow" "list = door.txt")
echo "$second" >"$tmp/door.txt"
configure "${gate[@]}"
reload
tell door "add $first"
check "the new list keeps a tag out" wait_for reads "$sysfs/statistics/denied" 1
tell door "remove $first"
tell door "add $second"
check "and lets its own in" wait_for has "$tmp/door.log" "^relay 1 closed"

configure "${gate[@]}" "depart_ms = 5" "typo = 1"
reload
is "a bad file changes nothing" "$(settings depart_ms gate_mode)" "1000 allow"
like "its line is logged" "$(<"$tmp/serve.err")" 'door.conf: line 7: unknown key "typo"'
configure "${gate[@]}" "depart_ms = 5"
: >"$tmp/door.txt"
reload
is "nor does an empty list" "$(settings depart_ms list_ids)" "1000 1"

printf '%s\n' "$first" "$second" >"$tmp/door.txt"
configure "${gate[@]}" "baud = 9600"
reload
is "a new speed does not hold the list back" "$(settings list_ids)" 2
like "but is said to need a restart" "$(<"$tmp/serve.err")" "only on a restart"

kill "$sim_pid"
reap "$serve_pid"
is "the end of the port ends the server" "$status" 0
check "the device is gone" test ! -e "$sysfs"

run rfidctl serve door
like "a missing port is an error" "$status $err" "^1 .*$tmp/door.tty"

start_sim door --protocol m200 --tag "$first" --unasked
configure "protocol = m200" "scan = on" "gate_mode = alarm" "list = door.txt"
serve
tell door "remove $first"
tell door "add $second"
wait_for reads "$sysfs/statistics/arrivals" 2
is "no alarm for a listed tag at the start" "$(settings statistics/pulses)" 0
stop "$serve_pid"
is "SIGTERM ends the server" "$status" 0
stop "$sim_pid"

start_sim door --protocol rrhfoem04 --tags 0
configure "protocol = rrhfoem04" "gate_mode = allow"
serve
is "an untimed relay is released once" "$(grep -c '^command.*changes' "$tmp/door.log")" 1
unlike "and not closed" "$(<"$tmp/door.log")" closed

done_testing
