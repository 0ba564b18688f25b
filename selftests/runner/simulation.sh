#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The simulation finds bugs that are put back into the driver, and replays them.
. selftests/tap.sh

program=build/selftests/host/simulation-fast
cp -a Makefile mk driver uapi lib tools selftests "$tmp"
cd "$tmp" || exit

build()
{
	env -u O -u MAKEFLAGS -u WERROR make -j"$(nproc)" CFLAGS=-O1 $program >build.log 2>&1 ||
		{ diag "$(<build.log)" && exit 1; }
}

# planted TITLE MESSAGE FILE SCRIPT
planted()
{
	local title=$1 message=$2 file=driver/$3 seed

	sed -i.good "$4" "$file"
	! cmp -s "$file"{,.good} || fail "$title: the bug no longer fits $3"
	build
	run env RFID_HISTORIES=3000 $program
	like "$title" "$status $out" "^1 .*$message"
	seed=$(grep -A1 -E "$message" <<<"$out" | sed -n 's/.*RFID_SEED=\([0-9]*\).*/\1/p')
	run env RFID_SEED="${seed%%$'\n'*}" $program
	like "  and its seed replays" "$status $(tail -n 3 <<<"$out")" "^1 .*$message"
	cp "$file.good" "$file"
}

build
check "the driver as it is passes" env RFID_HISTORIES=3000 $program

planted "pulses that do not merge, and go first" "promise 4" \
	reader/relay.c '
	s/owed->pulse_ms = max(owed->pulse_ms, wish->pulse_ms);/& owed->timeout_ms += 1 << 16;/
	s/owed->timeout_ms = max(.*//
	s/job->terms.timeout_ms = close->timeout_ms ?:/job->terms.timeout_ms = 0 ?:/
	s/^\t\trelay->owed = (struct rfid_close){};/if (!(relay->owed.timeout_ms -= 1 << 16)) &/
	s/return RFID_RANK_TURN;/return RFID_RANK_URGENT;/'
planted "a late reply to the close confirms the release" "promise 1" \
	reader/relay.c 's/reply && relays->job.ambiguous/false/'
planted "a dead reader has the line for its whole timeout" "promise 4 or 5" \
	reader/peer.c 's/.hold_ms = rfid_peer_hold_ms(peer)/.hold_ms = timeout_ms/'
planted "tags age while their reader is kept from reporting" "decided twice" \
	reader/hearing.h '
	s/hearing->lost_ns += .*/;/
	s/min(now_ns, hearing->stop_ns)/now_ns/
	s/if (time_ns > hearing->stop_ns ||/if (false \&\&/'

done_testing
