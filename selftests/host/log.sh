#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl log without a reader: queries on a log of format 1, and the file's upkeep.
. selftests/tap.sh
. selftests/cli/support/readers.sh
. selftests/cli/support/log.sh

# Clocks went back on 25 October 2026, when 02:30 came twice.
export TZ=CET-1CEST,M3.5.0,M10.5.0/3
ann=E2801170000000000057A8B3

# finds WANTED OPTION...
finds()
{
	is "${*:2}" "$(show --format '{decision}{action}{state}' "${@:2}" 2>/dev/null | xargs)" "$1"
}

# refused REGEX ARGUMENT...
refused()
{
	run rfidctl log "${@:2}"
	like "log ${*:2}" "$status:$out:$err" "^2::.*$1"
}

# untouched NAME REGEX: neither action takes $db, nor changes it
untouched()
{
	cp "$db" "$tmp/before"
	run timeout 60 rfidctl log record --file "$db" absent
	like "record refuses $1" "$status:$err" "^1:.*$2"
	run show
	like "show refuses it" "$status:$out:$err" "^1::.*($2|not a database)"
	check "it is unchanged" cmp "$db" "$tmp/before"
}

# spoil OFFSET: a page's worth of the file
spoil()
{
	head -c 4096 /dev/zero | tr '\0' x |
		dd of="$db" bs=4096 seek="$1" conv=notrunc status=none
}

fresh_log
is "--json is what was recorded" "$(show --json --visits)" \
	"$(sqlite3 "file:$db?immutable=1" 'SELECT json FROM events')"
is "reading leaves nothing beside the file" "$(compgen -G "$db?*")" ""
is "text, in local time" "$(show --id $ann 2>/dev/null | head -1)" \
	"2026-10-23 18:30:00.173 rfid0 door gate $ann holder=\"=Ann \\\"O'Neil\\\", Zoë\" source=driver decision=allow address=1 antenna=1 fired=yes relay=1"
door=(--since 2026-10-25T00:30Z --until 2026-10-25T00:30:02Z)
like "text tells who opened the door" "$(show "${door[@]}")" "source=user action=open uid=0 fired=yes"
like "and so does CSV" "$(show --csv "${door[@]}")" ",true,,,,user,open,0,$"
is "the released columns keep their places" "$(show --csv --since now --until now)" \
	"time,host,device,name,type,type_seq,id,uri,address,antenna,rssi_dbm,direction,reads,decision,state,port,level,command,status,data,count,fired,reason,error,peak_time,source,action,uid,holder"
like "a name stays text in CSV, and local time comes last" \
	"$(show --csv --local-time --denied 2>/dev/null | tail -1)" \
	",false,locked,,,driver,,,\"'=Ann \"\"O'Neil\"\", Zoë\",2026-10-25 02:30:01$"
like "a departure has its peak_time" "$(show --visits --fields type,peak_time 2>/dev/null)" \
	"depart,2026-10-23T16:30:0"

finds "deny deny" --denied
finds "allow deny" --id "e2:80:11:70:00:00:00:00:00:57:a8:b3"
finds "" --id 0057A8B3
finds "allow deny" --id 5744819 --id-format decimal
finds "deny" --id 087,43187 --id-format facility --denied
finds "" --reader "door' OR 1 --"
finds "attached protocol allow" --reader door --until 2026-10-23
finds "deny" --since 2026-10-24 --until 2026/10/24
finds "deny" --since "2026-10-24 23:45" --until "2026-10-24 24:00"
finds "open opened closed lock deny" --since "2026-10-25 02:29" --until "2026-10-25 02:31"
finds "lock deny" --since "2026-10-25 02:29+01:00" --until "2026-10-25"
finds "deny" --since 2026-10-25T01:30:01.2Z --until @1792891802
is "--id-format in JSON" "$(show --json --id-format decimal --id 5744819 2>/dev/null |
	jq -r '.id + " " + .id_text' | uniq)" "$ann 0005744819"
run show --denied
like "a filter does not hide that events were lost" "$status:$err" "^0:.*lost in this time"
gap=(--since "2026-10-25 02:00" --until 2026-10-25)
like "nor does --until, though a loss has the time of the next event" \
	"$(show "${gap[@]}" | tail -1)" "^2026-10-26 .* lost .*overwritten"
run show --denied "${gap[@]}"
like "nor both" "$status:$err" "^0:.*lost in this time"
is "a loss that began after the range is not told" "$(show --until 2026-10-24 | grep -c lost)" 0
sql "UPDATE events SET time_us = time_us + 86400000000, reader = 'other' WHERE number = 14;
	UPDATE events SET time_us = time_us + 86400000000 WHERE number = 15"
