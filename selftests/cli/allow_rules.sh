#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Rules and single badges, against the driver and a clock that is set.
. selftests/tap.sh
. selftests/cli/support/served.sh

[ -d /.guest ] || skip_all "sets the clock"
export TZ=Europe/Berlin

# Deadlines go by $SECONDS, which follows the clock.
set_clock()
{
	local seconds=$SECONDS

	date -s "$1" >/dev/null
	SECONDS=$seconds
}

booted=$((EPOCHSECONDS - SECONDS))

# shellcheck disable=SC2317 # the trap calls it
restore_clock()
{
	set_clock "@$((booted + SECONDS))"
	tap_cleanup
}
trap restore_clock EXIT

# verdict TIME ID: adds allow, or the reason, to $got. An id comes once only
verdict()
{
	[ "$1" = now ] || set_clock "$1"
	tell door "add $2"
	wait_for has "$tmp/gate.out" "^$2 "
	tell door "remove $2"
	got+=("$(sed -n "s/^$2 \(deny\)\?//p" "$tmp/gate.out")")
}

# judged NAME WANTED [TIME ID]...
judged()
{
	local name=$1 wanted=$2 got=()

	shift 2
	while (($#)); do
		verdict "$1" "$2"
		shift 2
	done
	is "$name" "${got[*]}" "$wanted"
}

start_sim door --protocol m200 --tags 0
configure "protocol = m200" "scan = on" "gate_mode = allow" "gate_relay = 0" \
	"depart_ms = 86400000" "list = staff.csv" "list_rules = on"
printf '%s\n' '# Staff' Name,EPC,Active Stores,AA000001, Lost,AA000002,no >"$tmp/staff.csv"
serve
start_monitor gate --format '{id} {decision}{reason}{holder}' --events gate door
judged "serve obeys list_rules, and monitor has the names" "allowStores inactiveLost" \
	now AA000001 now AA000002

check "add" rfidctl allow add door AA000003 --name Painter --until 2020-01-01
check "add through the device's name" rfidctl allow add "$device" AA000004 --name Van
rfidctl allow add door AA000005 2>/dev/null
check "remove" rfidctl allow remove door AA000005
judged "each is in force at once, with its name" "expiredPainter allowVan unlisted" \
	now AA000003 now AA000004 now AA000005
like "present has the names too" "$(rfidctl present --fields id,holder door)" AA000004,Van

# enrol ARGUMENT...: waits until it asks for the card
enrol()
{
	: >"$tmp/enrol.err"
	spawn rfidctl allow enrol "$@" >"$tmp/enrol.out" 2>>"$tmp/enrol.err"
	enrol_pid=$!
	started "$enrol_pid" "$tmp/enrol.err" 'present the card'
}

rfidctl allow add door AA000006 --name Passer-by 2>/dev/null
enrol door --hours always <<<'Night shift'
tell door "add AA000006"
wait_for has "$tmp/enrol.err" 'AA000006 is listed already, for Passer-by'
tell door "add AA000007"
reap "$enrol_pid"
is "enrol passes over a listed card, and asks for the name" \
	"$status $(<"$tmp/enrol.out") $(rfidctl allow show door AA000007)" \
	'0 AA000007 AA000007 holder="Night shift"'
enrol door Twins
kill -STOP "$enrol_pid"
tell door "add AA000008"
tell door "add AA000009"
wait_for has_many "$tmp/gate.out" '^AA00000[89]' 2
kill -CONT "$enrol_pid"
reap "$enrol_pid"
like "two new cards at once are refused" "$status $(<"$tmp/enrol.err")" '^1 .*came together'
run rfidctl allow enrol door Nobody --timeout 0.2
like "and those that lie there do not count" "$status $err" '^1 .*no new card came'

chmod 755 "$tmp"
chmod 600 "$tmp/staff.csv"
chmod 666 "$device"
is "who cannot read the list gets no names" "$(as_nobody rfidctl allow show door AA000001)" AA000001
echo AA000001=Other >"$tmp/names"
is "--names gives others" "$(rfidctl allow show --names "$tmp/names" door AA000001)" \
	"AA000001 holder=Other"
stop "$monitor_pid"
stop "$serve_pid"

# Without serve, which would load the list again whenever the clock is set.
attach plain --protocol m200 "$tmp/door.tty"
rfidctl set "$dev" scan=on depart_ms=86400000
rfidctl gate "$dev" --mode allow --relay 0 &>/dev/null
start_monitor gate --format '{id} {decision}{reason}' --events gate "$dev"
printf '%s\n' 'EPC,Valid from,Valid until,Hours,Doors' 'B1*,2035-03-01,2035-03-31,,' \
	'B2*,,,Mon-Fri 08:00-18:00; Sat 22:00-02:30,' 'B3*,,,,2 3' 'B4*,,,,1' B5000001,,,never,none >"$tmp/timed.csv"
touch -d '2035-01-01 12:00' "$tmp/timed.csv"
set_clock @86400
run rfidctl allow load --rules "$dev" "$tmp/timed.csv"
like "a list loads with a clock that was never set" "$status $err" \
	'^0 .*the clock reads 1970.*no bus addresses'
judged "only time rules then fail; the reader is door 1" "clock clock door allow" \
	now B1000001 now B2000001 now B3000001 now B4000001
judged "once it is set, they work: midnight" "not-yet allow allow expired" \
	'2035-02-28 23:55' B1000002 2035-03-01 B1000003 '2035-03-31 23:55' B1000004 2035-04-01 B1000005
judged "a step back, and hours that pass midnight" "hours allow allow hours" \
	'2035-01-06 21:55' B2000002 '2035-01-06 22:00' B2000003 \
	'2035-01-07 02:25' B2000004 '2035-01-07 02:30' B2000005
judged "into summer time" "allow hours allow" \
	'2035-03-25 00:55Z' B2000006 '2035-03-25 01:00Z' B2000007 '2035-03-26 06:00Z' B2000008
judged "and out of it" "hours allow hours" \
	'2035-10-28 00:30Z' B2000009 '2035-10-28 01:00Z' B2000010 '2035-10-29 06:55Z' B2000011
judged "past the list's range" "clock allow" 2036-03-01 B1000006 now B4000002

set_clock '2035-03-21 12:00'
is "show gives the rules back" "$(rfidctl allow show "$dev" 2>/dev/null)" \
	'B5000001 hours=never doors=[] reason=hours
B1* from=2035-03-01 until=2035-03-31
B2* hours="Mon-Fri 08:00-18:00; Sat 22:00-02:30"
B3* doors=[2,3]
B4* doors=[1]'
is "also as JSON" "$(rfidctl allow show --json "$dev" B1000001)" \
	'{"prefix":"B1*","from":"2035-03-01T00:00:00+01:00","until":"2035-04-01T00:00:00+02:00"}'
run rfidctl allow remove --list "$tmp/timed.csv" "$dev" B5000001
like "an edit without --rules does not drop them" "$status $err" '^1 .*give --rules'
rfidctl allow clear "$dev"
run rfidctl allow add --list "$tmp/new.csv" "$dev" C0000001
is "--list serves a reader without a file; a plain list is shown as ids" \
	"$status $(rfidctl allow show "$dev" 2>/dev/null)" "0 C0000001"

count=$((${RFID_SOAK:-0} ? 1000000 : 2000))
awk -v count=$count 'BEGIN { print "EPC,Until,Hours"
	for (i = 1; i <= count; i++)
		printf "E2801170%016d,2035-06-%02d,Mon-Fri %02d:%02d-23:00\n",
			i, i % 28 + 1, i % 1000 / 60, i % 1000 % 60 }' >"$tmp/long.csv"
check "$count ids with 1,000 schedules load" rfidctl allow load --rules "$dev" "$tmp/long.csv"
judged "and each has its own" "allow hours" now E28011700000000000001700 now E28011700000000000001999

done_testing
