#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Prints what framing and decoding cost, in instructions a byte (callgrind).
# Usage: framer.sh [PROTOCOL...]
set -euo pipefail

program=${RFID_BUILD:-build}/selftests/bench/framer
if ! command -v valgrind >/dev/null; then
	echo "framer.sh: install valgrind" >&2
	exit 1
fi
profile=$(mktemp)
trap 'rm -f "$profile"' EXIT

# cost PROTOCOL INPUT BYTES
cost() {
	local bytes

	bytes=$(LD_BIND_NOW=1 valgrind -q --tool=callgrind \
		--toggle-collect='measured*' --callgrind-out-file="$profile" \
		"$program" "$@") || return
	awk -v bytes="$bytes" '/^totals:/ { printf "%.1f", $2 / bytes }' "$profile"
}

if (($#)); then
	protocols=("$@")
else
	mapfile -t protocols < <("$program" | grep -v -e -alt; echo auto)
fi

format='%-14s %7s %14s %7s %11s %11s\n'
# shellcheck disable=SC2059
printf "$format" protocol clean '8-byte pieces' noise 'worst junk' '4x as much'
for protocol in "${protocols[@]}"; do
	clean=- pieces=-
	if [[ $protocol != auto ]]; then
		clean=$(cost "$protocol" clean 65536)
		pieces=$(cost "$protocol" pieces 65536)
	fi
	noise=$(cost "$protocol" noise 32768)
	worst=$(cost "$protocol" worst 32768)
	more=$(cost "$protocol" worst 131072)
	# shellcheck disable=SC2059
	printf "$format" "$protocol" "$clean" "$pieces" "$noise" "$worst" "$more"
done
