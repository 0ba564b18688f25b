#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl cmd and the typed subcommands, against simulated readers.
. selftests/tap.sh
. selftests/cli/support/readers.sh

# ask SUBCOMMAND ARGUMENT...: with time to spare for each reply
ask()
{
	run rfidctl "$1" --timeout 30 "${@:2}"
}

# gives NAME FILTER WANTED: the last command succeeded with this JSON
gives()
{
	is "$1" "$status:$err:$(jq -cs "$2" <<<"$out")" "0::$3"
}

# sent NAME CODE: how often that simulator got the command
sent()
{
	grep -c "^command $2 " "$tmp/$1.log"
}

first=E28011700000000000000001
second=E28011700000000000000002

start_reader dock m200 --tags 2
run rfidctl cmd --list dock
like "--list for a reader" "$status:$out" '^0:.*set-parameters'
ask cmd dock set-power power=34
like "a value out of range" "$status:$err" '^2:.*0 to 33 dBm'
ask cmd dock factory-reset
like "a destructive command" "$status:$err" '^2:.*add --yes'
ask cmd --yes dock bootloader-1
like "a forbidden one" "$status:$err" '^1:.*never sent'
ask cmd --protocol m200-alt dock get-parameters
like "one of another protocol" "$status:$err" '^1:.*speaks m200, not m200-alt'
is "none of them was sent" "$(sent dock '.*')" 0

ask power dock 20
ask cmd dock set-parameters q=7
is "a bare success prints nothing" "$status:$out:$err" 0::
ask cmd --json dock get-parameters
gives "one field changes and the rest stay" \
	'.[] | [.type, .name, .status, (.fields | .q, .power, .region, .baud)]' \
	'["reply","get-parameters",0,7,20,"us",115200]'
ask cmd --yes dock factory-reset
ask power --json dock
gives "--yes sends it" '.[].power_dbm' 26
ask cmd dock get-network
like "a reply for people" "$out" 'ip: +192\.0\.2\.200.*port: +2022'

ask cmd dock set-wifi ssid=$'"\e[2J\xff' enable=on
ask cmd dock get-wifi
unlike "a reader's text cannot drive the terminal" "$status:$out" $'^[^0]|\e'
ask cmd --json dock get-wifi
gives "and stays text in JSON" '.[].fields.ssid[0:5]' '"\"\u001b[2J"'

ask inventory --json --time 0 dock
gives "inventory" 'map([.id, .rssi_dbm, .read_count])' \
	"[[\"$first\",-60,1],[\"$second\",-60,1]]"
run "$RFID_BUILD/examples/read_tids" dock
is "the library's example" "$status:$err:$out" "0::$first E2801170
$second E2801170"
ask relay dock 2 on
check "relay" has "$tmp/dock.log" '^relay 2 closed'
tell dock input 3 1
wait_for has "$tmp/dock.log" '^ok input'
ask inputs --json dock
gives "inputs" 'map(select(.level == 1).port)' '[3]'
ask beep dock
like "what the reader cannot do" "$status:$err" '^1:.*m200 readers cannot beep'

ask tag read dock tid 0 2
like "two tags, and none named" "$status:$err" '^1:.*2 tags are in the field'
ask tag write --epc $first dock reserved 0 @- <<<1122334455667788
echo 55667788 >"$tmp/password"
ask tag lock --yes --epc $first --password-file "$tmp/password" dock user lock
ask tag write --epc $first dock user 0 BEEF
like "a locked bank" "$status:$err" '^1:.*memory is locked \(status 0x83\)'
ask tag write --epc $first --password 55667788 dock user 0 BEEF
ask tag read --json --epc $first dock user 0 1
gives "is written with the password" '.[] | [.type, .data]' '["memory","BEEF"]'
ask tag kill --yes --epc $first --password-file - dock <<<11223344
ask tag write-epc dock 30141234
ask inventory --time 0 --format '{id}' dock
is "one tag is killed, the other renamed" "$status:$out" 0:30141234

