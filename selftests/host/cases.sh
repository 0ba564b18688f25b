#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Lists and bytes in the shapes that users have reported, from $RFID_CASES.
. selftests/tap.sh

index=${RFID_CASES-}/index.jsonl
[ -f "$index" ] || skip_all "RFID_CASES names no directory of cases"

# field FILTER: the lines that it gives for this case
field()
{
	jq -r "$1" <<<"$case"
}

# matching KEY TEXT: those of the case's patterns that the text matches
matching()
{
	local pattern

	while IFS= read -r pattern; do
		! grep -qiP -- "$pattern" <<<"$2" || echo "$pattern"
	done < <(field ".$1[]?")
}

bits()
{
	basenc --base16 --decode <<<"$1" | basenc --base2msbf -w0
}

# admitted ID...: those that the list in $out lets in
admitted()
{
	local id line

	for id; do
		while read -r line; do
			case $line in
			*/*) [[ $(bits "$id") == "$(bits "${line%/*}" | head -c "${line#*/}")"* ]] ;;
			*\*) [[ $id == "${line%\*}"* ]] ;;
			*) [[ $id == "$line" || ($printed && $line && $id == *"$line") ]] ;;
			esac && echo "$id" && break
		done <<<"$out"
	done
}

check_list()
{
	local args admits refuses printed='' said

	mapfile -t args < <(field '.args[]?')
	mapfile -t admits < <(field '.admits[].id')
	mapfile -t refuses < <(field '.refuses[].id')
	[[ ! ${args[*]} =~ --id-format.(decimal|facility) ]] || printed=1
	run rfidctl allow check "${args[@]}" - <"$path"
	# The summary names a column, and is no warning.
	said=$(grep -vE ': found [0-9]+ ids?' <<<"$err")

	if [ "$(field .quiet)" = true ]; then
		is "$name gives no warning" "$said" ""
	fi
	if [ "$(field .or_message)" != null ] &&
		[ "$(matching or_message "$said")" = "$(field '.or_message[]')" ]; then
		pass "$name names the cause"
	else
		is "$name lets in the right tags" \
			"$status $(admitted "${admits[@]}" "${refuses[@]}" | xargs)" \
			"0 ${admits[*]}" || diag "$err"
	fi
}

# decode [OPTION]: sets $frames too
decode()
{
	run rfidctl decode --protocol "$(field .protocol)" --json "$@" - <"$path"
	frames=$(jq -s 'map(select(.type == "frame")) | length' <<<"$out")
}

check_reads()
{
	decode "$@"
	is "$name gives its reads" \
		"$status $frames $(jq -r 'select(.type == "read").id' <<<"$out" | xargs)" \
		"0 $(field '[.frames, .ids[]] | join(" ")')" || diag "$err"
}

check_message()
{
	local said

	decode --hex
	# A count of 0 names no cause.
	said=$(sed -E 's/\b0 [a-z_ -]+//g; s/[a-z_]+[:=] ?0\b//g' <<<"$err")
	is "$name gives no frame, and names the cause" \
		"$frames $(matching message "$said")$(matching not_message "$err")" \
		"0 $(field '.message[]')" || diag "$err"
}

while IFS= read -r case; do
	name=$(field .file)
	path=$RFID_CASES/$name
	case $(field .kind) in
	list) check_list ;;
	paste) check_reads --hex ;;
	raw) check_reads ;;
	message) check_message ;;
	*) fail "$name is of a known kind" ;;
	esac
done <"$index"

done_testing
