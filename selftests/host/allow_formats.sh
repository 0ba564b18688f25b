#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl allow check on workbooks and JSON, their limits, and each option.
. selftests/tap.sh

lists=selftests/data/lists
ids='3039606303C74380001A0559 E28011700000000000000001 120057A8B3'

# gives NAME REGEX ARGUMENT...: the status, the ids and the messages, on one line
gives()
{
	run rfidctl allow check "${@:3}"
	like "$1" "$status ${out//$'\n'/ } | ${err//$'\n'/ }" "$2"
}

book()
{
	selftests/host/support/workbook.py "$@" >"$tmp/book"
}

# row TEXT...: of inline strings
row()
{
	printf '<row>'
	printf '<c t="inlineStr"><is><t>%s</t></is></c>' "$@"
	printf '</row>'
}

# number VALUE [STYLE]: a row with one
number()
{
	echo "<row><c s=\"${2-0}\"><v>$1</v></c></row>"
}

for file in libreoffice.xlsx xlsxwriter.xlsx; do
	gives "$file" "^0 $ids \| .*line 6: the row has no id.*\"Valid until\".*\"EPC\" in sheet \"Staff\"$" \
		"$lists/$file"
done
gives "a workbook comes through a pipe" "^0 $ids " - < <(cat "$lists/libreoffice.xlsx")
gives "ids that LibreOffice made numbers of" '^1  \| .*line 3: .*damaged by a spreadsheet' \
	"$lists/damaged.xlsx"
gives "users.json" "^0 $ids " "$lists/users.json"
gives "JSON in UTF-16" "^0 $ids " - < <(iconv -t UTF-16 "$lists/users.json")

book --strings '<si><t>UID</t></si><si/><si><r><t>04A3</t></r><r><t>2B1C_x000D_</t></r><rPh><t>AB</t></rPh></si>' \
	'A=<row r="2"><c r="C2" t="s"><v>0</v></c></row><row r="9"><c r="A9" t="s"><v>1</v></c><c r="C9" t="s"><v>2</v></c></row>
	<x:row xmlns:x="x"><x:c r="C10" t="str"><x:f>UPPER(D10)</x:f><x:v>5D00E17F</x:v></x:c></x:row>'
gives "runs, gaps, prefixes and formulas" '^0 04A32B1C 5D00E17F \| [^|]*from column "UID"$' "$tmp/book"

book "A=$(row Card)$(number 5744819)$(number 1.3530444E7)"
gives "numbers that are whole" '^0 0057A8B3 00CE754C ' --id-format decimal "$tmp/book"
gives "are not taken for hex" '^1 .*line 2: .*--id-format' "$tmp/book"
book "A=$(number 5744819 1)"
gives "a style's zeros count" '^0 0005744819 ' --id-format hex "$tmp/book"
for damaged in 3.00834123456789E+23 1234567890123450 '120000 2'; do
	# shellcheck disable=SC2086 # a value and a style
	book "A=$(row UID)$(row 04A32B1C)$(number $damaged)"
	gives "$damaged is refused" '^1 .*line 3: .*damaged by a spreadsheet' --id-format hex "$tmp/book"
done
book "A=$(row Card)$(number 46082 3)"
gives "a date is no card number" '^1 .*"2026-03-01" is not' --id-format decimal "$tmp/book"
book "A=$(row 04A32B1C)<row><c t=\"e\"><v>#N/A</v></c></row>"
gives "a failed formula" '^1 .*line 2: "#N/A"' "$tmp/book"
book "A=$(row 04A32B1C)<row><c><f>B2</f></c></row>"
gives "a formula without a result" '^1 .*line 2: .*never calculated' "$tmp/book"

book "Staff=$(row UID)$(row 04A32B1C)" "2=$(row 0A0B0C0D)" "Guests=$(row 5D00E17F)"
gives "several sheets with ids" '^1 .*"Staff", "2", "Guests" .*--sheet' "$tmp/book"
gives "a sheet by name" '^0 5D00E17F ' --sheet guests "$tmp/book"
gives "a sheet by number" '^0 5D00E17F ' --sheet 3 "$tmp/book"
gives "a sheet that is not there" '^1 .*no sheet "x", only "Staff"' --sheet x "$tmp/book"
book "Old:hidden=$(row 5D00E17F)" "Empty=" "Staff=$(row 04A32B1C)"
gives "hidden and empty sheets are passed over" '^0 04A32B1C ' "$tmp/book"
book "Staff=$(row Name UID)" "Last year=$(row 5D00E17F)"
gives "an emptied sheet is not" '^1 .*--sheet' "$tmp/book"
book "Staff=" "Revoked=$(row 5D00E17F)"
gives "a sheet's name can speak against it" '^1 .*"Revoked" reads as if' "$tmp/book"

