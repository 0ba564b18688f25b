#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# In a guest that has booted systemd and udev, with only the installed files:
# dock.conf was there at boot, and door.conf comes later. The arguments name
# further steps.
. selftests/tap.sh
. selftests/cli/support/readers.sh
. selftests/install/support/first_door.sh

tag=E28011700000000000000001
by_id=/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_RFID0001-if00-port0

# unit NAME PROPERTY
unit()
{
	systemctl show --value --property "$2" "rfid@$1.service"
}

# in_state NAME STATE
in_state()
{
	[ "$(unit "$1" ActiveState)" = "$2" ]
}

# attached NAME: and the link leads to the device of that name
attached()
{
	local node

	in_state "$1" active && node=$(readlink -e "/dev/rfid/$1") &&
		reads "/sys/class/rfid/${node##*/}/name" "$1"
}

# attribute NAME FILE
attribute()
{
	cat "/sys/class/rfid/$(basename "$(readlink "/dev/rfid/$1")")/$2"
}

# restarted NAME PID: attached by another process than PID
restarted()
{
	attached "$1" && [ "$(unit "$1" MainPID)" != "$2" ]
}

# expect NAME COMMAND...: soon true, or else the journal is shown
expect()
{
	check "$1" wait_for "${@:2}" && return
	diag "$(journalctl --no-pager -n 20 -u 'rfid*' -u systemd-udevd)"
	return 1
}

# next_tag ARGUMENT...
next_tag()
{
	rfidctl monitor --format '{id}' --count 1 --timeout 60 "$@" 2>/dev/null
}

at_boot()
{
	expect "a configured UART is attached at boot" attached dock ||
		done_testing
	like "the module is the one that DKMS built" \
		"$(modinfo -n n_rfid)" /updates/dkms/
	is "the node belongs to the group rfid" \
		"$(stat -Lc '%a %G' /dev/rfid/dock)" "660 rfid"
	start_sim dock --protocol m200 --tty /dev/ttyS2 --tag $tag --quiet
	is "a member of the group reads a tag" "$(setpriv --reuid 65534 \
		--regid rfid --clear-groups rfidctl monitor --format '{id}' \
		--count 1 --timeout 60 /dev/rfid/dock 2>/dev/null)" $tag
	like "the installed Python package reads one too" "$(/usr/bin/python3 -Ic \
		'import rfidtty as r; print(r.Reader("dock").events(r.Read).read(60))' 2>&1)" \
		"^Read.* id='$tag'"
	run as_nobody rfidctl monitor --count 1 --timeout 60 /dev/rfid/dock
	is "others may not" "$status $out" "1 "

	pid=$(unit dock MainPID)
	kill -KILL "$pid"
	expect "a killed service comes back" restarted dock "$pid"
	systemctl stop rfid@dock
	expect "stopping the service takes the link away" test ! -L /dev/rfid/dock
	stop "$sim_pid"
}

# in_log REGEX: as a member of the group sees it
in_log()
{
	[[ $(setpriv --reuid 65534 --regid 65534 --groups rfid rfidctl log show 2>&1) =~ $1 ]]
}

logging()
{
	systemctl start rfid@dock
	rfidctl door dock lock >/dev/null
	expect "the log runs from boot, and a member of the group reads it" \
		in_log 'dock gate .*action=lock'
	run as_nobody rfidctl log show
	is "others may not read the log" "$status $out" "1 "
	rfidctl door dock auto >/dev/null
	systemctl stop rfid@dock rfid-log
	check "the recorder outlasts a reader that is stopped with it" \
		in_log 'action=auto.*state=detached'
}

forwarding()
{
	is "the forwarder is enabled" "$(systemctl is-enabled rfid-mqtt)" enabled
	printf 'listener 11883 127.0.0.1\nallow_anonymous true\nlog_type all\n' >"$tmp/broker.cfg"
	spawn mosquitto -c "$tmp/broker.cfg" 2>"$tmp/broker"
	pid=$!
	wait_for has "$tmp/broker" running
	spawn mosquitto_sub -h 127.0.0.1 -p 11883 -t 'rfid/+/dock/events' >"$tmp/events"
	wait_for has "$tmp/broker" SUBACK
	printf 'host = 127.0.0.1\nport = 11883\ntls = off\n' |
		install -m 640 -g rfid /dev/stdin /etc/rfid-mqtt.conf
	systemctl start rfid-mqtt
	expect "the forwarder's service sends the log" has "$tmp/events" '"action":"lock"'
	expect "and keeps its cursor" has /var/lib/rfid-mqtt/cursor ' [0-9A-F]+-[0-9]+$'
	like "with it, the recorder takes arrivals too" \
		"$(ps -o args= -p "$(systemctl show --value --property MainPID rfid-log)")" --visits
	systemctl stop rfid-mqtt
	stop $!
	stop "$pid"
}