tell dock mute
wait_for has "$tmp/dock.log" '^ok mute'
run rfidctl info --timeout 100ms dock
like "a timeout says that nothing came" "$status:$err" \
	'^1:.*nothing was received.*m200 at 115200 baud.*rfidctl probe'

# Even for a command whose reply may be missing.
frames=$(($(<"$sysfs/statistics/sent_frames") + 1))
spawn rfidctl cmd --timeout 3 dock inventory rounds=1 2>"$tmp/junk.err"
pid=$!
wait_for reads "$sysfs/statistics/sent_frames" $frames
tell dock raw 55555555555555
reap $pid
like "or that bytes came, but no frame" "$status:$(<"$tmp/junk.err")" \
	'^1:.*7 bytes were received, but no m200 frame.*speed.*rfidctl probe'
stop_reader

start_reader odd uhfreader18 --quirk unlisted-type
ask info --json odd
gives "an unlisted reader type is a number among the other fields" \
	'.[] | [.type, .protocol, .reader_type, (.firmware | type)]' \
	'["info","uhfreader18",66,"string"]'
stop_reader

start_reader door cr802 --tag 46AAA6B8 --tag E004010000000001
block=00112233445566778899AABBCCDDEEFF
trailer=A1B2C3D4E5F6FF078069FFFFFFFFFFFF
ask card uid --json door
gives "card uid" '.[].id' '"46AAA6B8"'
ask card write --uid 01020304 door 4 $block
like "another card is left alone" "$status:$err" '^1:.*another card.*46AAA6B8'
ask cmd door write-block block=7 data=$trailer
like "cmd guards a sector trailer" "$status:$err" '^2:.*add --yes'
ask card write --yes door 7 ${trailer/80/81}
like "so do its access bits" "$status:$err" '^2:.*contradict'
is "nothing was written" "$(sent door 0209)" 0

ask card write door 4 $block
ask card write --yes door 7 @- <<<$trailer
ask card read door 4
like "the old key fails" "$status:$err" '^1:.*authentication failed'
ask card read --json --key-file - door 4 2 <<<A1B2C3D4E5F6
gives "the new one reads" 'map([.block, .data[0:4]])' '[[4,"0011"],[5,"0000"]]'
ask card value door 8 set -- -5
ask card value door 8 add 12
ask card value --json door 8
gives "a value block" '.[].value' 7

ask label write door 1 0102030405060708
ask label read --json door 2
gives "label blocks" '.[] | [.block, .data]' '[2,"05060708"]'
ask label afi door 0xC2
ask label afi --json door
gives "a label's AFI" '.[].afi' 194

tell door clear
tell door add 04112233445566
wait_for has "$tmp/door.log" '^ok add'
ask card write-page door 5 CAFEF00D
ask card read-pages --json door 5
gives "Ultralight pages" '.[] | [.page, .data]' '[5,"CAFEF00D"]'
stop_reader

start_reader yard cl7206
tell yard store 3
wait_for has "$tmp/yard.log" '^ok store'
ask cache --json yard
is "cache" "$status:$(jq -cs 'map([.id[-2:], .stored])' <<<"$out"):${err##*: }" \
	'0:[["01",true],["02",true],["03",true]]:3 stored tags'
head -c 1000 "$(command -v rfidctl)" >"$tmp/list"
ask whitelist put --yes yard "$tmp/list"
is "no progress bar without a terminal" "$status:$err" 0:
ask whitelist get yard "$tmp/copy"
check "the whitelist comes back" cmp "$tmp/list" "$tmp/copy"
run script -qec "rfidctl firmware --timeout 30 --yes yard $tmp/list" /dev/null
like "a progress bar on one" "$status:$out" '^0:.*\[#{40}\] 1000 of 1000 bytes'
check "and the image is whole" has "$tmp/yard.log" '^firmware 1000'
ask outputs yard 3=high
check "outputs" has "$tmp/yard.log" '^relay 3 closed'
done_testing
