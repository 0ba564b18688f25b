#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# attach and serve keep other programs from stopping or hanging up their port.
. selftests/tap.sh
. selftests/cli/support/served.sh

port=/dev/ttyS1
mode=$(stat -c %a $port)
chmod 666 $port

# guards NAME PID
guards()
{
	run as_nobody stty -F $port speed
	like "$1: a user cannot open the port" "$status:$err" "^1:.*busy"
	# A session's leader that opens a free tty hangs it up when it ends.
	run setsid -w stty -F $port speed
	is "$1: root can" "$status:$out" 0:115200
	run rfidctl info --json door
	is "$1: and the reader stays attached" "$status:$err" 0:
	stop "$2"
	is "$1: a signal is still a clean end" "$status" 0
	check "$1: after which the port is free" as_nobody stty -F $port speed
}

start_sim door --protocol r2000 --tty /dev/ttyS2
attach door --protocol r2000 --name door $port
guards attach "$attach_pid"

configure "protocol = r2000"
serve
guards serve "$serve_pid"

chmod "$mode" $port
done_testing
