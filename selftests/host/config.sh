#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl config, and the sample files that every release must read.
. selftests/tap.sh

export RFID_CONFIG_DIR=$tmp/etc
unset DEVLINKS DEVPATH
mkdir "$RFID_CONFIG_DIR"

# refuses TEXT REGEX: TEXT follows a line that names a port
refuses()
{
	printf 'port = /dev/ttyS0\n%b\n' "$1" >"$tmp/bad.conf"
	run rfidctl config check "$tmp/bad.conf"
	like "refuses ${1//\\n/, }" "$status $err" "^1 .*bad.conf: $2"
}

run rfidctl config check --verbose selftests/data/config/full.conf
is "full.conf has no warning" "$status $err" "0 "
is "full.conf" "$(xargs <<<"${out//= /}")" "$(xargs <<-EOF
	selftests/data/config/full.conf: ok
	port /dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0
	protocol m200 baud 57600 scan 1
	gate_mode alarm gate_relay 2 gate_pulse_ms 3000
	list selftests/data/config/../lists/decimal.csv list_column Card number
	list_id_format decimal list_allow_empty 0
	echo 1 gap_ms 40 frame_timeout_ms 500 poll_ms 100 silence_ms 5000
	antennas 0xb addresses 1 16 air iso15693
	depart_ms 2500 min_reads 2 rssi_floor -70 max_tags 1000
	antennas_outside 0x1 antennas_inside 0xa
EOF
)"

run rfidctl config check --verbose selftests/data/config/notepad.conf
like "notepad.conf" "$status $(xargs <<<"$out")" \
	"^0 .* port = /dev/ttyUSB0 protocol = em4100 baud = 9600 gate_mode = allow list"
check "the example" rfidctl config check Documentation/examples/door.conf

# means LINE WANTED: as sysfs takes it
means()
{
	printf 'port = /dev/ttyS0\n%s\n' "$1" >"$tmp/one.conf"
	run rfidctl config check --verbose "$tmp/one.conf"
	is "$1" "$status ${out##* = }" "0 $2"
}

means 'antennas = 3' 0x4
means 'antennas = 3,' 0x4
means 'antennas = 0x3' 0x3
means 'antennas = 2-4, 32' 0x8000000e
means 'antennas_inside = None' 0x0
means 'depart_ms = 2.5s' 2500
means $'power_dbm = 18.5\xc2\xa0dBm' 18.5
means 'silence_ms = 10 min' 600000
refuses 'antennas = 4-2' 'line 2: antennas takes'
refuses 'antennas = 1-33' 'line 2: antennas takes'
refuses 'antennas = none' 'line 2: antennas takes'
refuses 'gate_pulse_ms = 2min' 'line 2: .* from 10 to 60000'
refuses 'gap_ms = 0.2ms' 'line 2: gap_ms takes'
is "a command takes a list of antennas as their mask" \
	"$(rfidctl cmd --protocol cl7206 --dry-run set-antennas antennas=1,3-4)" \
	"$(rfidctl cmd --protocol cl7206 --dry-run set-antennas antennas=13)"

refuses 'gate_mod = allow' 'line 2: unknown key "gate_mod"'
refuses 'scan' 'line 2: "scan" is not KEY = VALUE'
refuses '[gate]' 'line 2: there are no sections'
refuses 'baud = 9600\nspeed = 9600' 'line 3: baud was already set on line 2'
refuses 'protocol = m300' 'line 2: protocol takes .*"m300"'
refuses 'depart_ms = 1.000' 'line 2: depart_ms takes a whole number'
refuses 'gate_pulse_ms = 3' 'line 2: .* from 10 to 60000'
refuses 'gate_mode =' 'line 2: gate_mode takes off, allow or alarm'
refuses 'antennas = 0' 'line 2: antennas takes'
refuses 'addresses = 1, 1' 'line 2: addresses takes'
refuses 'list = "a b' 'line 2: a quote'
refuses 'antennas_outside = 1\nantennas_inside = 1, 2' 'line 3: an antenna is both'
refuses 'gate_relay = 9\nprotocol = m200' 'line 2: m200 has no relay 9'
refuses 'addresses = 1\nprotocol = em4100' 'line 2: em4100 has no bus addresses'
refuses 'list_column = 2' 'line 2: list_column is set, but there is no list'
refuses 'list = missing.csv' 'line 2: .*/missing.csv: No such file'
refuses "list = $PWD/selftests/data/lists/decimal.csv" \
	'line 2: .*decimal.csv: line 2: .*list_id_format'
run rfidctl config check /dev/null
like "refuses a file without a port" "$status $err" "^1 .*no port"

printf 'port = /dev/ttyS0\nprotocol = m200\ngate_mode = allow\n' >"$tmp/idle.conf"
run rfidctl config check "$tmp/idle.conf"
like "warns of a gate without a scan" "$status $err" "^0 .*scan is off"

# warns TEXT REGEX: likewise, but the file loads
warns()
{
	printf 'port = /dev/ttyS0\nscan = on\n%b\n' "$1" >"$tmp/odd.conf"
	run rfidctl config check "$tmp/odd.conf"
	like "warns of ${1//\\n/, }" "$status $err" "^0 .*odd.conf: .*warning: $2"
}

warns 'protocol = m100\ngate_mode = allow' 'm100 has no relay'
warns 'protocol = uhfreader288\ngate_mode = allow\ngate_pulse_ms = 30s' \
	'uhfreader288 ends a pulse after 12.75 s, not 30 s'
