# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Bytes for rfidctl, and comparing what it prints with the vectors.

# bytes HEX: writes them; spaces and line ends are ignored
bytes()
{
	basenc --base16 --decode <<<"${1//[[:space:]]/}"
}

# vector_wire FILE FROM: the good frames in that direction, as lines of hex
vector_wire()
{
	jq -r --arg from "$2" 'select(.from == $from and .frame) | .wire' "$1"
}

# vector_mismatches FILE FROM OUTPUT...: prints nothing if rfidctl's JSON has
# just those frames and their tags, in order and with every labelled field
vector_mismatches()
{
	jq -cs --slurpfile vectors "$1" --arg from "$2" '
		def compare($wanted; $got):
			[$wanted, $got] | transpose[] |
			select(.[0] == null or .[1] == null or .[1] + .[0] != .[1]) |
			{wanted: .[0], got: .[1]};
		($vectors | map(select(.from == $from and .frame))) as $good |
		compare([$good[].frame]; map(select(.type == "frame"))),
		compare([$good[].tags[]?]; map(select(.type == "read")))
	' "${@:3}" 2>&1
}
