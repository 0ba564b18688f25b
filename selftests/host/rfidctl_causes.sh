#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl decode says why bytes make no frame, and names no other cause.
. selftests/tap.sh
. selftests/host/support/output.sh

card=0230393030313733353531374103
declare -A reports=(
	[em4100]=$card
	[m100]=BB02220011C93000E28011700000000000000001DB85727E
	[m200]=CF0100011200FD6202000C3039606303C74380001A0559433F
)
causes='cut |fail.* check|inverted|runs of|are 00|good .* frames|frames of|are text'

# says NAME REGEX HEX OPTION...: that cause, and no other
says()
{
	run rfidctl decode --hex "${@:4}" - <<<"$3"
	like "$1" "$status:$out:$(head -1 <<<"$err" | grep -Eo "$causes" | wc -l):$err" \
		"^0::1:.*$2"
}

# uart HEX INVERTED SPEEDUP STOP_BITS: what a port receives of these bytes
uart()
{
	bytes "$1" | od -An -v -tu1 | awk -v invert="$2" -v ratio="$3" -v stops="$4" '
		function put(bit, times) { while (times--) line[n++] = bit != invert }
		BEGIN { put(1, 20) }
		{
			for (f = 1; f <= NF; f++) {
				put(0, ratio)
				for (i = 0; i < 8; i++)
					put(int($f / 2 ^ i) % 2, ratio)
				put(1, ratio * stops)
			}
		}
		END {
			put(1, 20)
			for (t = 1; t + 9 < n; t++) {
				if (!line[t - 1] || line[t])
					continue
				for (byte = i = 0; i < 8; i++)
					byte += line[t + 1 + i] * 2 ^ i
				printf "%02X", byte
				t += 9
			}
		}'
}

for protocol in "${!reports[@]}"; do
	report=${reports[$protocol]}
	size=$((${#report} / 2))
	damaged=${report:0:20}34${report:22}
	run rfidctl decode --hex - <<<"$report"
	like "$protocol: the sample is good" "$out:$err" "protocol=$protocol.*read .*:$"

	for named in "$protocol" auto; do
		says "$protocol as $named: cut" \
			"1 $protocol frame is cut short, with $((size - 4)) of at least .*all of its bytes" \
			"${report:0:-8}" --protocol "$named"
		says "$protocol as $named: each one cut" "3 $protocol frames are cut" \
			"${report:0:-8}${report:0:-8}${report:0:-8}" --protocol "$named"
		says "$protocol as $named: damaged" "2 whole $protocol frames fail their check.*cable" \
			"$damaged$damaged" --protocol "$named"
		for stops in 1 2; do
			says "$protocol as $named: inverted, $stops stop bits" \
				"$protocol frames .*polarity is inverted.*RS-232" \
				"$(uart "$report" 1 1 $stops)" --protocol "$named"
		done
	done
	says "$protocol: inverted bit for bit" "polarity is inverted" \
		"$(tr 0-9A-F FEDCBA9876543210 <<<"$report")"
	for ratio in 2 3; do
		says "$protocol: $ratio times too fast" "about $ratio times.*1/$ratio of that baud" \
			"$(uart "$report" 0 $ratio 1)"
	done
	says "$protocol: 12 times too fast" "are 00.*lower speed" "$(uart "$report" 0 12 1)"
	says "$protocol as another protocol" "good $protocol frames.*with --protocol $protocol$" \
		"$report" --protocol cr802
done

says "a frame without its start" "cut off at its start" "${card:8}" --protocol em4100
says "a host's frame" "from a host.*them with --from host$" CFFF0070002415 --protocol m200
says "a reply is no tag report" "tag reports.*good uhfreader18 or uhfreader288 frames.*with --protocol" \
	05002500FD30
says "a relative without a check" "--protocol em4100-nocheck$" \
	0A303930303137333535310D --protocol em4100
says "binary 125 kHz" "in binary.*not supported" 020A0209001735517203 --protocol em4100
says "Modbus" "Modbus.*not supported" 0103020001798401030200017984
says "a reader that prints decimal" "text in a form that is not supported" \
	303030313532303937370D0A --protocol em4100

run rfidctl decode --hex --protocol em4100 - <<<2B00517C090F
like "--hex on a reader's own characters" "$err" "leave out --hex, with --protocol em18"
run rfidctl decode --hex --protocol m200 - <<<"5A 91 3C 6B E5 17 D2 49 B6 2D"
like "bytes that show nothing get the possibilities" "$err" "may have another speed"
unlike "and no cause, nor what was just tried" "$err" "$causes|--protocol|--from| 0 "
run rfidctl decode --hex --format '{id}' - <<<"$card ${card:0:20}34${card:22} $card"
like "damage between good frames" "$(xargs <<<"$out"):$err" \
	"^0900173551 0900173551:.*14 of 42 bytes.*1 whole em4100 frame fails"
done_testing
