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

# provide NAME FUNCTION [ARGUMENT...]: fill the cache entry NAME once, however
# many builds ask for it at the same time.
provide()
{
	local dir=$cache/$1

	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$cache"
		exec 9>"$dir.lock"
		flock 9
	fi
	if [ ! -e "$dir/.complete" ]; then
		rm -rf "$dir"
		mkdir "$dir"
		"$2" "$dir" "${@:3}" >&2
		touch "$dir/.complete"
	fi
	echo "$dir"
}
