#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Commands and doctor name an echo, a late reply and a wrong speed.
. selftests/tap.sh
. selftests/cli/support/readers.sh

# line OPTION...: sets $out to doctor's status and its last finding, on the line
line()
{
	run rfidctl doctor "$@" "$dev"
	out=$status:${out#*holds the port}
}

# The driver takes r2000's echo for a reply.
start_reader bus r2000 --echo
line
like "doctor sends nothing" "$out:$(grep -c ^command "$tmp/bus.log")" "^0:.*--ask.*:0$"
run rfidctl info --timeout 20 bus
like "a command names the echo" "$status:$err" "^1:.*line echoes.*set $dev echo=on"
wait_for reads "$sysfs/statistics/frames" 2
line
like "and so does doctor, from the counters" "$out" "^1:.*probably echoes.*echo=on"
line --ask
like "--ask makes sure" "$out" "^1:.*: the line echoes"
run rfidctl send --timeout 20 bus 0x77
like "an echo that passes for success is none" "$status:$err" "^1:.*outcome is unknown"
stop_reader

# m100's is junk, and does no harm.
start_reader junk m100 --echo
run rfidctl info --timeout 20 junk
like "a command that works warns" "$status:$err" "^0:.*warning: the line echoes"
rfidctl set junk echo=on
line
unlike "what has been done is not advised" "$out" "echo"
stop_reader

# A cr802 answers "off" with the same bytes.
start_reader twin cr802
run rfidctl send --timeout 20 twin 0x010C 00
is "a reply that equals its command is no echo" "$status:$err" 0:
stop_reader

# A cl7206 answers an inventory with two frames.
start_reader twice cl7206 --tags 0
rfidctl inventory --timeout 20 --time 0 twice 2>/dev/null
line
like "nor is a second reply" "$out" "^0:.* 2 good cl7206 frames"
stop_reader

start_reader slow m100 --delay 300
run rfidctl info --timeout 50ms slow
like "a late reply" "$status:$err" "^1:.*too late: a reply came after [0-9]+ ms.*--timeout [1-9]s"
unlike "is not blamed on the wiring" "$err" "wiring|probe"
line
like "doctor finds it" "$out" "^1:.*too late: 1 of 1 command.*--timeout"
stop_reader

start_sim fast --protocol m200 --baud 57600 --wrong-speed garbage --unasked
attach fast --protocol m200 "$tmp/fast.tty"
wait_for has "$sysfs/statistics/skipped_bytes" '^[0-9]{3}'
line
like "a port that is too fast" "$out" "^1:.*no frame.*--baud 57600"
stop_reader
done_testing
