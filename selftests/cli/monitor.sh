#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl monitor, present, scan, gate and stats, and the library's examples.
. selftests/tap.sh
. selftests/cli/support/readers.sh

epc=3039606303C74380001A0559

start_monitor follow --json --scan --events arrive,device
follow_pid=$monitor_pid
start_reader dock m200 --tag $epc,rssi=-67
check "monitor finds a reader that comes later, and scans" \
	wait_for has "$tmp/follow.out" "\"arrive\".*$epc"
stop_reader
start_reader door cr802 --tag A1B2C3D4
check "and the next one, under the same number" \
	wait_for has "$tmp/follow.out" '"arrive".*A1B2C3D4'
stop_reader
wait_for has "$tmp/follow.out" '"cr802".*"detached"'
stop "$follow_pid"
is "it tells of their coming and going" \
	"$(jq -r '.state | select(. == "attached" or . == "detached")' \
		"$tmp/follow.out" | xargs)" "attached detached attached detached"

start_reader dock m200 --tags 0
rfidctl set dock antennas=3 antennas_outside=1 antennas_inside=2 depart_ms=86400000
rfidctl gate dock --mode alarm --pulse 2s >"$tmp/gate" 2>"$tmp/gate.err"
is "gate prints what it set" "$(head -3 "$tmp/gate" | xargs)" \
	"mode: alarm relay: 1 pulse_ms: 2000"
check "and warns of an empty list" has "$tmp/gate.err" "every tag fires"
is "the gate outlives the command" \
	"$(rfidctl gate --json dock | jq -c '[.mode, .pulse_ms]')" '["alarm",2000]'
run rfidctl gate dock --relay 9
like "a relay that the reader lacks" "$status:$err" "^1:.*m200 has no relay 9"

start_monitor node --json --events all dock
node_pid=$monitor_pid
start_monitor netlink --json --events all --netlink dock
netlink_pid=$monitor_pid
start_listening example "$RFID_BUILD/examples/watch_gates"
start_time=$EPOCHSECONDS
rfidctl scan dock on
is "scan on" "$(rfidctl scan dock)" on
tell dock walk $epc,rssi=-67 in
tell dock gate out
wait_for has "$tmp/node.out" '"read".*"antenna":2'
is "present" "$(rfidctl present --fields type,name,id,first_antenna dock | xargs)" \
	"type,name,id,first_antenna present,dock,$epc,1"
check "the example watch_gates" wait_for has "$tmp/example.out" "^$dev denied $epc$"
stop "$monitor_pid"
wait_for has "$tmp/dock.log" ^walked

rfidctl stats --prometheus >"$tmp/metrics"
check "a counter for Prometheus" has "$tmp/metrics" \
	"^rfid_arrivals_total\{device=\"$dev\",name=\"dock\"\} 1$"
is "each of its lines is a comment or a sample" "$(grep -Evc \
	'^(# (HELP|TYPE) rfid_[a-z_]+ .+|rfid_[a-z_]+\{([a-z]+="[^"]*",?)+\} [0-9]+)$' \
	"$tmp/metrics")" 0
is "stats has every counter of sysfs" "$(rfidctl stats dock | cut -d: -f1 |
	grep -cxFf <(ls "$sysfs/statistics"))" "$(find "$sysfs/statistics" -type f | wc -l)"
rfidctl scan dock off
check "scan off" wait_for has "$tmp/dock.log" '^scan off'

stop_reader
reap "$node_pid"
like "a named reader that goes ends monitor" "$status:$(<"$tmp/node.err")" \
	"^1:.*detached"
reap "$netlink_pid"
is "on netlink too" "$status" 1
clockless='del(.time, .first_seen, .last_seen, .peak_time)'
is "netlink and the node give the same events" \
	"$(jq -c "$clockless" "$tmp/netlink.out")" "$(jq -c "$clockless" "$tmp/node.out")"
is "the events of a passage" "$(jq -c '
	select(.type == "gate" or .type == "depart") |
	[.type, .source // .reason, .decision // .direction]' "$tmp/node.out" | sort)" \
	'["depart","detached","in"]
["gate","driver","deny"]
["gate","reader","out"]'
is "each has host, name, wall-clock time and a number without gaps" \
	"$(jq -cs --argjson from "$start_time" --argjson to "$EPOCHSECONDS" '
	map(select(.type == "read")) | [
		(map([.host, .name]) | unique),
		(map(.time | sub("\\.[0-9]{6}Z$"; "Z") | fromdate) |
			min >= $from and max <= $to),
		map(.type_seq) == [range(1; length + 1)]]' "$tmp/node.out")" \
	"[[[\"$HOSTNAME\",\"dock\"]],true,true]"

start_reader belt m200 --tag $epc,rssi=-67
spawn "$RFID_BUILD/examples/print_tags" belt >"$tmp/tags"
example_pid=$!
check "the example print_tags" wait_for has "$tmp/tags" "^$epc at -67.0 dBm$"
run rfidctl monitor --count 1 --timeout 60
like "text has the time, the reader and the tag" "$status:$out" \
	"^0:[0-9-]{10} [0-9:]{8}\.[0-9]{3} $dev belt read $epc .*rssi_dbm=-67.0$"
run rfidctl monitor --frames --count 2 --timeout 60 --format '{type} {command}'
is "--frames" "$out" $'frame 1\nframe 1'
run unshare --uts bash -c "echo '=1+1' >/proc/sys/kernel/hostname &&
	rfidctl monitor --count 1 --timeout 60 --fields host,name"
like "no CSV cell starts a formula" "$out" "'=1\+1\"?,belt$"
kill -KILL "$example_pid"
check "the scan ends with the program that wanted it" \
	wait_for has "$tmp/belt.log" '^scan off'
stop_reader

total=5000
start_reader flood m200 --unasked --paused --numbered --rate 0 --count $total
patient
start_monitor slow --json --queue-size 4096 flood
slow_pid=$monitor_pid
start_monitor slow_netlink --json --netlink flood
kill -STOP "$slow_pid" "$monitor_pid"
tell flood resume
wait_for reads "$sysfs/statistics/tags" $total
kill -CONT "$slow_pid" "$monitor_pid"
check "netlink's loss is shown" wait_for has "$tmp/slow_netlink.out" '"lost"'
wait_for has "$tmp/slow.out" '"lost"'
is "the node's loss is counted" \
	"$(jq -s 'map(if .type == "read" then 1 else .count end) | add' "$tmp/slow.out")" \
	$total
done_testing
