# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the scripts that run on the host.

# shellcheck disable=SC2034 # for the scripts that source this one
cache=${RFID_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/rfidtty}
PATH=$PATH:/usr/sbin:/sbin

say()
{
	echo "${0##*/}: $*" >&2
}

die()
{
	say "$@"
	exit 1
}
