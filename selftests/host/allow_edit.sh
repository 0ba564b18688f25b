#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl allow add and remove: what becomes of the file.
. selftests/tap.sh

export RFID_CONFIG_DIR=$tmp/etc RFID_STATE_DIR=$tmp/state
mkdir "$RFID_CONFIG_DIR" "$tmp/lists"
file=$tmp/lists/staff.csv
id=04A32B1C

# edits NAME OLD NEW ACTION ARGUMENT...: the texts are as printf's %b takes them
edits()
{
	printf %b "$2" >"$file"
	run rfidctl allow "$4" "$file" "${@:5}"
	is "$1" "$status $(cat -A "$file")" "0 $(printf %b "$3" | cat -A)" || diag "$err"
}

# refuses NAME OLD REGEX ACTION ARGUMENT...: the status and the message match
refuses()
{
	printf %b "$2" | tee "$tmp/before" >"$file"
	run rfidctl allow "$4" "$file" "${@:5}"
	cmp -s "$tmp/before" "$file" || status="changed the file"
	like "$1" "$status $err" "^$3"
}

edits "a row is added, and all else stays" \
	'Staff\r\n\r\nName;Team;UID\r\n# keep\r\n"Bob" ; "a;b";5d:00:e1:7f' \
	'Staff\r\n\r\nName;Team;UID\r\n# keep\r\n"Bob" ; "a;b";5d:00:e1:7f\r\n"King, ""Ada""";;04A32B1C\r\n' \
	add 04:a3:2b:1c --name 'King, "Ada"'
edits "columns that are missing are added, to each copy of the header" \
	'UID\n5D00E17F\nUID\n' \
	'UID,Name,Valid from,Valid until,Hours,Doors\n5D00E17F\nUID,Name,Valid from,Valid until,Hours,Doors\n04A32B1C,Ada,2035-01-01,2035-03-31 17:00,"Mon; Tue","1,3"\n' \
	add $id --rules --name Ada --from 2035-01-01 --until '2035-03-31 17:00' --hours 'Mon; Tue' --doors 1,3
edits "a plain list stays plain" '5D00E17F # Bob\r' '5D00E17F # Bob\r04A32B1C\r' add $id
edits "until it needs a header" '# Staff\n5D00E17F,7,Bob\n' \
	'# Staff\nID,Column 2,Name,Valid until\n5D00E17F,7,Bob\n04A32B1C,,Ada,2035-03-31\n' \
	add $id --rules --name Ada --until 2035-03-31
edits "names before ids" 'Bob: 5D00E17F\n' 'Bob: 5D00E17F\nAda: 04A32B1C\n' add $id --name Ada
edits "first and last names" 'UID,First name,Surname\n' 'UID,First name,Surname\n04A32B1C,Ada B.,King\n' \
	add $id --name 'Ada B. King'
edits "a name is no formula" 'Name,UID\n' "Name,UID\n'=1+1,04A32B1C\n" add $id --name =1+1
is "but is shown as it was given" "$(rfidctl allow test --json "$file" $id | jq -r .holder)" =1+1
edits "nor a comment" 'Name,UID\n' "Name,UID\n'#1,04A32B1C\n" add $id --name '#1'
edits "digits alone are marked as hex" 'UID\n' 'UID\n0x13530444\n' add 13530444
edits "a prefix" 'UID\n' 'UID\n3034257BF4/38\n' add 3034257bf4/38
edits "a list of printed numbers" 'Card\n' 'Card\n0005744819\n' add 120057A8B3 --id-format decimal
edits "facility and card" 'Facility,Card\n' 'Facility,Card\n087,43187\n' add 120057A8B3 --id-format facility
edits "reversed bytes" 'UID\n' 'UID\n1C2BA304\n' add $id --byte-order reversed
edits "Windows-1252" 'UID,Name\n5D00E17F,Zo\xEB\n' 'UID,Name\n5D00E17F,Zo\xEB\n04A32B1C,\x8Aim\xE9\n' \
	add $id --name Šimé
refuses "which lacks some letters" 'UID,Name\n5D00E17F,Zo\xEB\n' '1 .*save it as UTF-8' add $id --name Łucja
for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE; do
	printf '\xEF\xBB\xBF5D00E17F\tZoë\r\n5D00E180\t上\r\n' | iconv -f UTF-8 -t $encoding >"$file"
	rfidctl allow add "$file" $id --name 'Ł 𠮷' 2>/dev/null
	rfidctl allow remove "$file" 5D00E17F 2>/dev/null
	is "$encoding" "$(iconv -f $encoding -t UTF-8 "$file")" \
		$'\xEF\xBB\xBF5D00E180\t上\r\n04A32B1C\tŁ 𠮷\r'
done

edits "an id that is listed gets its cells changed" \
	'Note,UID,Expires,Team\n"a,\nb",04 a3 2b 1c,2035-01-01, x \n' \
	'Note,UID,Expires,Team,Doors\n"a,\nb",04 a3 2b 1c,2035-03-31, x ,2\n' \
	add $id --rules --until 2035-03-31 --doors 2
