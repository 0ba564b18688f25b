#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl send, and what is said when a reader does not answer.
. selftests/tap.sh
. selftests/cli/support/readers.sh

start_reader dock m200
run rfidctl send dock 0x53 "0x14," 00
is "send prints nothing" "$status:$out:$err" 0::
check "and the reader gets it" wait_for has "$tmp/dock.log" '^command 0053 1400 '
run rfidctl send --timeout 20 --json dock 114
is "a reply" "$(jq -c '[.type, .command, .status, .data[30:32]]' <<<"$out")" \
	'["frame",114,0,"14"]'

start_monitor first --scan dock
first_pid=$monitor_pid
start_monitor second dock
spawn rfidctl send --timeout 20 --json dock 0x70 >"$tmp/info"
info_pid=$!
run rfidctl send --timeout 20 --json dock 0x72
reap "$info_pid"
is "two programs send at once, and each gets its reply" \
	"$(jq .command "$tmp/info" - <<<"$out" | xargs)" "112 114"
check "while one listens" wait_for has "$tmp/first.out" " read "
check "and so does another" wait_for has "$tmp/second.out" " read "
stop "$first_pid"
stop "$monitor_pid"

run rfidctl send --protocol m200-alt dock 0x52
like "--protocol guards a command" "$status:$err" "^1:.*protocol"
run rfidctl send dock 1 "$(printf '%0600d' 0)"
like "too much data" "$status:$err" "^1:.*too much data"
run rfidctl send --address 256 dock 0x72
like "an address that does not fit" "$status:$err" "^1:.*does not fit"
check "none of them was sent" test "$(grep -c '^command 0052' "$tmp/dock.log")" = 0

# meanwhile HEX: these bytes come while a request waits in vain
meanwhile()
{
	local sent=$(($(<"$sysfs/statistics/sent_frames") + 1)) pid

	spawn rfidctl send --timeout 3 dock 0x7777 2>"$tmp/send.err"
	pid=$!
	wait_for reads "$sysfs/statistics/sent_frames" $sent
	tell dock raw "$1"
	reap $pid
	err=$(<"$tmp/send.err")
}

wait_for has "$tmp/dock.log" '^scan off'
run rfidctl send --timeout 20 dock 0x72
run rfidctl send --timeout 100ms dock 0x7776
like "a timeout on a quiet line" "$status:$err" \
	"^1:.*nothing was received.*m200 at 115200 baud.*rfidctl probe /dev/pts/[0-9]"
meanwhile 55555555555555
like "a timeout with bytes" "$status:$err" \
	"^1:.*7 bytes were received, but no m200 frame.*speed.*rfidctl probe"
rfidctl set dock protocol=auto
run rfidctl send dock 0x72
like "before auto has decided" "$status:$err" "^1:.*protocol is not known yet"
stop_reader

start_reader alt m200-alt
run rfidctl send --timeout 20 alt 0x52
is "m200-alt is greeted first" \
	"$status:$(awk '/^command/ { print $2 }' "$tmp/alt.log" | xargs)" "0:0021 0052"
stop_reader

start_sim real --protocol m200
attach real --protocol m200-alt "$tmp/real.tty"
run rfidctl send "$dev" 0x52
is "a real m200 is not reset by m200-alt's codes" \
	"$status:$(awk '/^command/ { print $2 }' "$tmp/real.log")" "1:0021"
stop_reader

start_reader parts uhfreader288 --tags 40
run rfidctl send --timeout 20 --json parts 1 0400
is "a reply in parts is printed whole" \
	"$status:$(jq -cs '[length > 1, (.[:-1] | map(.status) | unique), .[-1].status]' <<<"$out")" \
	"0:[true,[3],1]"
done_testing
