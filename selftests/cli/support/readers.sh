# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # variables shared with tap.sh and the tests
#
# Simulated readers, attachments and monitors for the shell tests. Source this
# after tap.sh. NAME is any word; its files are $tmp/NAME.*.

# bail_out TEXT [FILE...]: the test cannot go on
bail_out()
{
	fail "$1" "$(cat "${@:2}" </dev/null)"
	done_testing
}

# has FILE REGEX: some line matches
has()
{
	grep -Eqs -- "$2" "$1"
}

# has_lines FILE N: at least so many
has_lines()
{
	local lines

	mapfile -t lines <"$1"
	((${#lines[@]} >= $2))
}

# reads FILE VALUE
reads()
{
	[ "$(<"$1")" = "$2" ]
}

# ended PID
ended()
{
	! kill -0 "$1" 2>/dev/null
}

# reap PID: waits for a spawned program to end by itself; sets $status
reap()
{
	wait_for ended "$1" || kill -KILL "$1"
	status=0
	wait "$1" || status=$?
}

# stop PID: ends a spawned program; sets $status
stop()
{
	kill "$1" 2>/dev/null
	reap "$1"
}

# started PID FILE REGEX: waits for that line; fails if the program ends first
started()
{
	wait_for started_or_ended "$@" && has "$2" "$3"
}

started_or_ended()
{
	has "$2" "$3" || ended "$1"
}

# start_sim NAME OPTION...: rfidsim on the pty $tmp/NAME.tty (unless --tty is
# among the options), logging to $tmp/NAME.log; sets $sim_pid
start_sim()
{
	local base=$tmp/$1
	local link=(--link "$base.tty")

	[[ " $* " = *" --tty "* ]] && link=()
	[ -p "$base.control" ] || mkfifo "$base.control"
	: >"$base.log"
	spawn rfidsim "${link[@]}" --control "$base.control" "${@:2}" \
		>>"$base.log" 2>&1
	sim_pid=$!
	started "$sim_pid" "$base.log" '^ready ' ||
		bail_out "rfidsim ${*:2} starts" "$base.log"
}

# sim_protocols: the name of each that rfidsim plays, one a line
sim_protocols()
{
	rfidsim --help | sed -n '/^Protocols:/,/^$/s/^  //p' | xargs -n 1
}

# tell NAME WORDS...: one control line for that simulator
tell()
{
	echo "${*:2}" 1<>"$tmp/$1.control"
}

# attach NAME ARGUMENT...: rfidctl attach, with its messages in $tmp/NAME.err;
# sets $attach_pid, $dev (such as rfid0) and $sysfs
attach()
{
	local base=$tmp/$1

	: >"$base.node"
	spawn rfidctl attach "${@:2}" >>"$base.node" 2>"$base.err"
	attach_pid=$!
	started "$attach_pid" "$base.node" '^/dev/rfid' ||
		bail_out "rfidctl attach ${*:2} starts" "$base.err"
	dev=$(<"$base.node")
	dev=${dev#/dev/}
	sysfs=/sys/class/rfid/$dev
}

# start_reader NAME PROTOCOL [RFIDSIM OPTION...]: both of those; NAME is also
# the reader's name
start_reader()
{
	start_sim "$1" --protocol "$2" "${@:3}"
	attach "$1" --protocol "$2" --name "$1" "$tmp/$1.tty"
}

# A slow guest can stall inside a frame for longer than any reader would.
patient()
{
	echo 60000 >"$sysfs/frame_timeout_ms"
}

# stop_reader: ends the reader that was started last
stop_reader()
{
	stop "$attach_pid"
	stop "$sim_pid"
}

# start_listening NAME COMMAND...: waits until it says that it is listening.
# Its output is in $tmp/NAME.out and $tmp/NAME.err; sets $monitor_pid
start_listening()
{
	local base=$tmp/$1

	: >"$base.err"
	spawn "${@:2}" >"$base.out" 2>>"$base.err"
	monitor_pid=$!
	started "$monitor_pid" "$base.err" listening ||
		bail_out "${*:2} starts" "$base.err"
}

# start_monitor NAME ARGUMENT...
start_monitor()
{
	start_listening "$1" rfidctl monitor "${@:2}"
}

# as_nobody COMMAND...
as_nobody()
{
	setpriv --reuid 65534 --regid 65534 --clear-groups "$@"
}
