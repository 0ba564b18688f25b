#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Help, wrong usage, and that the manual and the completion keep up.
. selftests/tap.sh

# refused REGEX ARGUMENT...
refused()
{
	run rfidctl "${@:2}"
	like "rfidctl ${*:2}" "$status:$out:$err" "^2::.*$1"
}

# completes WANTED WORD...
completes()
{
	COMP_WORDS=(rfidctl "${@:2}")
	COMP_CWORD=$(($# - 1))
	_rfidctl
	is "completes '${*:2}'" "${COMPREPLY[*]}" "$1"
}

run rfidctl --version
like "--version" "$status:$out" '^0:rfidctl [0-9]+\.[0-9]+\.[0-9]+$'

manual=$(<tools/rfidctl/rfidctl.1)
manual=${manual//\\-/-}
mapfile -t commands < <(rfidctl --help | awk '/^  [a-z]/ { print $1 }')
like "--help lists the commands" "${commands[*]}" "attach .*decode .*monitor"
for command in "${commands[@]}"; do
	run rfidctl "$command" --help
	like "$command --help" "$status:$err:$out" "^0::usage: rfidctl $command"
	missing=
	for word in "rfidctl $command" $(grep -oE -- '--[a-z][a-z-]+' <<<"$out"); do
		[[ $manual = *"$word"* ]] || missing+=" $word"
	done
	is "rfidctl.1 covers $command (see update-man)" "$missing" ""
done
is "help COMMAND" "$(rfidctl help gate)" "$(rfidctl gate -h)"

refused "usage: rfidctl COMMAND"
refused "unknown command 'frobnicate'" frobnicate
refused "unknown option '--fast'.*usage: rfidctl list" list --fast
refused "unknown option '-x'" list -x
refused "takes no value" list --json=1
refused "unexpected argument 'rfid0'" list rfid0
refused "argument is missing" attach
refused "--baud needs a value" attach /dev/null --baud
refused "not one of auto, cl7206, m200" attach --protocol m2000 /dev/null
refused "not a number from 50" attach --baud 9600x /dev/null
refused "not a number" monitor --count -1
refused "not a number" monitor --count 0
refused "not a number" monitor --count 18446744073709551617
refused "not a time" monitor --timeout nan
refused "not a time" monitor --timeout 1e3
refused "not a time" monitor --timeout 1,5
refused "not from 10 to 60000 ms" gate rfid0 --pulse 2min
refused "not one of off, allow, alarm" gate rfid0 --mode open
refused "'reed' is not one of" monitor --events arrive,reed
refused "netlink carries no frames" monitor --netlink --frames
refused "choose one of" monitor --json --csv
refused "no key 'idd'" monitor --format '{idd}'
refused "no closing brace" monitor --format '{id'
refused "no key ''" monitor --fields id,
refused "is not hex, decimal" monitor --id-format octal
refused "choose --json or --prometheus" stats --json --prometheus
refused "as 0x0070" send rfid0 0070
refused "as 0x2F01" send rfid0 2F01
refused "not a number from 0 to 65535" send rfid0 0x10000
refused "HEX: " send rfid0 1 ABC
refused "not SETTING=VALUE" set rfid0 echo
refused "not one of off, on" scan rfid0 maybe
refused "--match: " decode --match "(" /dev/null
refused "needs --protocol" decode --from host /dev/null

run rfidctl send rfid0 1 "$(printf '%02050d' 0)"
like "too much data" "$status:$err" "^2:.*HEX: "
run rfidctl $'\e[2Jx'
like "an argument cannot drive the terminal" "$err" "'.x1B\[2Jx'"

. tools/rfidctl/rfidctl.bash
completes monitor mon
completes --netlink monitor --ne
completes "m200 m200-alt" decode --protocol m2
completes decimal decode --notation d
completes probe attach --protocol pr
completes "allow alarm" gate rfid0 --mode al
completes read,depart monitor --events read,dep
completes "on off" scan rfid0 ""
completes load allow lo
completes "xor,cascade" allow check --strip xor,c
completes reversed allow check --byte-order r
completes "relay1 relay2" cmd --protocol m200 --list rel
completes "action= time=" cmd --protocol m200 --dry-run relay1 ""
completes "write write-epc" tag wr
completes tid tag read rfid0 t
completes "lock lock-forever" tag lock rfid0 user lo
done_testing
