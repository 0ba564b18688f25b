#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Rules in lists, as rfidctl allow test judges them.
. selftests/tap.sh

export TZ=Europe/Berlin RFID_CONFIG_DIR=$tmp
id=04A32B1C
file=$tmp/list
options=()

# The list is made on Monday 1 January 2035, whatever the clock here reads.
made()
{
	cat >"$file"
	touch -d '2035-01-01 12:00' "$file"
}

list()
{
	printf '%s\n' "$@" | made
}

# verdict ARGUMENT...: allow, the reason of a denial, or the complaint
verdict()
{
	run rfidctl allow test --rules --json "${options[@]}" "$@"
	if [[ $status$out =~ ^0.*\"decision\":\"(allow)\" ||
		$status$out =~ ^1.*\"deny\",\"reason\":\"([a-z-]+)\" ]]; then
		echo "${BASH_REMATCH[1]}"
	else
		echo "$status $out$err"
	fi
}

# at NAME WANTED TIME...
at()
{
	local time got=()

	for time in "${@:3}"; do
		got+=("$(verdict --at "$time" "$file" "$id")")
	done
	is "$1" "${got[*]}" "$2"
}

# refused NAME REGEX
refused()
{
	run rfidctl allow check --rules "${options[@]}" "$file"
	like "$1" "$status $out$err" "^1 rfidctl allow: .*$2"
}

# cell HEADER VALUE
cell()
{
	list "UID,$1" "$id,\"$2\""
}

list 'UID,Valid from,Valid until' "$id,2035-03-01,2035-03-31"
at "days count whole, from midnight to midnight" "not-yet allow allow expired" \
	'2035-02-28 23:59:59' 2035-03-01 '2035-03-31 23:59:59' 2035-04-01
TZ=UTC at "in the zone that TZ names" "allow expired" 2035-03-31T23:59:59Z 2035-04-01T00:00Z
TZ=Europe/Berln refused "a zone that does not exist is not taken for UTC" 'names no time zone'
at "a clock that was never set, or is past the list's range" "clock clock not-yet expired clock" \
	@5 2034-12-30 2035-01-01 2036-02-04 2036-02-06
like "the range is told" "$(rfidctl allow test --rules --at @5 "$file" $id 2>&1)" \
	'good from 2034-12-31T12:00:00\+01:00 until 2036-02-05'
like "so is a clock that is before it" "$(rfidctl allow check --rules "$file" 2>&1)" \
	'warning: the clock reads .* before the list was made'
touch -d @5 "$file"
at "an old file does not make an unset clock right" clock @5
cell 'Valid until' ''
at "ids without time rules need no clock" "allow allow" @5 2099-01-01

for date in 2035-03-31 2035/3/31 20350331 31.03.2035 31/3/2035 3/31/2035 '31 Mar 2035' \
	31-Mar-35 'March 31st, 2035' 'Sat, 31 March 2035' 2035–03–31 '2035-03-31 24:00' \
	2035-03-31T22:00:00.000Z 2035-03-31T17:00-05:00 '4/1/2035 12:00 AM' 2058991200 2058991200000; do
	cell Expires "$date"
	[[ $date = 4/1/* ]] && options=(--date-order mdy)
	at "until $date" "allow expired" '2035-03-31 23:59:59' 2035-04-01
	options=()
done
for date in never - 9999-12-31; do
	cell Expires $date
	at "until $date" allow 2036-01-01
done
for date in 1970-01-01T00:00Z 1900-01-01; do
	cell Expires $date
	at "until $date is not taken for no limit" expired 2035-06-01
done
for date in 2035-02-29 2035-13-01 0 0000-00-00 2035 2035-03 31.03. 49399 tbd '?' 17:00 \
	'2035-03-31 25:00' '2035-03-31 17:00 CET' '2035-03-31 08:00-12:00' 31/12/99 '#REF!'; do
	cell Expires "$date"
	refused "until $date is refused" 'line 2: .* in column 2 \("Expires"\)'
done
cell From never
refused "so is from never" 'is not a date'

list UID,Until "$id,03/04/2035"
refused "day or month first?" 'line 2: "03/04/2035" could .* --date-order'
options=(--date-order dmy)
at "the option settles it" "allow expired" 2035-04-03 2035-04-04
options=()
list UID,Until "$id,03/04/2035" 5D00E17F,04/25/2035
at "or a later row" "allow expired" 2035-03-04 2035-03-05
options=(--date-order dmy)
refused "a row against the option" 'line 3: .* no date in the order'
options=()
list UID,Until "$id,25/04/2035" 5D00E17F,04/25/2035
refused "rows against each other" 'line 3: .* month first, but .* line 2'
list UID,Until "$id,31/03/35"
refused "a short year needs the option" 'could be the year.* --date-order'

cell Hours 'Mon-Fri 08:00-18:00; Sat 22:00-02:00'
at "hours" "hours allow allow hours" '2035-01-05 '{07:59:59,08:00,17:59:59,18:00}
at "hours that pass midnight" "hours hours allow allow allow hours" \
	'2035-01-06 '{01:00,21:59,22:00} '2035-01-07 '{00:00,01:59:59,02:00}
at "in summer, and a year on" "hours allow hours allow" 2035-07-02T{05:59,06:00}Z 2036-01-07T{06:59,07:00}Z
cell Hours 'Sun 22:00-02:30'
at "Sunday night goes on on Monday" "allow hours" '2035-01-08 '{02:29,02:30}
cell Hours 'Sat 22:00-02:30'
at "the night in which 02:00 is skipped" "allow hours" 2035-03-25T{00:59:59,01:00}Z
at "the night in which it comes twice" "allow hours allow hours" 2035-10-28T{00:29,00:30,01:00,01:30}Z
cell Until '2035-10-28 02:30'
at "an end that comes twice is the first" "allow expired expired" 2035-10-28T{00:29,00:30,01:15}Z
cell From '2035-10-28 02:30'
at "a start that comes twice is the second" "not-yet allow" 2035-10-28T{00:45,01:30}Z
cell From '2035-03-25 02:30'
at "a start that is skipped is the skip" "not-yet allow" 2035-03-25T{00:59:59,01:00}Z

list UID,Doors "$id,1 3-4"
is "doors" "$(for door in 0 1 2 3 4 5; do verdict --address $door "$file" $id; done | xargs)" \
	"door allow door allow allow door"
is "a reader without an address is none of them" "$(verdict "$file" $id)" door
printf '%s\n' 'port = /dev/null' 'list = list' 'list_rules = on' >"$tmp/door.conf"
like "which config check points out" "$(rfidctl config check door 2>&1)" 'name doors, but the reader has no bus addresses'
is "a reader's name stands for its list" "$(verdict --address 2 door $id)" door
cell Doors 3.0
is "a number that was saved with a point" "$(verdict --address 3 "$file" $id)" allow
for doors in - Front 1.3 3-1 65536 0-256; do
	cell Doors $doors
	refused "doors $doors are refused" 'line 2'
done

for pair in Active={no,0,FALSE,0.0,Inactive} Status={Lost,revoked} Enabled=off Blocked={yes,x} 'Is deleted=1'; do
	cell "${pair%=*}" "${pair#*=}"
	at "$pair" inactive 2035-06-01
done
for pair in Active={yes,1,TRUE,} Status=Active Blocked={no,}; do
	cell "${pair%=*}" "${pair#*=}"
	at "$pair" allow 2035-06-01
done
for pair in Active={maybe,x,-1,yes?} Blocked=active; do
	cell "${pair%=*}" "${pair#*=}"
	refused "$pair is refused" 'neither yes nor no'
done

list UID,Active,Hours "$id,yes,Mon" "0x$id,no," "04:a3:2b:1c,,Tue"
at "rows for one id add up" "allow allow hours" 2035-01-0{1,2,3}
like "with a warning if one is inactive" "$(rfidctl allow check --rules "$file" 2>&1)" \
	'line 3: the row is inactive, but another row still admits'
for minute in $(seq 65); do printf '%s,2035-01-01T01:%02d:%02dZ\n' $id $((minute / 60)) $((minute % 60)); done |
	sed '1i UID,Until' | made
refused "up to a limit" 'line 66: .* limit of 64'

list UID,Active '04*,yes' '04A3*,no' 04A30001,yes 04000001,no 6655443322A304E0,no 'E0*,yes'
is "an id's own rows decide, else the longest prefix" \
	"$(for tag in 04A30001 04A30002 04000001 04000002 05000001; do verdict "$file" $tag; done | xargs)" \
	"allow inactive inactive allow unlisted"
is "a label that is listed with E0 last is listed" "$(verdict "$file" E004A32233445566)" inactive
list Card,Active 0005744819,no
is "printed numbers are the end of an id" \
	"$(for tag in 120057A8B3 5744819 120157A8B3; do verdict --id-format decimal "$file" $tag; done | xargs)" \
	"inactive inactive unlisted"

list 'UID,Active,Valid until,Hours,Doors,Note' "$id,no,soon,?,?,x"
run rfidctl allow test "$file" $id
like "without --rules they are ignored, and named" "$status $err" \
	'^0 .*"Active", "Valid until", "Hours", "Doors" look like rules.* --rules$'

cell 'Contract expires' 2035-03-31
refused "a rule of no known kind" 'no known kind.* --rule-columns "Contract expires=KIND"'
options=(--rule-columns 'contract expires=until')
at "can be named" expired 2035-04-01
options=(--rule-columns '2=none')
at "or ignored" allow 2035-04-01
options=(--rule-columns '2=none,Ende=until')
refused "but not misspelled" 'no column is headed "Ende"'
options=()
cell Scadenza 2035-03-31
like "dates under a header that says nothing get a warning" "$(rfidctl allow check --rules "$file" 2>&1)" \
	'warning: line 2: .*"Scadenza" is not read as a rule'
for pair in {'Lost card',Lost/Stolen,Blacklisted,Denied,Cancelled,Returned,Archived}=yes \
	{Revoke,Disable,'Locked out',Terminated,isCanceled}=yes {'Has access',Approved}=0; do
	cell "${pair%=*}" "${pair#*=}"
	refused "$pair" 'no known kind'
	like "and without --rules" "$(rfidctl allow check "$file" 2>&1)" 'looks like a rule'
done
for answer in yes TRUE Y n 1 0 x; do
	cell Paid $answer
	like "$answer under a header that says nothing" "$(rfidctl allow check --rules "$file" 2>&1)" \
		'warning: .*"Paid".* not read as a rule.*found 1 id'
done
list "$id,Ada,yes"
like "or under none, even without --rules" "$(rfidctl allow check "$file" 2>&1)" 'column 3 says yes or no'
list No.,UID,Grade,Paid "1,$id,F,yes" 2,5D00E17F,B,no
unlike "but not for numbers, letters, or what is settled" \
	"$(rfidctl allow check --rules --rule-columns Paid=none "$file" 2>&1)" warning
for pair in 'UID       Name    Active/Alice   no' 'UID Hours/Mon-Fri' 'UID Name Doors/Alice 1' \
	'UID Name Last day/Alice Friday' 'UID Allowed/N'; do
	list "${pair%/*}" "$id  ${pair#*/}"
	refused "${pair%/*}, with spaces" 'line 1: .*commas or tabs'
	like "loads without --rules" "$(rfidctl allow check "$file" 2>&1)" 'warning: .*commas or tabs.*found 1 id'
done
list 'UID Name Active' "$id Alice no"
options=(--column 1)
refused "also with --column" 'commas or tabs'
options=()
list 'UID Name' "$id Alice"
at "such a header without a rule" allow 2035-06-01
list "$id,Ada,1-5"
refused "unclear hours without a header" 'column 3 may be a rule'
list "$id,Ada,2035-03-31"
refused "a date without a header" 'column 3 may be a rule'
list UID,Until,Expires "$id,2035-03-31,2036-01-01"
refused "two ends" 'second rule of its kind'
list UID,Hours "$id,Mon,Tue 08:00-09:00"
refused "a rule that a delimiter has cut" 'more cells than the header'
list UID,Name,Team,Until,Note 5D00E17F,Bob,,, "$id,Doe, Jo,,2035-03-31,"
refused "or moved" 'line 3: .* more cells than the header'

made <<JSON
[{"uid": "5D00E17F", "doors": []},
 {"uid": "$id", "enabled": true, "doors": [1, 3], "valid": {"until": "2035-03-31"},
  "hours": ["Mon 08:00-09:00", "Tue"]}]
JSON
options=(--address 3)
at "JSON" "allow hours allow expired" '2035-01-08 08:00' '2035-01-08 09:00' 2035-01-09 2035-04-03
is "no doors are not all doors" "$(verdict "$file" 5D00E17F)" door
options=()
list '[{"uid": "04A32B1C", "hours": {"mon": "08:00-09:00"}}]'
refused "keys inside a rule" '"hours.mon"\) may be a rule'

# book STYLE DAYS [XML]: the days count from 1900
book()
{
	local text='<c t="inlineStr"><is><t>%s</t></is></c>'

	# shellcheck disable=SC2059 # the format is a cell
	selftests/host/support/workbook.py "Staff=<row>$(printf "$text" UID Until)</row>
		<row>$(printf "$text" $id)<c s=\"$1\"><v>$2</v></c></row>${3-}" | made
}

book 3 49399
at "a workbook's date" "allow expired" '2035-03-31 23:59' 2035-04-01
book 4 49399.75
at "with a time" "allow expired" '2035-03-31 '{17:59:59,18:00}
book 4 49399
at "which may be midnight" "allow expired" '2035-03-30 23:59' 2035-03-31
book 0 49399
refused "a date that is shown as a number" 'format the column as dates'
book 3 49399 '<mergeCell ref="B2:B3"/>'
refused "merged cells" 'line 2: cells of column 2 are merged'

# holder NAME WANTED LINE...
holder()
{
	list "${@:3}"
	is "$1" "$(rfidctl allow test --json "$file" $id | jq -r .holder)" "$2"
}

holder "the holder's name" 'Ada "L", é' UID,Cardholder "$id,\"Ada \"\"L\"\", é\""
holder "in two columns" 'Ada King' 'Last name,First name,UID' "King,Ada,$id"
holder "beside the id" Ada "$id=Ada"
holder "before the id" Ada "Ada: $id"
holder "without a header" Ada "$id,7,Ada"
holder "in JSON" Ada "{\"$id\": \"Ada\"}"
holder "of a prefix" Vans UID,Name '04A3*,Vans' '04*,Fleet'
holder "or none" null UID,Team "$id,Stores"
list UID,Name "$id,Ada"$'\e[2J'
is "a name cannot steer the terminal" "$(rfidctl allow test "$file" $id)" \
	"$id holder=Ada\\x1B[2J decision=allow"

count=$((${RFID_SOAK:-0} ? 1000000 : 20000))
awk -v count=$count 'BEGIN { print "EPC,Until,Hours"
	for (i = 1; i <= count; i++)
		printf "E2801170%016d,2035-06-%02d,Mon-Fri %02d:%02d-23:00\n",
			i, i % 28 + 1, i % 1000 / 60, i % 1000 % 60 }' | made
id=E28011700000000000019999
at "$count ids with 1,000 schedules" "hours allow expired" '2035-01-08 '{16:38,16:39} 2035-06-09

done_testing
