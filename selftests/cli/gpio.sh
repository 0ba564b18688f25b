#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Doors on GPIO lines: locks through leds-gpio, and inputs through rfid-gpio.
. selftests/tap.sh
. selftests/cli/support/served.sh

[ "$RFID_KERNEL" = 6.12 ] || skip_all "gpio-sim is built for 6.12 only"

modules=$RFID_BUILD/module/gpio-6.12
sim=/sys/kernel/config/gpio-sim/doors
front=0 back=1 button=2 contact=3

make_chip()
{
	modprobe -a configfs leds-gpio &&
		{ mountpoint -q /sys/kernel/config ||
			mount -t configfs none /sys/kernel/config; } &&
		insmod "$modules/irq-sim.ko" && insmod "$modules/gpio-sim.ko" &&
		mkdir "$sim" "$sim/bank" && echo doors >"$sim/bank/label" &&
		echo 4 >"$sim/bank/num_lines" && echo 1 >"$sim/live"
}

# pull LINE up|down
pull()
{
	echo "pull-$2" >"$sim_line$1/pull"
}

# level LINE 0|1: soon
level()
{
	wait_for reads "$sim_line$1/value" "$2"
}

# seen ACTION [N]: soon, so many times
seen()
{
	wait_for has_many "$tmp/events.out" "^$1 1$" "${2:-1}"
}

watched()
{
	(($(grep -c gpiomon /proc/interrupts) == 2))
}

make_chip 2>"$tmp/chip.err" || bail_out "gpio-sim makes a chip" "$tmp/chip.err"
chip=$(<"$sim/bank/chip_name")
sim_line=/sys/devices/platform/$(<"$sim/dev_name")/$chip/sim_gpio

bus=("protocol = r2000" "addresses = 1, 2" "gate_relay = 0" "gate_pulse_ms = 60s")
start_sim door --protocol r2000 --address 1 --address 2 --tags 0 --quiet
configure "${bus[@]}" "led.1 = front" "led.2 = back"
serve
like "an LED that is missing is reported" "$(<"$tmp/serve.err")" "front .* not there yet"
insmod "$modules/door-locks.ko"
check "and connected once it is there" \
	wait_for has /sys/class/leds/back/trigger "\[${device##*/}-gate-2\]"

rfidctl door door hold --address 2
check "a hold drives its door's line" level $back 1
is "and not the other's" "$(<"$sim_line$front/value")" 0
# Choosing a trigger blinks the line, and gives a uevent.
uevents=$(</sys/kernel/uevent_seqnum)
rfidctl config reload door 2>/dev/null
is "a reload leaves it alone" \
	"$(<"$sim_line$back/value") $(</sys/kernel/uevent_seqnum)" "1 $uevents"
stop "$serve_pid"
check "a detach ends it" level $back 0

serve
start_monitor events --events gate --format '{action} {address}' door
spawn Documentation/examples/rfid-gpio exit "$chip" $button door --address 1 >/dev/null
button_pid=$!
spawn Documentation/examples/rfid-gpio contact "$chip" $contact door --address 1 >/dev/null
contact_pid=$!
wait_for watched
check "a contact that is open at the start is reported" seen forced-open
pull $contact down
check "and so is its closing" seen closed

pull $button down
check "the button gives an event" seen exit
check "and drives the line, whose trigger was set anew" level $front 1
pull $button up
pull $contact up
check "the door is then opened, not forced" seen opened
stop "$button_pid"
is "one press is one exit" "$(grep -c '^exit' "$tmp/events.out")" 1
stop "$contact_pid"

configure "${bus[@]}" "led = back"
rfidctl config reload door 2>/dev/null
check "an LED that the file names no longer is let go" level $front 0
check "led alone follows all doors" \
	has /sys/class/leds/back/trigger "\[${device##*/}-gate\]"

stop "$serve_pid"
rmmod door-locks && echo 0 >"$sim/live" && rmdir "$sim/bank" "$sim" &&
	rmmod gpio-sim irq-sim
done_testing
