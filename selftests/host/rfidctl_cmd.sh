#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl cmd without a reader, and what is refused before one is opened.
. selftests/tap.sh

dry()
{
	rfidctl cmd --protocol m200 --dry-run "$@"
}

# refused REGEX COMMAND...
refused()
{
	run "${@:2}"
	like "${*:2}" "$status:$out:$err" "^2::.*$1"
}

run rfidctl cmd --protocol m200 --list
like "--list" "$status:$out" '^0:.*factory-reset +0x0052 .*\[destructive\]'
run rfidctl cmd --protocol m200 --list set-power
like "--list NAME" "$out" 'power +0 to 33 dBm; required'
run rfidctl cmd --protocol em4100 --list
like "a reader without commands" "$status:$out:$err" '^0::.*take no commands'

# One line a command, and a constant for each in the public headers.
for protocol in cl7206 m200 m200-alt cr802 rrhfoem04 a0c0 r2000 uhfreader18 \
	uhfreader288 m100; do
	prefix=RFID_${protocol^^}_
	[[ $protocol != uhfreader* ]] || prefix="RFID_UHFREADER(${protocol#uhfreader})?_"
	missing=
	while read -r name code; do
		name=$prefix${name^^}
		printf -v code %X "$code"
		grep -Eqr "^#define ${name//-/_} 0x0*$code$" lib/include ||
			missing+=" $name"
	done < <(rfidctl cmd --protocol "$protocol" --list --json |
		jq -r '"\(.name) \(.command)"' || echo "bad-json 0")
	is "each $protocol command has its constant" "$missing" ""
done
is "--list --json" "$(rfidctl cmd --protocol m200 --list --json set-power |
	jq -c '[.name, .command, .destructive, (.request[] | .field, .max, .unit)]')" \
	'["set-power",83,false,"power",33,"dBm"]'

mkdir "$tmp/reference"
tools/rfidctl/update-reference "$(command -v rfidctl)" "$tmp/reference"
check "the command reference is up to date (see update-reference)" \
	diff -r "$tmp/reference" Documentation/commands

is "--dry-run" "$(dry get-parameters)" CFFF00720017A5
is "--dry-run --json --address" \
	"$(dry --json --address 1 set-power power=26dBm | jq -c '[.data, .wire[0:4]]')" \
	'["1A00","CF01"]'
is "a dry run needs no --yes" "$(dry --json factory-reset | jq .command)" 82

printf '11223344\r\n' >"$tmp/password"
wanted=$(dry kill-tag password=11223344)
like "a password on the command line" "$wanted" ^CFFF00060411223344
is "from a file" "$(dry kill-tag "password=@$tmp/password")" "$wanted"
is "from standard input" "$(dry kill-tag password=@- <"$tmp/password")" "$wanted"
like "two values from standard input, and a plain @" \
	"$(printf 'a\nb\n' | dry set-wifi ssid=@- password=@- enable=on ip=192.0.2.1 port=1)
$(dry set-wifi ssid=@@a enable=on ip=192.0.2.1 port=1)" \
	'0361(00){31}6200.*03406100'
run dry kill-tag "password=@$tmp/none"
like "a file that is not there" "$status:$err" '^1:.*cannot open'
run dry kill-tag password=1122334
unlike "a mistyped password is not quoted" "$err" 1122334

refused "power takes 0 to 33 dBm" dry set-power power=34
refused "power is missing" dry set-power
refused "power is given twice" dry set-power power=1 power=2
refused "no field 'dbm'; it has power" dry set-power dbm=1
refused "FIELD=VALUE" dry set-power 26
refused "no command 'power'.*set-power" dry power
refused "no bus address 256" dry --address 256 stop
refused "name a protocol" rfidctl cmd --protocol auto --list

refused "add --yes" rfidctl tag kill --password 11223344 none
refused "add --yes" rfidctl tag lock none user lock
refused "add --yes" rfidctl card write none 7 FFFFFFFFFFFFFF078069FFFFFFFFFFFF
refused "add --yes" rfidctl card write-page none 2 00000000
refused "add --yes" rfidctl label lock none 1
refused "add --yes" rfidctl label afi none lock
refused "add --yes" rfidctl whitelist put none /dev/null
refused "add --yes" rfidctl firmware none /dev/null
refused "cannot be 0" rfidctl tag kill --yes none
refused "whole words" rfidctl tag write none user 0 AABBCC
refused "takes 12 hex digits" rfidctl card read --key FFFF none 4
refused "not both" rfidctl card read --key FFFFFFFFFFFF --key-file - none 4
refused "not a number from 1 to 1" rfidctl card read none 255 2
refused "whole blocks" rfidctl label write none 0 AABB
refused "not a power" rfidctl power none 1e1
refused "given twice" rfidctl outputs none 1=high 1=low
done_testing
