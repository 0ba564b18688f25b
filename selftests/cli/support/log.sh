# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # variables shared with tap.sh and the tests
#
# A recorder of the log $db, for the shell tests. Source this after readers.sh.

db=$tmp/log.db

# start_recorder ARGUMENT...: its messages are in $tmp/recorder.err
start_recorder()
{
	start_listening recorder rfidctl log record --file "$db" "$@"
	recorder_pid=$monitor_pid
}

# show OPTION...
show()
{
	rfidctl log show --file "$db" "$@"
}

# logged REGEX [OPTION...]: some event's JSON matches
logged()
{
	[[ $(show --json "${@:2}" 2>/dev/null) =~ $1 ]]
}

# sql STATEMENT: the log has to be there already
sql()
{
	sqlite3 -cmd '.timeout 60000' -cmd '.output /dev/null' \
		-cmd '.filectrl persist_wal 1' -cmd .output "$db" "$1"
}

# sql_is STATEMENT VALUE
sql_is()
{
	[ "$(sql "$1")" = "$2" ]
}

# fresh_log: a copy of the log of format 1, in place of $db
fresh_log()
{
	rm -f "$db" "$db"-*
	cp selftests/data/log/format-1.db "$db"
}

# add_events N [NUMBER]: as many more copies of an event, by default a decision
add_events()
{
	sql "INSERT INTO events (time_us, event_id, type, reader, id, decision, visit, json)
		SELECT unixepoch() * 1000000, hex(randomblob(8)), type, reader, id, decision, visit, json
		FROM generate_series(1, $1), events WHERE number = ${2:-4}"
}
