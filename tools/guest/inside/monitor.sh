# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# In the guest: connect to QEMU's monitor.

die()
{
	echo "${0##*/}: $*" >&2
	exit 1
}

# qmp COMMAND ARGUMENTS: sends it to QEMU's monitor, and sets $reply
qmp()
{
	echo "{\"execute\":\"$1\",\"arguments\":{$2}}" >&3
	while read -r reply <&3; do
		case $reply in
		'{"return"'*) return 0 ;;
		'{"error"'*) return 1 ;;
		esac
	done
	die "QEMU's monitor does not answer"
}

control=(/dev/vport*p1)
exec 3<>"${control[0]}"
# Refused from the second time on
qmp qmp_capabilities '' || true
