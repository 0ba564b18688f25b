#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# monitor --backlog, and the recorder: late, unlucky, and out of room.
. selftests/tap.sh
. selftests/cli/support/served.sh
. selftests/cli/support/log.sh

ann=E28011700000000000000001 stranger=E28011700000000000000002
backlog=/sys/module/n_rfid/parameters/backlog

as_member()
{
	setpriv --reuid 65534 --regid 65534 --groups rfid "$@"
}

# decide N: the reader "small" has then denied so many in all
decide()
{
	tell small report $(($1 - $(<"$sysfs/statistics/denied")))
	wait_for reads "$sysfs/statistics/denied" "$1"
}

start_small()
{
	attach small --protocol m200 --name small "$tmp/small.tty"
	patient
	rfidctl gate small --mode allow --relay 0 &>/dev/null
}

# story: each event in a word or two
story()
{
	show --csv "$@" | awk -F, 'NR > 1 {
		print ($15 $23 ? $15 $23 : $5) ($21 ? ":" $21 : "") }' | uniq -c | xargs
}

groupadd --force --system rfid
chmod 755 "$tmp"
printf 'Name,EPC\n"=Ann ""O\x27Neil"", Zo\xC3\xAB",%s\n' $ann >"$tmp/door.csv"
start_sim door --protocol m200 --tags 0
configure "protocol = m200" "scan = on" "gate_mode = allow" "list = door.csv"
serve
start_monitor live --json --events gate door
live_pid=$monitor_pid
tell door add $ann
wait_for has "$tmp/live.out" $ann
rfidctl door door lock >/dev/null

start_monitor late --json --backlog door
tell door add $stranger
wait_for has "$tmp/late.out" $stranger
is "monitor --backlog gives the past, then the present, each once" \
	"$(grep -Eow 'attached|allow|lock|deny' "$tmp/late.out" | xargs)" \
	"attached allow lock deny"

start_recorder
check "a recorder that comes late gets it all" wait_for logged $stranger
is "log show --json has what monitor has" \
	"$(show --json | sed -n '/"gate"/s/"time":"[^"]*"//p')" \
	"$(sed 's/"time":"[^"]*"//' "$tmp/live.out")"
is "at the times when it happened" "$(show --json | head -3)" "$(head -3 "$tmp/late.out")"
stop "$live_pid"
printf 'Name,EPC\nBob,%s\n' $ann >"$tmp/door.csv"
is "the holder is the one of that day" "$(show --id $ann --format '{holder}')" \
	"=Ann \"O'Neil\", Zoë"

printf 'Name,EPC\nCourier,%s\n' $stranger >"$tmp/other.csv"
start_listening other rfidctl log record --file "$tmp/other.db" --names "$tmp/other.csv"
db=$tmp/other.db check "--names takes holders from another list" \
	wait_for logged '"holder":"Courier"'
stop "$monitor_pid"

is "only root and the group may read the files" \
	"$(stat -c '%a %U %G' "$db" "$db-wal" "$db-shm" | uniq)" "640 root rfid"
run as_nobody rfidctl log show --file "$db"
like "others are told so" "$status:$out:$err" "^1::.*join the group rfid"
everything=$(show)
is "a member reads while the recorder runs" \
	"$(as_member rfidctl log show --file "$db")" "$everything"
kill -KILL "$recorder_pid"
reap "$recorder_pid" 2>/dev/null
is "and after it was killed" "$(as_member rfidctl log show --file "$db")" "$everything"

stop "$serve_pid"
start_recorder --visits
like "a reader that went meanwhile is a loss of unknown size" "$(show)" \
	' door lost reason=vanished$'

start_reader belt m200 --tags 0
rfidctl gate belt --mode allow &>/dev/null
rfidctl scan belt on
wait_for logged 'vanished.*attached'
tell belt add $ann
wait_for logged '"deny"' --reader belt
stop_reader
wait_for logged detached --reader belt
is "--visits records arrivals and departures, in their order" \
	"$(show --reader belt --visits --id $ann --format '{type}' | xargs)" "arrive gate depart"

check "the recorder lets the module go" wait_for rmmod n_rfid
insmod "$RFID_MODULE"
echo 8 >$backlog
start_sim small --protocol m200 --numbered --quiet
start_small
decide 1
check "and follows its next load" wait_for logged '"deny"' --reader small
stop "$recorder_pid"
is "SIGTERM ends it well" $status 0
is "a member reads then too" "$(as_member rfidctl log show --file "$db")" "$(show)"

decide 21
like "monitor --backlog tells what was overwritten" \
	"$(rfidctl monitor --backlog --events gate --count 1 --json small 2>/dev/null)" \
	'^\{"type":"lost"[^}]*"count":1[45],[^}]*\}.\{"type":"gate"[^}]*"type_seq":14\}$'
start_recorder --visits small
wait_for logged overwritten
like "so does the log, to the event" "$(story --reader small)" \
	"(^| )1 unlisted 1 overwritten:12 8 unlisted$"
decide 22
wait_for logged '"type_seq":22' --reader small
like "and it counts the arrivals that it missed" "$(story --reader small --visits)" \
	" arrivals:20 "
stop "$attach_pid"
stop "$recorder_pid"

echo 16384 >$backlog
mkdir "$tmp/disk"
mount -t tmpfs -o size=2m,mode=755 tmpfs "$tmp/disk"
db=$tmp/disk/log.db
start_recorder
start_small
decide 1
wait_for logged '"deny"'
cat /dev/zero >"$tmp/disk/ballast" 2>/dev/null
check "the gate decides while the disk is full" decide 100
check "the recorder says that it is" wait_for has "$tmp/recorder.err" "disk is full"
like "a member still reads" "$(as_member rfidctl log show --file "$db")" deny
stop "$attach_pid"
rm "$tmp/disk/ballast"
wait_for has "$tmp/recorder.err" "recording again"
like "nothing is lost, though the reader has gone" "$(story)" \
	"^1 attached (1 protocol )?100 unlisted 1 detached$"

start_small
decide 5
wait_for sql_is "SELECT count(decision) FROM events" 105
head -c 20000 /dev/zero | tr '\0' x | dd of="$db" conv=notrunc status=none
check "the gate decides with a damaged log" decide 7
check "the recorder says that it is" wait_for has "$tmp/recorder.err" "damaged.*log.db.damaged-1"
wait_for has_many "$tmp/recorder.err" "recording again" 2
like "a new log has the loss, and all that the driver has kept" "$(story)" \
	"^1 replaced 1 attached (1 protocol )?7 unlisted$"
stop "$recorder_pid"
umount "$tmp/disk"
done_testing