gives "a cut workbook" '^1 .*damaged or cut off' - < <(head -c 3000 "$lists/libreoffice.xlsx")
book 'A=<row><c t="s"><v>7</v></c></row>'
gives "a string that is not there" '^1 .*string is missing' "$tmp/book"
book "A=$(row 04A32B1C)<row>"
gives "broken XML" '^1 .*damaged' "$tmp/book"
gives "an .xls" '^1 .*save it as .xlsx' - < <(printf '\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1')

book --claim 2000000000 "A=$(row 04A32B1C)"
gives "a sheet that says it is too large" '^1 .*limit of 1024 MiB' "$tmp/book"
book --claim 100 "A=$(row 04A32B1C)"
gives "one that is larger than it says" '^1 .*damaged' "$tmp/book"
head -c 9M /dev/zero | tr '\0' ' ' | book A=-
gives "one of nothing but spaces" '^1 .*limit of 4 MiB' "$tmp/book"
row "$(head -c 1100K /dev/zero | tr '\0' x)" | book A=-
gives "a long row" '^1 .*longer than 1 MiB' "$tmp/book"
yes '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>' | head -n 12000 |
	book --strings "<si><t>04A32B1C</t></si><si><t>$(printf %0100000d 0)</t></si>" A=-
gives "a long string that is used often" '^1 .*limit of 1024 MiB' "$tmp/book"
yes "$(row AB)" | head -n 1000001 | book A=-
gives "too many ids in a sheet" '^1 .*line 1000001: .*limit of 1000000 ids' "$tmp/book"

# json COUNT: on one line, which is longer than a line of text may be
json()
{
	printf '['
	yes '"3039606303C74380001A0559",' | head -n $(($1 - 1)) | tr -d '\n'
	printf '"AB"]'
}

is "a million ids in JSON" "$(json 1000000 | rfidctl allow check - 2>/dev/null | wc -l)" 1000000
gives "one more" '^1 .*limit of 1000000 ids' - < <(json 1000001)
gives "endless JSON" '^1 .*limit of 256 MiB' - < <(yes '{"uid":"04A32B1C"}')
gives "a long record" '^1 .*longer than 1 MiB' - < <(printf '[{"uid":"%01100000d"}]' 0)
gives "deep JSON" '^1 .*not valid JSON' - < <(
	printf '[{"a":%s' "$(printf '[%.0s' {1..9999})$(printf ']%.0s' {1..9999})}]"
)
gives "endless rows without an id" '^1 .*1000000 rows without an id' - < <(echo Name,UID; yes Ada,)

# settles FILE IDS OPTION [VALUE]: it ends every doubt, and so does its key
settles()
{
	local key=list${3:1}

	gives "${*:3}" "^0 $2 \| [^|]*: found [^:]*$" "${@:3}" "$1"
	unlike "leaves no warning" "$err" warning
	printf 'port = /dev/ttyS1\nlist = %s\n' "$1" >"$tmp/door.conf"
	run rfidctl config check "$tmp/door.conf"
	like "a reader's file is told of ${key//-/_}" "$err" "${key//-/_}"
	echo "${key//-/_} = ${4-on}" >>"$tmp/door.conf"
	run rfidctl config check "$tmp/door.conf"
	unlike "and takes it" "$status $err" "^[^0]|warning"
}

# text LINE...: a file of them, in $tmp/list
text()
{
	printf '%s\n' "$@" >"$tmp/list"
}

text 120057A8B35E 04A32B1C90
settles "$tmp/list" "120057A8B3 04A32B1C" --strip "xor, bcc"
text 80E5D4C3B2A104
settles "$tmp/list" 04A1B2C3D4E580 --byte-order reversed
text urn:epc:id:sscc:0614141.1234567890
settles "$tmp/list" 3154257BF4499602D2000000 --gs1-filter 2
text "Card,Card 2" 04A32B1C,5D00E17F
settles "$tmp/list" "04A32B1C 5D00E17F" --extra-columns "Card 2"
text '04A32B1C,"' '5D00E17F,"'
settles "$tmp/list" "04A32B1C 5D00E17F" --stray-quotes
text 04A32B1C 00000000
settles "$tmp/list" "04A32B1C 00000000" --allow-zero
text '{"day": ["04A32B1C"], "night": ["5D00E17F"]}'
settles "$tmp/list" 5D00E17F --json-key night
book "Day=$(row 04A32B1C)" "Night=$(row 5D00E17F)"
settles "$tmp/book" 5D00E17F --sheet Night

for wrong in --strip=crc32 --strip= --byte-order=big --gs1-filter=8; do
	gives "$wrong is wrong usage" "^2 .*${wrong%=*} takes" "$wrong" "$tmp/list"
done

done_testing
