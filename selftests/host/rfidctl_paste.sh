#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl decode --hex on bytes as logs, interpreters and dumps print them.
. selftests/tap.sh
. selftests/host/support/output.sh

forms=selftests/data/fuzz/hex
# Each .txt file there, which also seeds the fuzzer, holds these two cards.
cards="2B00517C09 0900173551"
first=023242303035313743303930460D0A03
second=0230393030313733353531374103
sgtin=3039606303C74380001A0559
report="CF 01 00 01 12 00 FD 62 02 00 0C ${sgtin//??/& }43 3F"
stop="CF FF 00 02 00 E7 61"

# decode PROTOCOL OPTION...: reads standard input; $out is the ids
decode()
{
	run rfidctl decode --protocol "$1" --hex --format '{id}' "${@:2}" -
	out=$(xargs <<<"$out")
}

# sides OPTION...: $out is the sender and command of each m200 frame
sides()
{
	run rfidctl decode --hex --json "$@" -
	out=$(jq -r 'select(.type == "frame") | "\(.from // "reader") \(.command)"' \
		<<<"$out" | xargs)
}

for file in "$forms"/*.txt; do
	for protocol in em4100 auto; do
		decode $protocol <"$file"
		is "${file##*/} as $protocol" \
			"$status:$out:$(grep -v 'without bytes' <<<"$err")" "0:$cards:"
	done
done

for options in "" -x -b -c -tx1 -tx4 -td1 "-An -v -tu1" "-Ad -tu1" "-Ax -tx1z"; do
	# shellcheck disable=SC2086 # several options
	run rfidctl decode --protocol m200 --hex --junk --format '{id}{data}' - \
		< <(bytes "$report$(printf '%0160d' 0)$report 20 00 7C" | od $options)
	is "od $options gives every byte, repeated rows too" \
		"$status:$(tr -d '\n' <<<"$out")" \
		"0:FD6202000C$sgtin$sgtin$(printf '%0160d' 0)FD6202000C$sgtin${sgtin}20007C"
done

decode m200 <<<"[-49, 1, 0, 1, 11, 0, -3, -88, 1, 0, 5, 18, 0, 87, -88, -77, 42, -90]"
is "Java's signed bytes" "$status:$out:$err" 0:120057A8B3:
decode em18 <<<"b'2B00517C090F'"
is "a string of digits is text if that makes frames" "$out:$err" 2B00517C09:
for line in "<Buffer ${second//??/& }> 14" "[${second//??/& }] len=14"; do
	decode em4100 <<<"$line"
	is "what follows the brackets of ${line:0:10} is none of the bytes" "$out:$err" 0900173551:
done

# Directions
sides --protocol m200 <<<"TX: $stop"$'\n'"RX: ${report:0:30}"$'\n'"TX: $stop"$'\n'"RX: ${report:30}"
is "each direction is a stream of its own" "$out:$err" "host 2 host 2 reader 1:"
sides --protocol m200 <<<"10:00:00.100 -> $stop"$'\n'"10:00:00.130 <- $report"
is "arrows" "$out:$err" "host 2 reader 1:"
sides --protocol m200 <<<"TX:"$'\n'"$stop"$'\n'"RX:"$'\n'"$report"
is "headings" "$out" "host 2 reader 1"
sides --protocol m200 --from host <<<">>> $stop"$'\n'"<<< $report"
is "--from picks one" "$out:$err" "host 2:"
sides --protocol m200 <<<"RX $stop"$'\n'"TX $report"
like "the frames overrule a sniffer's marks" "$out:$err" "^host 2 reader 1:.*reader's side"
sides <<<"TX $stop"$'\n'"RX $report"$'\n'"TX $stop"
like "auto reads the host from the first report on" "$out:$err" \
	"^reader 1 host 2:.*7 bytes from the host"

# What is not certain
decode em4100 <<<"7 20 31 45 99"
like "decimal or hex, without a frame to tell" "$status:$out:$err" \
	"^1::.*line 1: .*hex or in decimal.*--notation"
for notation in hex:0720314599 decimal:07141F2D63; do
	run rfidctl decode --notation "${notation%:*}" --junk --format '{data}' - <<<"7 20 31 45 99"
	is "--notation ${notation%:*}" "$status:$out" "0:${notation#*:}"
done
decode em4100 <<<"2 48 57 48 48 49 55 51 53 53 49 55 66 3"
like "a damaged frame shows its notation too" "$status:$out:$err" "^0::.*fails its check"
decode m200 <<<"CF 01 0 01"
like "a lost digit is not a short byte" "$status:$err" '^1:.*"0" has one digit.*--notation hex'
for slip in "RX: CF 01 0O 01 12 00 FD 62 02" "CG 01 00 01 12 00" "rx CF:01:4G:01:12:00:FD:62" \
	"CF0100011200FD62O2000C" "[2, 300, 49]" "b'\x02\xZZ'" "b'\x0209" "b'\x02é'"; do
	decode m200 <<<"$report"$'\n'"$slip"
	like "refuses $slip, and keeps what came before" "$status:$out:$err" "^1:$sgtin:.*line 2"
done
for short in "<Buffer 02 30 39 ... 11 more bytes>" 'read(3, "\00209001"..., 64) = 14'; do
	decode em4100 <<<"$short"
	like "$short" "$status:$err" "^1:.*left out"
done
decode em4100 <<<$'Waiting for a card\nRSSI: 45'
like "text without bytes" "$status:$err" "^1:.*line 1: there are no bytes.*--match"
decode em4100 <<<"uart1 in ${second//??/& }crc=ok"
like "text behind the bytes" "$status:$err" "^1:.*line 1: .*--match"
decode em4100 --match 'uart1 in (.*) crc' <<<"uart0 in 02 30 crc"$'\n'"uart1 in ${second//??/& }crc=ok"
is "--match" "$status:$out:$err" 0:0900173551:
decode em4100 <<<$'0000000 00 00\n*\n7777770 00'
like "a dump cannot ask for endless rows" "$status:$err" "^1:.*line 3: .*-v"
decode em4100 < <(bytes "$(printf '%0100d' 0)$second" | od -An -tx1)
like "nor repeat rows without offsets" "$status:$err" "^1:.*-v"

# Plain hex is never anything else.
stamped="12:30:45 ${second:0:12}"$'\n'"12:30:46 ${second:12}"
decode em4100 <<<"$stamped"
like "a time that is all hex is bytes, with a note" "$status:$out:$err" "^0::.*line 1 .*--prefixed"
decode em4100 --prefixed <<<"$stamped"
is "--prefixed drops it" "$status:$out:$err" 0:0900173551:
decode em4100 --prefixed < <(bytes "$first$second" | od -Ax -tx1)
is "and such an offset" "$status:$out:$err" "0:$cards:"
decode em4100 <<<"02 48 57 48 48 49 55 51 53 53 49 55 65 03"
like "padded decimal is hex, with a note" "$status:$out:$err" "^0::.*--notation decimal"

mkfifo "$tmp/pipe"
exec {pipe}<>"$tmp/pipe"
spawn rfidctl decode --protocol em4100 --hex "$tmp/pipe" >"$tmp/live" {pipe}>&-
printf '%s\n' 2 48 57 48 48 49 55 51 53 53 49 55 65 3 >&"$pipe"
check "a pipe's first frame settles its notation" wait_for grep -q '^read' "$tmp/live"
exec {pipe}>&-
done_testing