edits "or a limit lifted" "UID,Expires\n$id,2035-01-01\n" "UID,Expires\n$id,\n" add $id --rules --until none
edits "or one more row" "UID,Hours\n$id,Mon\n" "UID,Hours\n$id,Mon\n$id,Tue\n" add $id --rules --hours Tue --also
edits "or is blocked" "UID,Blocked\n$id,no\n" "UID,Blocked\n$id,yes\n" add $id --rules --active no
edits "adding it again changes nothing" "UID,Until\n$id,2020-01-01\n" "UID,Until\n$id,2020-01-01\n" add $id --rules
like "and says that it has expired" "$err" 'does not get in: it has expired'
refuses "which of two rows is not guessed" "UID\n$id\n$id\n" '1 .*listed 2 times' add $id --rules --until 2035-01-01
refuses "a lost badge does not come back by the way" "UID,Status\n$id,lost\n" '1 .*--active' add $id --rules --name Ada

edits "remove takes every row, however it is spelled" \
	'UID,Note\n04:a3:2b:1c,"two\nlines"\n# 04A32B1C\n5D00E17F,04A32B1C was lost\n0x04A32B1C' \
	'UID,Note\n# 04A32B1C\n5D00E17F,04A32B1C was lost\n' remove $id
edits "also a label with E0 last" 'UID\n6655443322A304E0\n5D00E17F\nE004A32233445566\n' 'UID\n5D00E17F\n' \
	remove E004A32233445566
edits "a second card in the row stays" "UID,Spare,Name\n$id,5D00E17F,Ada\n" 'UID,Spare,Name\n,5D00E17F,Ada\n' \
	remove $id --extra-columns Spare
edits "a row with a bad rule can go" "UID,Until\n$id,soon\n5D00E17F,\n" 'UID,Until\n5D00E17F,\n' remove $id --rules
edits "a prefix stays" "$id\n04A3*\n" '04A3*\n' remove $id
like "with a warning" "$err" "prefix rule 04A3\* still admits $id"
refuses "an id that is not there" '5D00E17F\n' "1 .*has no row for $id" remove $id
refuses "the last id" "UID\n$id\n" '1 .*would be refused: the list is empty.*--allow-empty' remove $id
edits "the row that settles the order of dates" \
	"UID,From,Until\n$id,,25/04/2035\n5D00E17F,1.2.2035,03/04/2035 5:00 pm\n5D00E180,,04/04/2035\n" \
	'UID,From,Until\n5D00E17F,2035-02-01,2035-04-03 5:00 PM\n5D00E180,,04/04/2035\n' remove $id --rules
like "which is said" "$err" 'rewrote 2 dates'
edits "or the cell that does" "UID,From,Until\n$id,1/2/2035,4/25/2035\n5D00E17F,,03/04/2035\n" \
	"UID,From,Until\n$id,2035-01-02,2035-06-01\n5D00E17F,,2035-03-04\n" add $id --rules --until 2035-06-01
edits "dates stay while the order does" "UID,Until\n$id,25/04/2035\n5D00E17F,03/04/2035\n" \
	"UID,Until,Doors\n$id,25/04/2035,1\n5D00E17F,03/04/2035\n" add $id --rules --doors 1
refuses "an order that was never known is not guessed" "UID,Until\n$id,25/04/35\n5D00E17F,03/04/2035\n" \
	'1 .*--date-order' remove $id --rules

edits "a comment with a comma stays" "$id # Smith, John\n" \
	"ID,Column 2,Valid until\n$id # Smith, John,2035-03-31\n" add $id --rules --until 2035-03-31
edits "so does a cell beyond the header" "UID,Name\n$id,Bob,phone 555 1234\n" \
	"UID,Name,,Valid until\n$id,Bob,phone 555 1234,2035-03-31\n" add $id --rules --until 2035-03-31
edits "which a new column does not make a rule" 'UID\n5D00E17F,yes\n' "UID,,Active\n5D00E17F,yes\n$id,,yes\n" \
	add $id --rules --active yes
refuses "a name overwrites no comment" "Bob: $id # night shift\n" '1 .*would overwrite' add $id --name Ada
refuses "nor what is no name" "5D00E17F,Bob\n$id,555 12 34 x\n" '1 .*would overwrite' add $id --name Ada
edits "but it does a name" "5D00E17F,Bob\n$id,Eve\n" "5D00E17F,Bob\n$id,Ada\n" add $id --name Ada
refuses "a new header hides no rule" 'UID Name Active\n5D00E17F Bob no\n' '1 .*commas or tabs' add $id --name Ada

printf '%s\n' UID,Until "$id,2090-03-31" 5D00E17F, >"$file"
touch -d '2090-06-01 12:00' "$file"
before=$(stat -c %y "$file")
run rfidctl allow remove --rules "$file" 5D00E17F
like "an edit knows of a clock that is behind the file" "$status $err" '^0 .*before the list was made'
like "and leaves it in doubt" "$(rfidctl allow test --rules "$file" $id 2>/dev/null)" reason=clock
check "though the file's time changes" test "$(stat -c %y "$file")" != "$before"

