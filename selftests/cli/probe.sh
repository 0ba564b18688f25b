#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl attach --protocol probe. The search itself is in host/rfidctl_probe.sh.
. selftests/tap.sh
. selftests/cli/support/readers.sh

start_sim bus --protocol uhfreader288 --wrong-speed deaf --echo
before=$(stty -F "$tmp/bus.tty" -g)
attach bus --protocol probe --scan "$tmp/bus.tty"
is "protocol, speed and echo are taken over" \
	"$(rfidctl list --json | jq -r '"\(.protocol) \(.baud)"') $(<"$sysfs/echo")" \
	"uhfreader288 57600 1"
run rfidctl monitor --count 1 --timeout 60 --format '{id}' "$dev"
is "and tags flow" "$out" E28011700000000000000001

run rfidctl probe "$tmp/bus.tty"
like "an attached port is not probed" "$status:$err" "^1:.*already attached"
stop "$attach_pid"
is "the port ends as it was before the probe" "$(stty -F "$tmp/bus.tty" -g)" "$before"

start_sim idle --protocol em4100 --tags 0
spawn rfidctl attach --protocol probe "$tmp/idle.tty" 2>"$tmp/idle.err"
attach_pid=$!
wait_for has "$tmp/idle.err" asking
stop "$attach_pid"
is "a probe that fails attaches nothing" "$status:$(rfidctl list --json)" 1:
done_testing