warns 'protocol = rrhfoem04\ngate_mode = alarm\ngate_pulse_ms = 26s' '.* after 25.5 s'
warns 'protocol = em4100\npower_dbm = 20' 'em4100 cannot change its power'
warns 'protocol = m200\npower_dbm = 34' 'm200 takes 0 to 33 dBm'
warns 'protocol = r2000\naddresses = 1\npower_dbm.1 = 18.5' '.* in steps of 1'
warns 'protocol = m200\nled = no-such-lock' '/sys/class/leds/no-such-lock is not there'
warns 'protocol = r2000\nexit_input = 3' 'r2000 has no input 3'
warns 'protocol = m200\nheld_open_ms = 30' '.*in 30 ms'
for fine in 'protocol = m100\ngate_relay = 0\npower_dbm = 18.5 dBm' \
	'protocol = uhfreader288\ngate_pulse_ms = 12750' 'protocol = rrhfoem04\npower_dbm = 20'; do
	printf 'port = /dev/ttyS0\nscan = on\ngate_mode = allow\n%b\n' "$fine" >"$tmp/fine.conf"
	run rfidctl config check "$tmp/fine.conf"
	is "no warning of ${fine//\\n/, }" "$status $err" "0 "
done

run rfidctl config check --verbose selftests/data/config/doors.conf
is "doors.conf" "$status $err$(xargs <<<"${out//= /}")" "0 $(xargs <<-EOF
	selftests/data/config/doors.conf: ok
	port /dev/ttyUSB0 protocol r2000 scan 1 gate_mode allow
	exit_input 1 exit_level low held_open_ms 30000 power_dbm 20 addresses 1 2 16
	contact_input.2 2 contact_level.2 low exit_input.16 0 power_dbm.16 26
EOF
)"
refuses 'addresses = 1\nexit_input.2 = 1' 'line 3: door 2 is missing from addresses'
refuses 'exit_input.x = 1' 'line 2: "x" is not a bus address'
refuses 'gate_relay.1 = 1' 'line 2: gate_relay cannot differ from door to door'
refuses 'gate.mode = allow' 'line 2: unknown key "gate.mode"'
refuses 'led.1 = a\nled.0x1 = b' 'line 3: led was already set on line 2'
refuses 'addresses = 1, 2\nled.1 = a\nled.2 = a' 'line 4: this LED is already named on line 3'
refuses 'led = ../../x' 'line 2: led takes a name'
refuses 'exit_input = 1\ncontact_input = 1' 'line 3: input 1 cannot be both'
refuses 'addresses = 1\nexit_input = 1\ncontact_input.1 = 1' 'line 4: input 1 cannot be both'
refuses 'exit_level = on' 'line 2: exit_level takes high or low'
refuses 'power_dbm = 18,5' 'line 2: power_dbm takes a power'
printf 'led.%s = a\n' {1..33} >"$tmp/many.conf"
run rfidctl config check "$tmp/many.conf"
like "refuses more doors than a bus has" "$status $err" '^1 .*line 33: more than 32 doors'

by_id=/dev/serial/by-id/usb-FTDI_1-if00-port0
echo "port = $by_id" >"$RFID_CONFIG_DIR/door.conf"
printf 'typo = 1\nport = /dev/ttyUSB7\n' >"$RFID_CONFIG_DIR/broken.conf"
echo "port = /dev/ttyUSB8" | tee "$RFID_CONFIG_DIR/old.conf.bak" >"$RFID_CONFIG_DIR/a b.conf"
ln -s /dev/null "$tmp/link"
echo "port = $tmp/link" >"$RFID_CONFIG_DIR/linked.conf"
mkfifo "$RFID_CONFIG_DIR/fifo.conf"

run env DEVPATH=/devices/x DEVLINKS="/dev/serial/by-path/x $by_id" \
	rfidctl config match ttyUSB3
is "a link that udev has not made yet matches" "$status $out" "0 RFID_NAME=door"
run env DEVPATH=/devices/x DEVLINKS="${by_id}1" rfidctl config match ttyUSB3
is "a longer link does not" "$status $out$err" "1 "
run rfidctl config match /dev/null
is "a link that exists matches" "$out" "RFID_NAME=linked"
run rfidctl config match /dev/ttyUSB7
is "a file with a mistake still matches" "$out" "RFID_NAME=broken"
run rfidctl config match ttyUSB8
is "a backup, or a file with a bad name, does not" "$status $out$err" "1 "

check "a port that exists is present" rfidctl config present linked
run rfidctl config present door
like "an unplugged one is not" "$status $err" "^1 .*$by_id is not there"
check "a mistake is left for serve to report" rfidctl config present broken

rm "$RFID_CONFIG_DIR/fifo.conf"
cp "$RFID_CONFIG_DIR/door.conf" "$RFID_CONFIG_DIR/gate.conf"
run rfidctl config check
like "all files are checked" "$status $out" "^1 .*door.conf: ok.*linked.conf: ok"
like "a bad name is reported" "$err" '"a b" is not a reader'
like "a port named twice is reported" "$err" "gate.conf: line 1: .* the port of door"
check "a file is found by its name" rfidctl config check door

run rfidctl serve broken
like "serve stops at a mistake" "$status $err" "^78 .*broken.conf: line 1"
run rfidctl serve ../door
like "serve takes no path for a name" "$status $err" "^78 .*not a reader's name"

done_testing
