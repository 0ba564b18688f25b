#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl allow load: what the driver then decides.
. selftests/tap.sh
. selftests/cli/support/served.sh

start_sim door --protocol m200 --tags 0
configure "protocol = m200" "scan = on" "gate_mode = allow" "gate_relay = 0" \
	"depart_ms = 86400000"
serve
start_monitor gate --json --events gate "$device"

# verdicts ID...: each id may come once only, as it never departs
verdicts()
{
	local id words=()

	for id; do
		tell door "add $id"
		wait_for has "$tmp/gate.out" "\"id\":\"$id\""
		tell door "remove $id"
		[[ $(grep "\"id\":\"$id\"" "$tmp/gate.out") =~ \"decision\":\"([a-z]+) ]]
		words+=("${BASH_REMATCH[1]}")
	done
	echo "${words[*]}"
}

run rfidctl allow load "$device" - <<<$'12000057A8B3\n3034257BF4/38'
is "a list loads from a pipe" "$status $(settings list_ids list_prefixes)" "0 1 1"
is "the whole id and its length are compared" \
	"$(verdicts 12000057A8B3 13000057A8B3 12000057A8B4 12000057 12000057A8B30000)" \
	"allow deny deny deny deny"
is "a prefix is compared to the bit" \
	"$(verdicts 3034257BF700000000000001 3034257BF800000000000001)" "allow deny"

run rfidctl allow load "$device" - <<<$'AABBCCDD\nEEFF0011\n3.00834E+23'
is "a bad row leaves the old list" "$status $(settings list_ids)" "1 1"
like "and says so" "$err" "line 3.*unchanged"
run rfidctl allow load "$device" - </dev/null
is "so does an empty input" "$status $(settings list_ids)" "1 1"

run rfidctl allow load --id-format decimal "$device" - <<<0005744819
is "a decimal number is the last four bytes" \
	"$(verdicts 21000057A8B3 21000157A8B3)" "allow deny"
run rfidctl allow load --id-format facility "$device" - <<<087,43187
is "facility,card is the last three" \
	"$(verdicts 22000157A8B3 22000158A8B3)" "allow deny"

run rfidctl allow clear "$device"
is "clear empties the list" "$status $(settings list_ids list_prefixes)" "0 0 0"

count=$((${RFID_SOAK:-0} ? 1000000 : 20000))
seq -f E2801170%016.0f "$count" >"$tmp/long"
run rfidctl allow load "$device" "$tmp/long"
is "$count ids load" "$status $(settings list_ids)" "0 $count"
is "the last is known, the next is not" \
	"$(verdicts "$(tail -n 1 "$tmp/long")" E28011700000000001000001)" "allow deny"

done_testing