with_ldattach()
{
	spawn ldattach -d -s 115200 29 /dev/ttyS1 2>/dev/null
	pid=$!
	wait_for test -e /dev/rfid0
	start_sim auto --protocol cl7206 --tty /dev/ttyS2 --tag $tag --unasked --quiet
	is "stock ldattach gives tags on the node" "$(next_tag rfid0)" $tag
	is "and on netlink" "$(next_tag --netlink)" $tag
	stop "$sim_pid"
	stop "$pid"
}

unconfigured()
{
	ftdi plug >/dev/null
	expect "udev sees the adapter" test -e $by_id
	udevadm settle
	is "a port without a file is not attached" "$(ls /sys/class/rfid)" ""
	unlike "nor kept from ModemManager" "$(udevadm info /dev/ttyUSB0)" ID_MM_
	ftdi unplug
}

plugging()
{
	printf '\357\273\277Port = %s\r\nprotocol = M200\r\nscan = on\r\n' \
		$by_id >/etc/rfid/door.conf
	printf 'gate_mode = allow\nlist = door.txt\n' >>/etc/rfid/door.conf
	echo 0102030405060708090A0B0C >/etc/rfid/door.txt
	start_sim door --protocol m200 --tty /dev/ttyS3 --tag $tag --quiet

	for round in 1 2 3; do
		is "plug $round: the adapter has its old name" "$(ftdi plug)" /dev/ttyUSB0
		expect "plug $round: the reader has its stable name" attached door
		is "plug $round: tags arrive" "$(next_tag /dev/rfid/door)" $tag
		ftdi unplug
		expect "pull $round: the service ends" in_state door inactive
		expect "pull $round: the link goes" test ! -L /dev/rfid/door
	done

	# The service learns of the pull only when the adapter is back.
	ftdi plug >/dev/null
	wait_for attached door
	pid=$(unit door MainPID)
	kill -STOP "$pid"
	ftdi unplug
	ftdi plug >/dev/null
	wait_for test $by_id -ef /dev/ttyUSB1
	udevadm settle
	kill -CONT "$pid"
	expect "a replug that overtakes the service is not missed" restarted door "$pid"
	is "the stable name now leads to ttyUSB1" "$(attribute door tty)" ttyUSB1
	like "ModemManager is told to keep off" "$(udevadm info $by_id)" \
		ID_MM_DEVICE_IGNORE=1
}

reloading()
{
	pid=$(unit door MainPID)
	echo $tag >>/etc/rfid/door.txt
	check "the service reloads" systemctl reload rfid@door
	is "and has swapped the list when it returns" "$(attribute door list_ids)" 2

	echo 'power_dbm = 50' >>/etc/rfid/door.conf
	run systemctl reload rfid@door
	is "a reload fails with what only the service finds out" $status 1
	sed -i '$d' /etc/rfid/door.conf

	rfidctl door door lock
	echo oops >>/etc/rfid/door.txt
	check "a bad list does not fail a restart" systemctl restart rfid@door
	like "the last good one is in force, and the door still locked" \
		"$(attribute door list_ids) $(unit door StatusText) $(rfidctl door door status)" \
		'^2 USING THE LAST GOOD LIST.*mode=lock'
	journalctl --sync
	like "which is an error in the journal" \
		"$(journalctl -p err -o cat -u rfid@door)" 'rfidctl serve: USING THE LAST GOOD'
	sed -i '$d' /etc/rfid/door.txt
	pid=$(unit door MainPID)

	echo 'gate_mod = off' >>/etc/rfid/door.conf
	run systemctl reload rfid@door
	is "reloading a bad file fails" $status 1
	is "the attachment and its list outlive both" \
		"$(unit door MainPID) $(attribute door list_ids)" "$pid 2"

	run systemctl restart rfid@door
	expect "a bad file is not tried again and again" in_state door failed
	journalctl --sync
	like "the journal names the line" "$(journalctl -t rfidctl)" 'door.conf: line 6'
}

at_boot
logging
forwarding
with_ldattach
unconfigured
for step; do
	$step
done
plugging
reloading
systemctl stop 'rfid@*'
done_testing
