#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl door on a served bus: actions, inputs, power, metrics and restarts.
. selftests/tap.sh
. selftests/cli/support/served.sh

badge=E28011700000000000000001
bus=("protocol = r2000" "scan = on" "poll_ms = 200" "gate_mode = allow" "list = door.txt"
	"gate_pulse_ms = 100" "depart_ms = 1h")
inputs=("exit_input.2 = 1" "contact_input.2 = 2" "held_open_ms = 1s")

start_bus()
{
	start_sim door --protocol r2000 --address 1 --address 2 --tags 0
}

modes()
{
	rfidctl door door status | grep -o 'mode=[a-z]*' | xargs
}

# seen TEXT: soon, among the events
seen()
{
	wait_for has "$tmp/events.out" "$1"
}

echo $badge >"$tmp/door.txt"
start_bus
configure "${bus[@]}" "addresses = 1, 2" "${inputs[@]}" "power_dbm = 21" "power_dbm.2 = 22"
serve
start_monitor events --events gate --format '{source} {action}{reason} {address} {uid}' door
is "each reader has its power" \
	"$(rfidctl power door --address 1) $(rfidctl power door --address 2)" \
	"power_dbm: 21 power_dbm: 22"

run rfidctl door door open
like "a bus needs an address" "$status $err" "^1 .*--address"
run rfidctl door door open --address 3
like "and one that is a door" "$status $err" "^1 .*no door 3"
unlike "neither closes a relay" "$(<"$tmp/door.log")" closed
check "the group opens a door" in_group rfidctl door door open 50 --address 1
check "which is an event with its uid" seen "^user open 1 65534$"
is "and closes only that relay" "$(grep closed "$tmp/door.log")" "relay 1 closed address=1"

tell door "input 2 1 2"
check "the file's contact is wired" seen "^input forced-open 2"
check "with its time" seen "^input held-open 2"
tell door "input 1 1 2"
check "and so is its button" wait_for has "$tmp/door.log" "^relay 1 closed address=2"
run rfidctl door door wire --address 1 --exit-input 2 --exit-level low --json
is "wire, with --json" "$(jq -c '[.type, .address, .mode, .exit_input, .exit_level]' \
	<<<"$out")" '["door",1,"auto",2,"low"]'
run rfidctl door door wire --address 1 --contact-input 3
like "an input that the reader lacks" "$status $err" "^1 .*r2000 has no such input"

rfidctl door door lock --address 1
rfidctl door door hold --address 2
tell door "add $badge,address=1"
check "a lock refuses a listed badge" seen "^driver locked 1"
like "the group can see who is there" "$(in_group rfidctl present door)" $badge

tell door "kill 2"
check "serve logs a reader that dies" wait_for has "$tmp/serve.err" "address 2 does not answer"
is "metrics of the list and the doors" "$(in_group rfidctl stats --prometheus |
	sed -n 's/^rfid_\(list_ids\|door_[a-z_]*\){.*name="door"\(.*\)} 1$/\1\2/p
		s/^rfid_\(list_age\)_seconds.*} [0-9]\{1,3\}$/\1/p' |
	grep -v faulty | xargs)" "$(xargs <<-EOF
	list_ids list_age door_hold,address=2 door_lock,address=1 door_unlocked,address=2
	door_open,address=2 door_forced_open,address=2 door_held_open,address=2
	door_reader_silent,address=2
EOF
)"
run as_nobody rfidctl stats --prometheus
like "others get the rest" "$status $err $out" "^0 .*group rfid.*rfid_list_ids\{"
run rfidctl door door open --address 2
like "a dead reader opens no door" "$status $err" "^1 .*door 2"
tell door "reboot 2"
check "and its return is logged" wait_for has "$tmp/serve.err" "address 2 answers again"

stop "$serve_pid"
: >"$tmp/door.log"
serve
is "a restart keeps the lock and ends the hold" "$(modes)" "mode=lock mode=auto"
wait_for reads "$sysfs/statistics/arrivals" 1
unlike "a badge that waits there never gets in" "$(<"$tmp/door.log")" closed
unlike "a power that is right is not stored again" "$(<"$tmp/door.log")" "command 0076"

configure "${bus[@]}" "addresses = 2"
rfidctl config reload door 2>/dev/null
configure "${bus[@]}" "addresses = 1, 2"
rfidctl config reload door 2>/dev/null
is "a door that leaves the bus and returns is still locked" "$(modes)" "mode=lock mode=auto"

rfidctl set door addresses=2
rfidctl set door addresses=1,2
rfidctl door door auto --address 2
rfidctl config reload door 2>/dev/null
is "if set did that, a reload locks it, whatever other doors did" \
	"$(modes) $(grep locked "$RFID_STATE_DIR/door/locks")" "mode=lock mode=auto locked 1"

kill -STOP "$serve_pid"
rfidctl door door auto --address 1
rfidctl door door lock --address 2
stop "$sim_pid"
wait_for test ! -e "$sysfs"
kill -CONT "$serve_pid"
reap "$serve_pid"
check "what was done just before an unplug is kept, in version 1" \
	cmp "$RFID_STATE_DIR/door/locks" selftests/data/state/door/locks
start_bus
serve
is "and holds after the replug" "$(modes)" "mode=auto mode=lock"
stop "$serve_pid"

sed -i '$d' "$RFID_STATE_DIR/door/locks"
configure "${bus[@]}" "addresses = 1, 2" "power_dbm = 23"
tell door "mute 2"
serve
like "a damaged record locks every door" "$(modes) $(<"$tmp/serve.err")" \
	"^mode=lock mode=lock .*locks: it is damaged"
wait_for has "$tmp/serve.err" "address 2 does not answer"
tell door "unmute 2"
check "a reader that comes late gets its power" \
	wait_for has "$tmp/door.log" "^command 0076 17 changes address=2"

run rfidctl relay door pulse 10
like "relay warns that it opens every door" "$err" "every door.*rfidctl door"
run rfidctl relay door pulse 10 --address 1
is "but not with an address" "$status $err" "0 "
stop "$serve_pid"
stop "$sim_pid"

start_reader long uhfreader288 --tags 0
run rfidctl gate long --pulse 30s
like "gate warns of a pulse that is cut short" "$status $err" "^0 .*after 12.75 s"
echo m100 >"$sysfs/protocol"
run rfidctl gate long --mode allow
like "and of a relay that is not there" "$status $err" "^0 .*m100 has no relay"
done_testing
