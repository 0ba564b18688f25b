#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl attach, and the commands that describe and set up a reader.
. selftests/tap.sh
. selftests/cli/support/readers.sh

port=/dev/ttyS1

run rfidctl list --json
is "no reader, no line" "$status:$out" 0:

stty -F $port sane 4800 parenb cstopb crtscts
before=$(stty -F $port -g)
attach port --protocol cr802 --name door --echo $port
like "the port is raw 8N1 at the protocol's speed" "$(stty -F $port -a | xargs)" \
	"speed 19200 baud.* -parenb .* cs8 .* -cstopb cread clocal -crtscts .* -icanon"
is "list --json" \
	"$(rfidctl list --json | jq -c '[.device, .name, .tty, .protocol, .baud]')" \
	"[\"$dev\",\"door\",\"ttyS1\",\"cr802\",19200]"
like "list" "$(rfidctl list)" "$dev +ttyS1 +cr802 +19200 +listening +door"

ln -s "/dev/$dev" "$tmp/link"
for name in "$dev" door "/dev/$dev" "$tmp/link"; do
	is "DEV can be ${name#"$tmp"/}" "$(rfidctl get "$name" echo)" 1
done
run rfidctl stats rfid99
like "an unknown reader" "$status:$err" "^1:.*rfid99: no such reader"
run rfidctl monitor $port
like "the port instead of the reader" "$status:$err" "^1:.*not a reader's device"

run rfidctl set door depart_ms=250 addresses=1,2 addresses=
is "set, and get --json" \
	"$status:$(rfidctl get --json door | jq -c '[.depart_ms, .addresses]')" \
	'0:["250",""]'
run rfidctl set door depart_ms=soon
like "a refused value" "$status:$err" "^1:.*'soon' is not a valid value"
run rfidctl set door echo=Yes depart_ms=2.5s gate_mode=OFF
is "set takes the spellings of a reader's file" \
	"$status:$(rfidctl get --json door 2>/dev/null | jq -c '[.echo, .depart_ms]')" \
	'0:["1","2500"]'
run rfidctl set door echo=off antennas=3
like "a number alone is a mask, and set says so" "$(<"$sysfs/antennas"):$out:$err" \
	"^0x3::.*antennas 1 and 2.*for antenna 3, write 'antennas=3,'"
run rfidctl set door antennas=3, antennas_outside=1-2,4 antennas_inside=0
like "a list counts antennas" "$status:$err" \
	"^0:.*0x4: antenna 3.*0xb: antennas 1, 2 and 4.*0x0: no antenna$"
run rfidctl get door antennas
like "get prints the mask, and says which they are" "$out:$err" "^0x4:.*antenna 3$"
run rfidctl set door antennas_outside=none antennas=1,33
like "a list out of range" "$status:$(<"$sysfs/antennas"):$err" "^1:0x4:.*from 1 to 32"
run rfidctl set door tty=x
like "a read-only setting" "$status:$err" "^1:.*read-only"
run rfidctl get door ../../../../etc/passwd
like "a setting is no path" "$status:$out:$err" "^1::.*no setting"

run rfidctl attach $port
like "attaching twice" "$status:$err" "^1:.*already attached"
run rfidctl attach --name door /dev/ttyS2
like "one name twice" "$status:$err" "^1:.*already has the name door"
is "neither disturbs the first" "$(<"$sysfs/protocol")" cr802

run as_nobody rfidctl stats --json door
is "counters need no privilege" "$(jq -c '[.name, .bytes]' <<<"$out")" '["door",0]'
run as_nobody rfidctl monitor door
like "a node without access" "$status:$err" "^1:.*join the group rfid"
run as_nobody rfidctl monitor --netlink
like "netlink without privilege" "$status:$err" "^1:.*public_events"
run as_nobody rfidctl present door
like "the tags present without privilege" "$status:$err" "^1:.*public_events"
run as_nobody rfidctl monitor
like "no node with access" "$status:$err" "^1:.*join the group rfid"
run unshare --net rfidctl list
like "another network namespace" "$status:$err" "^1:.*network namespace"

stop "$attach_pid"
is "a signal is a clean end" "$status" 0
check "which removes the device" test ! -e "$sysfs"
is "and restores the port" "$(stty -F $port -g)" "$before"

run rfidctl attach --name 'no good' $port
like "a bad name" "$status:$err" "^1:.*not a valid value for name"
run rfidctl attach --baud 4000000 $port
like "a speed beyond the port" "$status:$err" "^1:.*cannot run at 4000000 baud"
is "both leave the port as it was" "$(stty -F $port -g):$(rfidctl list --json)" \
	"$before:"
run rfidctl attach /dev/null
like "not a port" "$status:$err" "^1:.*not a serial port"
run rfidctl attach /dev/ttyUSB9
like "no port" "$status:$err" "^1:.*plugged in"
stty -F $port sane -parenb -cstopb -crtscts

start_sim quiet --protocol r2000
attach quiet --protocol probe --scan "$tmp/quiet.tty"
is "--protocol probe" "$(<"$sysfs/protocol")" r2000
run rfidctl monitor --count 1 --timeout 60 --format '{id}' "$dev"
is "--scan" "$out" E28011700000000000000001
stop "$sim_pid"
reap "$attach_pid"
like "a hang-up ends attach" "$status:$(<"$tmp/quiet.err")" "^1:.*hung up"

usb=$(ftdi plug)
attach usb --protocol m200 "$usb"
start_monitor unplug "$dev"
ftdi unplug
reap "$attach_pid"
like "an unplug ends attach" "$status:$(<"$tmp/usb.err")" "^1:.*unplugged"
reap "$monitor_pid"
like "and monitor" "$status:$(<"$tmp/unplug.err")" "^1:.*unplugged"
is "the adapter returns under its name" "$(ftdi plug)" "$usb"
ftdi unplug
done_testing
