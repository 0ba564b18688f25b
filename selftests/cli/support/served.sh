# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # variables shared with tap.sh and the tests
#
# The simulator "door" of readers.sh, attached by "rfidctl serve door".

. selftests/cli/support/readers.sh

export RFID_CONFIG_DIR=$tmp RFID_STATE_DIR=$tmp/state RFID_RUNTIME_DIR=$tmp/run

# has_many FILE REGEX N: at least so many lines match
has_many()
{
	[ -e "$1" ] && (($(grep -Ec -- "$2" "$1") >= $3))
}

# configure LINE...: the port is $port, or else the simulator's
configure()
{
	printf '%s\n' "port = ${port:-$tmp/door.tty}" "$@" >"$tmp/door.conf"
}

# serve: logs to $tmp/serve.err; sets $serve_pid, $device and $sysfs
serve()
{
	: >"$tmp/serve.node"
	spawn rfidctl serve door >>"$tmp/serve.node" 2>"$tmp/serve.err"
	serve_pid=$!
	started "$serve_pid" "$tmp/serve.node" '^/dev/rfid' ||
		bail_out "rfidctl serve starts" "$tmp/serve.err"
	device=$(<"$tmp/serve.node")
	sysfs=/sys/class/rfid/${device##*/}
}

# settings NAME...: their values on one line
settings()
{
	local name values=()

	for name; do
		values+=("$(<"$sysfs/$name")")
	done
	echo "${values[*]}"
}

# in_group COMMAND...: as a user who has nothing but the node's group
in_group()
{
	chgrp 4242 "$device" && chmod 660 "$device" &&
		setpriv --reuid 65534 --regid 4242 --clear-groups "$@"
}
