#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl doctor finds each mistake, and none where there is none.
. selftests/tap.sh
. selftests/cli/support/readers.sh

parameters=/sys/module/n_rfid/parameters

# finds NAME CHECK REGEX COMMAND...: that is the one problem, with advice
finds()
{
	run "${@:4}" --json
	like "$1" "$status:$(jq -r 'select(.ok | not) |
		"\(.check): \(.text) -> \(.advice)"' <<<"$out" | tr '\n' '|')" \
		"^1:$2: [^|]*$3[^|]*\|$"
}

start_reader dock m200 --unasked
wait_for has "$sysfs/statistics/tags" '^[1-9]'
run rfidctl doctor
like "a healthy reader" "$status:$out" "^0:.*ok +$dev: [0-9]+ good m200 frames"
finds "no access" access "may not use /dev/$dev.*group rfid" \
	as_nobody rfidctl doctor
chmod 666 "/dev/$dev"
finds "too much access" access "every user" rfidctl doctor dock
chmod 600 "/dev/$dev"

exec {held}<"$tmp/dock.tty"
spawn sleep infinity
holder_pid=$!
exec {held}<&-
finds "a second program on the port" holder "sleep \(pid $holder_pid\)" \
	rfidctl doctor "$tmp/dock.tty"
stop "$attach_pid"
finds "and on a port that is not attached" holder "sleep" \
	rfidctl doctor "$tmp/dock.tty"
stop "$holder_pid"
stop "$sim_pid"

# Paused, or "auto" could take a frame in the moment before a0c0 is named.
start_sim wrong --protocol m200 --unasked --paused
attach wrong --protocol a0c0 "$tmp/wrong.tty"
tell wrong resume
wait_for has "$sysfs/statistics/skipped_bytes" '^[0-9]{3}'
finds "a wrong protocol" line "but no frame.*good m200 frames.*protocol=m200" \
	rfidctl doctor
run rfidctl monitor --count 1 --timeout 0.1
like "monitor says so too" "$status:$err" "^1:.*but no frame.*timed out"
stop_reader

start_reader noisy m200 --unasked --count 1 --paused
tell noisy resume
wait_for reads "$sysfs/statistics/frames" 1
tell noisy "raw $(printf '%0200d' 0)"
wait_for reads "$sysfs/statistics/skipped_bytes" 100
finds "some junk points to the cable" line "check cable" rfidctl doctor
tell noisy "raw $(printf '%0400d' 0)"
wait_for reads "$sysfs/statistics/skipped_bytes" 300
finds "hardly anything else, to the settings" line "rfidctl probe" rfidctl doctor
stop_reader

start_reader deaf cr802
tell deaf mute
wait_for has "$tmp/deaf.log" '^ok mute'
start_monitor deaf_monitor --scan deaf
check "monitor notes a silent reader" \
	wait_for has "$tmp/deaf_monitor.err" "does not answer"
finds "a reader that is deaf" line "nothing was received.*power" rfidctl doctor
stop "$monitor_pid"
stop_reader
finds "a port that is not there" attached "no such.*brltty" \
	rfidctl doctor /dev/ttyUSB9

usb=$(ftdi plug)
echo 16 >"/sys/class/tty/${usb#/dev/}/device/latency_timer"
echo 0 >$parameters/low_latency
spawn ldattach --debug 29 "$usb" 2>/dev/null
ldattach_pid=$!
wait_for test -e /dev/rfid0
echo 1 >$parameters/low_latency
finds "a slow adapter" latency "16 ms.*low_latency" rfidctl doctor
ftdi unplug
finds "ldattach on an unplugged port" unplugged "ldattach" rfidctl doctor
stop "$ldattach_pid"

rmmod n_rfid
finds "no module" module "modprobe" rfidctl doctor
for command in list monitor "attach /dev/ttyS1" "send rfid0 1"; do
	# shellcheck disable=SC2086 # a command with its arguments
	run rfidctl $command
	like "$command without the module" "$status:$err" "^1:.*modprobe n_rfid"
done

insmod "$RFID_MODULE" ldisc=28 protocol=cr802
attach other /dev/ttyS1
is "attach follows the module's parameters" "$(<"$sysfs/protocol")" cr802
like "and so does doctor" "$(rfidctl doctor)" "it is line discipline 28"
stop "$attach_pid"
rmmod n_rfid
check "the module is back" insmod "$RFID_MODULE"
done_testing
