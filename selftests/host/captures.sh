#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Stored captures in rfidctl decode, tshark and rfidsim. The files are of format
# version 1, which every release must read: never record them again.
. selftests/tap.sh
. selftests/cli/support/readers.sh

captures=selftests/data/captures
tag=3039606303C74380001A0559

# dissect CAPTURE FILTER FIELD...
dissect()
{
	local field options=()

	for field in "${@:3}"; do
		options+=(-e "$field")
	done
	HOME=$tmp tshark -n -X lua_script:tools/wireshark/rfidtty.lua -r "$1" \
		-Y "$2" -T fields -E separator=, "${options[@]}" 2>/dev/null | xargs
}

# keys FILE KEY...: of each record in it
keys()
{
	rfidctl decode --junk --format "$(printf '{%s},' "${@:2}")" "$1" 2>/dev/null | xargs
}

is "decode gives junk, both directions and the tags" \
	"$(keys $captures/m200.pcap type from command id)" \
	"junk,,,, frame,host,2,, frame,,2,, frame,host,1,, frame,,1,, read,,,$tag, \
frame,,1,, read,,,$tag, frame,host,2,, frame,,2,,"
like "with their times" "$(keys $captures/m200.pcap time)" '^2026-12-21T15:43:38\.374'
like "stuffed bytes are unstuffed" "$(keys $captures/cr802.pcap id)" ' 01AA0203,'

is "tshark shows protocol, command and tag" \
	"$(dissect $captures/cr802.pcap rfidtty.tag rfidtty.{protocol,command,command_name,tag})" \
	"cr802,0x0202,anticollision,01AA0203"
is "it filters by tag, with antenna and RSSI" \
	"$(dissect $captures/m200.pcap "rfidtty.tag == \"$tag\"" frame.number \
		rfidtty.{antenna,rssi_dbm})" "5,1,-52 6,1,-52"
is "and by direction" \
	"$(dissect $captures/m200.pcap 'rfidtty.from == 1' rfidtty.command_name)" \
	"stop inventory stop"
is "it shows junk" "$(dissect $captures/m200.pcap 'rfidtty.kind == 2' rfidtty.wire)" 112233

# The first packet's header length, behind pcap's 40 bytes
cp $captures/m200.pcap "$tmp/damaged.pcap"
printf '\377' | dd of="$tmp/damaged.pcap" bs=1 seek=50 conv=notrunc status=none
is "it marks a damaged packet and goes on" \
	"$(dissect "$tmp/damaged.pcap" 'rfidtty.damaged || rfidtty.tag' frame.number)" "1 5 6"
run rfidctl decode "$tmp/damaged.pcap"
like "decode names that packet" "$status $err" '^1 .*packet 1 is damaged'

HOME=$tmp tshark -r $captures/m200.pcap -F pcapng -w - >"$tmp/saved.pcapng" 2>/dev/null
is "a capture that Wireshark saved as pcapng reads the same" \
	"$(keys "$tmp/saved.pcapng" time frame)" "$(keys $captures/m200.pcap time frame)"

start_sim replay --replay $captures/m200.pcap --paused
spawn cat "$tmp/replay.tty" >"$tmp/heard" 2>/dev/null
start=${EPOCHREALTIME/[.,]/}
tell replay resume
wait_for has "$tmp/replay.log" '^replayed 5'
# A slow machine can only make this longer.
check "rfidsim keeps the pauses, which add up to a second" \
	test $((${EPOCHREALTIME/[.,]/} - start)) -ge 1000000

heard_all()
{
	[ "$(keys "$tmp/heard" type)" = "junk, frame, frame, read, frame, read, frame," ]
}
check "and sends the reader's side alone, junk included" wait_for heard_all

done_testing