refuses "a rule that would be ignored" 'UID\n' '1 .*--rules' add $id --until 2035-03-31
refuses "a date that may be read two ways" 'UID\n' '2 .*write 2027-03-31' add $id --rules --until 03/04/2035
refuses "an end before the start" 'UID\n' '2 .*not after' add $id --rules --from 2035-04-01 --until 2035-03-31
refuses "an empty date" 'UID\n' '2 .*is empty' add $id --rules --until ''
refuses "bad hours" 'UID\n' '2 .*afternoon' add $id --rules --hours 9-5
refuses "a name with a line end" 'UID\n' '2 .*control character' add $id --name $'Ada\n5D00E17F'
refuses "a bad id" 'UID\n' '2 .*odd number' add 4A32B1C
refuses "a file with a mistake" 'UID\n4A32B1C\n' '1 .*line 2' add $id
refuses "a name that would not read back" 'Bob: 5D00E17F\n' '1 .*would not read back' add $id --name 'Ada -'
refuses "JSON" '["5D00E17F"]' '1 .*this is JSON' add $id
cp selftests/data/lists/xlsxwriter.xlsx "$file"
run rfidctl allow remove "$file" 120057A8B3
like "a workbook" "$status $err" '^1 .*this is a workbook'

rm "$file"
run rfidctl allow add --list "$file" $id --name Ada
is "--list makes a new file" "$status $(<"$file")" "0 ID,Name"$'\n'"$id,Ada"
chmod 604 "$file"
((EUID)) || chown 65534:65533 "$file"
before=$(stat -c '%a %u %g' "$file")
ln -s "$file" "$tmp/link"
exec 3<"$file"
flock --exclusive 3
run timeout 60 rfidctl allow add "$tmp/link" 5D00E17F
is "who can read the list cannot hold an edit up" "$status" 0
is "and sees the old list whole" "$(cat <&3)" "ID,Name"$'\n'"$id,Ada"
exec 3<&-
is "mode, owner and a symbolic link stay" "$(stat -c '%a %u %g' "$file") $(readlink "$tmp/link") $(wc -l <"$file")" \
	"$before $file 3"
ln "$file" "$tmp/hard"
run rfidctl allow remove "$file" $id
like "a hard link would keep the old list" "$status $err" '^1 .*hard links'
rm "$tmp/hard"
cp "$file" "$tmp/before"
(trap '' XFSZ && ulimit -f 0 && rfidctl allow remove "$file" $id) 2>&1 | cat >"$tmp/full"
like "a write that fails changes nothing" "$(cmp "$file" "$tmp/before" 2>&1)$(<"$tmp/full")" '^rfidctl.*cannot write it'

printf '%s\n' 'port = /dev/null' "list = $file" 'list_rules = on' >"$tmp/etc/front.conf"
printf '%s\n' 'port = /dev/zero' "list = $tmp/link" >"$tmp/etc/back.conf"
run rfidctl allow add front 5D00E180 --until 2035-03-31
like "each reader that shares the list must obey a rule" "$status $err" '^1 .*list_rules = on in .*/back.conf'
echo 'list_rules = on' >>"$tmp/etc/back.conf"
run rfidctl allow add front 5D00E180 --until 2035-03-31
is "a reader's name stands for its list" "$status $(tail -n 1 "$file")" "0 5D00E180,,2035-03-31"
run rfidctl allow add "$file" 5D00E181 --id-format decimal
like "whose file says how it is read" "$status $err" '^2 .*back.conf says how'
touch -d '2090-06-01 12:00' "$file"
run rfidctl allow add front 5D00E181
like "the list for a reader has the file's time too" "$status $err" '^0 .*before the list was made'
printf '%s\n' UID,Until "$id,25/04/2035" 5D00E17F,03/04/2035 >"$file"
sed -i /list_rules/d "$tmp/etc/back.conf"
run rfidctl allow remove back $id
is "dates are rewritten for any reader that needs it" "$status $(tail -n 1 "$file")" "0 5D00E17F,2035-04-03"
echo 'list_rules = on' >>"$tmp/etc/back.conf"
run rfidctl allow add side $id
like "no such reader" "$status $err" '^1 .*neither a reader'

{ echo UID && seq -f AA%06.0f 100; } >"$file"
editors=()
for editor in 1 2 3 4; do
	for number in $(seq $editor 4 100); do
		rfidctl allow add front "$(printf BB%06d "$number")" --name "Editor $editor" &&
			rfidctl allow remove back "$(printf AA%06d "$number")" || echo failed
	done 2>/dev/null &
	editors+=($!)
done >"$tmp/failures"
wait "${editors[@]}"
is "four editors at once lose nothing" "$(<"$tmp/failures")$(rfidctl allow check "$file" 2>/dev/null | sort)" \
	"$(seq -f BB%06.0f 100)"
is "and leave nothing behind" "$(ls -A "$tmp/lists")" staff.csv

done_testing
