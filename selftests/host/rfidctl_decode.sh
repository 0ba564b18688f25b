#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl decode, and through it every style of output.
. selftests/tap.sh
. selftests/host/support/output.sh

sample=selftests/data/m200.hex
epc=3039606303C74380001A0559
sgtin=CF0100011200FD6202000C${epc}433F
card=CF0100010B00FDA8010005120057A8B32AA6
stopped=CF010002010095AE
all=$sgtin$card$stopped

# decode TEXT OPTION...: TEXT is given to printf %b
decode()
{
	printf %b "$1" >"$tmp/in"
	run rfidctl decode --protocol m200 --hex "${@:2}" "$tmp/in"
}

run rfidctl decode --protocol m200 --hex --json "$sample"
json=$out
is "a clean file gives no message" "$status:$err" 0:
is "each frame is followed by its tags" "$(jq -r .type <<<"$json" | xargs)" \
	"frame read frame read frame"
is "a frame's keys" \
	"$(jq -cs '.[2] | [.protocol, .address, .command, .status, .data]' <<<"$json")" \
	'["m200",1,1,0,"FDA8010005120057A8B3"]'
is "a tag's keys" \
	"$(jq -cs '.[1] | [.id, .antenna, .rssi_dbm, .uri]' <<<"$json")" \
	"[\"$epc\",2,-67,\"urn:epc:id:sgtin:360844.0990478.1705305\"]"
is "what the reader does not report is absent" \
	"$(jq -cs '.[3] | [has("tid"), has("pc"), has("uri"), has("time")]' <<<"$json")" \
	"[false,false,false,false]"

bytes "$all" >"$tmp/raw"
run rfidctl decode --protocol M200 --json "$tmp/raw"
is "raw bytes" "$out" "$json"
run rfidctl decode --json - <"$tmp/raw"
is "auto, from standard input" "$out" "$json"
run rfidctl decode --protocol auto --json - < <(bytes "${card:14}$all")
is "auto, starting inside a frame" "$out" "$json"

for form in "${all,,}" "\xEF\xBB\xBF$sgtin\r\n$card\r\n\r\n$stopped\r\n" \
	"${all//??/0x&, }" "${sgtin//??/&:}${card//??/& }\n$stopped" \
	"${all:0:20}\n${all:20}"; do
	decode "$form" --json
	is "hex as ${form:0:24}" "$status:$out" "0:$json"
done

decode "$sgtin\nCF 01 zz\n" --format '{type}'
like "bad hex names its line" "$status:$err" "^1:.*line 2"
is "and what came before is kept" "$out" $'frame\nread'
decode "CF 01 0"
like "half a byte is refused" "$status:$err" "^1:.*line 1"
decode ""
is "an empty file is no error" "$status:$out:$err" 0::

decode "0000 CF0100FFF0 $card CF01" --junk --format '{type} {data}'
is "the end of input frees a frame behind a false start" \
	"$(grep -v junk <<<"$out")" $'frame FDA8010005120057A8B3\nread '
is "--junk shows every other byte" \
	"$(sed -n 's/^junk //p' <<<"$out" | tr -d '\n')" 0000CF0100FFF0CF01
like "and a note counts them" "$status:$err" "^0:.* 9 of 27 bytes made no frame"
decode "${card%??}00"
like "a wrong check gives no frame" "$out:$err" "^:.*no m200 frame.*1 whole m200 frame fails its check"
decode CF0100010600FDA801000C72AB --format '{type}'
like "a report that does not fit is a frame without a tag" "$out:$err" \
	"^frame:.*made no sense"
run rfidctl decode "$sample"
like "hex without --hex gets a hint" "$err" "add --hex"

decode CFFF0070002415 --from host --json
is "a host's frame has no status" \
	"$(jq -c '[.type, .from, .address, .command, .data, has("status")]' <<<"$out")" \
	'["frame","host",255,112,"",false]'

decode "$card"
is "text" "$out" "frame protocol=m200 address=1 command=0x01 status=0x00 data=FDA8010005120057A8B3
read 120057A8B3 address=1 antenna=1 rssi_dbm=-60.0"
decode "$card" --id-format decimal
like "an id as the decimal on a card" "$out" "read 0005744819 "
decode "$card" --id-format facility --fields type,id,rssi_dbm
is "CSV quotes a comma and leaves numbers alone" "$out" \
	$'type,id,rssi_dbm\nframe,,\nread,"087,43187",-60.0'
decode "$card" --id-format decimal --json
is "JSON keeps the id in hex" "$(jq -cs '.[1] | [.id, .id_text]' <<<"$out")" \
	'["120057A8B3","0005744819"]'
decode "$sgtin$card" --id-format gs1 --format '{id}'
is "an id that is no GS1 EPC stays hex" "$(xargs <<<"$out")" \
	"urn:epc:id:sgtin:360844.0990478.1705305 120057A8B3"
decode "$stopped" --format '{{{type}}}\t%s {command}'
is "--format's escapes" "$out" $'{frame}\t%s 2'
decode "$all" --csv
is "every CSV row has the header's columns" \
	"$(awk -F, '{ print NF }' <<<"$out" | sort -u | wc -l):$(wc -l <<<"$out")" 1:6

mkfifo "$tmp/pipe"
exec {pipe}<>"$tmp/pipe"
spawn rfidctl decode --protocol m200 "$tmp/pipe" >"$tmp/live" {pipe}>&-
bytes "$card" >&"$pipe"
check "a pipe is decoded as it comes" wait_for grep -q '^read' "$tmp/live"
exec {pipe}>&-

run rfidctl decode "$tmp/missing"
like "a missing file" "$status:$err" "^1:.*missing: No such file"
run rfidctl decode "$tmp"
like "a directory" "$status:$err" "^1:.*Is a directory"
rfidctl decode "$tmp/raw" >/dev/full 2>"$tmp/err"
like "a full disk" "$?:$(<"$tmp/err")" "^1:.*No space left"

if [ -z "${RFID_VECTORS-}" ]; then
	skip "the vectors" "RFID_VECTORS is not set"
	done_testing
fi
for file in "$RFID_VECTORS"/*.jsonl; do
	protocol=$(basename "$file" .jsonl)
	if ! rfidctl decode --protocol "$protocol" /dev/null 2>/dev/null; then
		run rfidctl decode --hex - < <(vector_wire "$file" reader)
		like "$protocol vectors are named as foreign" "$out:$err" \
			"^:.*frames of .* not supported"
		continue
	fi
	for from in reader host; do
		vector_wire "$file" "$from" >"$tmp/wire"
		[ -s "$tmp/wire" ] || continue
		rfidctl decode --protocol "$protocol" --from "$from" --hex --json \
			"$tmp/wire" >"$tmp/decoded"
		is "$protocol vectors from the $from" \
			"$(vector_mismatches "$file" "$from" "$tmp/decoded")" ""
	done
done
done_testing
