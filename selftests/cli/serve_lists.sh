#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl serve: the last good list, reloads that answer, and the renewal of rules.
. selftests/tap.sh
. selftests/cli/support/served.sh

first=E28011700000000000000001
second=E28011700000000000000002
list=$tmp/door.csv
kept=$RFID_STATE_DIR/door/list
gate=("protocol = m200" "scan = on" "gate_mode = allow" "list = door.csv")

# write_list LINE...: in one step, as editors do
write_list()
{
	printf '%s\n' "$@" >"$list.new" && mv "$list.new" "$list"
}

fallback_metric()
{
	rfidctl stats --prometheus | sed -n 's/^rfid_list_fallback{.*} //p'
}

lacks()
{
	! has "$@"
}

start_sim door --protocol m200 --tags 0 --quiet
write_list $first
configure "${gate[@]}"
serve
write_list $first $second
run rfidctl config reload door
like "a reload is over when it returns" "$status $(settings list_ids) $err" "^0 2 .*reloaded"
configure "${gate[@]}" "power_dbm = 50"
run rfidctl config reload door
like "it fails with what only serve can find out" "$status $err" "^1 .*power .* not set"
configure "${gate[@]}"

write_list $second
check "the last good list follows an edit" wait_for lacks "$kept" $first
write_list $second oops
check "serve warns of a bad edit at once" wait_for has "$tmp/serve.err" "door.csv: line 2"
run rfidctl config reload door
like "a failed reload says why" "$status $err" "^1 .*door.csv: line 2.*not reloaded"
run as_nobody rfidctl config reload door
like "only its owner reloads" "$status $err" "^1 .*no permission"
stop "$serve_pid"
run rfidctl config reload door
like "and only while it runs" "$status $err" "^1 .*not running"

serve
like "a bad list gives way to the last good one" \
	"$(settings list_ids) $(fallback_metric) $(<"$tmp/serve.err")" \
	"^1 1 .*door.csv: line 2.*USING THE LAST GOOD LIST"
tell door "add $first"
tell door "add $second"
wait_for reads "$sysfs/statistics/arrivals" 2
is "which admits one badge, and not the revoked one" \
	"$(settings statistics/allowed statistics/denied)" "1 1"
is "only root can read it" "$(stat -c %a "$kept")" 600
write_list $first $second
rfidctl config reload door 2>/dev/null
is "a mended list ends that" "$(settings list_ids) $(fallback_metric)" "2 0"
stop "$serve_pid"

# overtaken COMMAND...: runs it while the removal of an id waits for its turn
overtaken()
{
	local holder editor

	spawn flock --no-fork "$tmp/.door.csv.lock" sleep infinity
	holder=$!
	wait_for has /proc/locks "FLOCK.* $holder "
	spawn rfidctl allow remove door $first 2>"$tmp/remove.err"
	editor=$!
	wait_for has /proc/locks "> FLOCK.* $editor "
	"$@"
	stop "$holder"
	reap "$editor"
}

# shellcheck disable=SC2317 # overtaken calls it
restart()
{
	stop "$serve_pid"
	serve
}

overtaken serve
is "a reader that comes during an edit gets the new list" "$status $(settings list_ids)" "0 1"
write_list $first $second
overtaken restart
is "so does one that comes back" "$status $(settings list_ids)" "0 1"
stop "$serve_pid"
write_list $first $second

mount -t tmpfs -o size=4k none "$RFID_STATE_DIR/door"
serve
write_list $second
check "on a full disk, a list that is out of date is not kept" wait_for test ! -e "$kept"
head -c 4096 /dev/zero >"$RFID_STATE_DIR/door/filler" 2>/dev/null
rfidctl door door lock
stop "$serve_pid"
serve
like "and a lock is, all the same" "$(rfidctl door door status)" mode=lock
stop "$serve_pid"
umount "$RFID_STATE_DIR/door"

# travel DAYS: sets the clock, and waits for the list to follow
renewals=0
travel()
{
	date -s "$1 days" >/dev/null
	wait_for has_many "$tmp/serve.err" renewed $((++renewals))
}

# decision ID: on a badge that is shown now, with its reason
decision()
{
	local before

	before=$(wc -l <"$tmp/gate.out")
	tell door "add $1"
	wait_for has_lines "$tmp/gate.out" $((before + 1))
	tail -n 1 "$tmp/gate.out"
}

third=E28011700000000000000003
tell door clear
write_list "ID,Hours,Valid until" "$first,Mon-Sun 00:00-24:00," \
	"$second,Mon-Sun 00:00-24:00," "$third,,$(date -d '700 days' +%F)"
configure "${gate[@]}" "list_rules = on"
serve
start_monitor gate --events gate --format '{decision}{reason}' door
travel +500
is "rules are worked out anew when a day has passed" "$(decision $first)" allow
write_list "ID,Hours" "$first,never ever"
travel +500
is "also from the last good list" \
	"$(decision $second) $(decision $third) $(fallback_metric)" "allow denyexpired 1"
check "and when it is set back" travel -1000
done_testing