check "a later visit, or another reader's event, does not hide one" logged overwritten "${gap[@]}"
fresh_log

sql "UPDATE events SET time_us = (unixepoch() - 7200) * 1000000 WHERE number = 25"
for since in yesterday "Yesterday 0:00" 3h -3h "3 hours ago" 1d; do
	finds detached --since "$since" --until 1h
done
finds "" --since 119min --until now

refused "not one of record, show" list
for time in 01/02/2027 2027-02-30 "2027-03-31 25:00" "2027-03-31 7" 12 "" 99999999999999999999d; do
	refused "is not a time such as" show --since "$time"
done
refused "before --since" show --since 2027-01-02 --until "2027-01-01 12:00"
refused "--id: " show --id "1' OR 1"
refused "prefix" show --id 'E280*'
refused "not a size" record --file "$db" --max-size 10k
refused "not a time" record --file "$db" --max-age 0
run rfidctl monitor --backlog --netlink
like "monitor --backlog --netlink" "$status:$err" "^2:.*no backlog"

sql "UPDATE events SET json = '{\"type\":\"gate\",\"uri\":\"x\"}' WHERE number = 4;
	UPDATE events SET json = '{\"type\":7' WHERE number = 7"
run show --json
like "events that cannot be read are counted, and the rest shown" \
	"$status:$(wc -l <<<"$out"):$err" "^1:17:.*2 of these events"

fresh_log
sql "PRAGMA user_version = 2"
rm "$db"-*
chmod 604 "$db"
untouched "a later format" "has format 2"
is "also in its mode, and has nothing beside it" "$(stat -c %a "$db"*)" 604
rm "$db"*
sqlite3 "$db" "CREATE TABLE other (x)"
untouched "another database" "not a log"
echo "a letter" >"$db"
untouched "another file" "not a log"
is "and leaves nothing beside it" "$(compgen -G "$db?*")" ""

rm "$db"
start_listening cramped prlimit --fsize=8192: rfidctl log record --file "$db" absent
check "with no room to make a log, the recorder says so" has "$tmp/cramped.err" "trying again"
prlimit --pid "$monitor_pid" --fsize=unlimited:
check "and makes it once there is" wait_for has "$tmp/cramped.err" "recording again"
stop "$monitor_pid"
is "as one that can shrink" "$(sql 'PRAGMA auto_vacuum')" 2

# Old, from a clock that was never set, old; then recent, old again, recent
fresh_log
add_events 600
sql "UPDATE events SET time_us = (unixepoch() - 3 * 86400) * 1000000 WHERE number < 600 OR number = 610;
	UPDATE events SET time_us = 5000000 WHERE number IN (7, 600)"
start_recorder --max-age 2d absent
check "--max-age removes what is old, and nothing that only seems so" \
	wait_for sql_is "SELECT min(number), count(*) FROM events" "600|26"
run timeout 60 rfidctl log record --file "$db" absent
like "there is one recorder to a log" "$status:$err" "^1:.*another recorder"
mv "$db" "$tmp/moved.db"
check "a log that is moved away gets a successor" wait_for logged replaced
is "and is whole" "$(db=$tmp/moved.db show | wc -l)" 26
rm "$db"*
check "one that is removed with the files beside it leaves a loss too" wait_for logged replaced
stop "$recorder_pid"

fresh_log
add_events 10000
start_recorder --max-size 1M --max-age 36500 absent
check "--max-size removes the oldest" wait_for sql_is \
	"SELECT min(number) > 5000 AND max(number) = 10025 AND count(*) > 1000 FROM events" 1
stop "$recorder_pid"
check "and the file shrinks" test "$(cat "$db" "$db-wal" | wc -c)" -le $((1024 * 1024))

fresh_log
sql "UPDATE sqlite_sequence SET seq = 100010"
add_events 1
start_recorder --max-age 36500 absent
check "visits give way once there are 100,000 later events" wait_for sql_is \
	"SELECT sum(visit), sum(NOT visit) FROM events" "2|20"
stop "$recorder_pid"

fresh_log
add_events 1000
sql "PRAGMA wal_checkpoint(TRUNCATE)" >/dev/null
spoil "$(sql "SELECT pageno - 1 FROM dbstat WHERE name = 'events' AND pagetype = 'leaf' LIMIT 1 OFFSET 50")"
run show
like "show gives what comes before damage, and fails" "$status:$err:$out" "^1:.*damaged.*allow"
start_recorder --max-age 36500 absent
check "the recorder finds it, and starts anew" wait_for logged replaced
like "what can be read is kept" "$(db=$db.damaged-1 show 2>&1)" allow
stop "$recorder_pid"
done_testing
