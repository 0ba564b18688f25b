# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Bash completion for rfidctl. Commands, options, actions and protocols come
# from the program itself, so they are always those of the installed version.

_rfidctl_words()
{
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(
		compgen -P "${2-}" -W "$1" -- "${current#"${2-}"}"
	)
}

_rfidctl_files()
{
	compopt -o filenames 2>/dev/null
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
}

_rfidctl_readers()
{
	"$program" list 2>/dev/null |
		awk 'NR > 1 { print $1; if ($NF != "-") print $NF }'
}

# The choices that the program lists when it refuses a value.
_rfidctl_choices()
{
	"$program" "$@" '?' 2>&1 | sed -n 's/,//g; s/.* is not one of //p'
}

_rfidctl_value()
{
	case $1 in
	--protocol)
		_rfidctl_words "$(_rfidctl_choices decode --protocol)"
		[ "$command" != attach ] || _rfidctl_words probe
		;;
	--events)
		_rfidctl_words "$(_rfidctl_choices monitor --events)" \
			"${current%"${current##*,}"}"
		;;
	--mode) _rfidctl_words "off allow alarm" ;;
	--notation) _rfidctl_words "$(_rfidctl_choices decode --notation)" ;;
	--from) _rfidctl_words "reader host" ;;
	--id-format) _rfidctl_words "hex decimal facility gs1" ;;
	--byte-order) _rfidctl_words "normal reversed" ;;
	--date-order) _rfidctl_words "dmy mdy" ;;
	--active) _rfidctl_words "yes no" ;;
	--strip)
		_rfidctl_words "xor bcc frame pc cascade none" "${current%"${current##*,}"}"
		;;
	--gs1-filter) _rfidctl_words "0 1 2 3 4 5 6 7" ;;
	--since | --until) _rfidctl_words "today yesterday" ;;
	--reader) _rfidctl_words "$(_rfidctl_readers)" ;;
	--key-type) _rfidctl_words "a b" ;;
	--baud) _rfidctl_words "9600 19200 38400 57600 115200" ;;
	*file | --list | --names) _rfidctl_files ;;
	esac
}

# Does the option take a value? The help then shows one behind it.
_rfidctl_takes_value()
{
	[[ $1 =~ ^--[a-z-]+$ && $help =~ [\ \[]$1\ [^\ \|] && $help != *" $1  "* ]]
}

# The words of each synopsis that fits the arguments so far, at the next place.
_rfidctl_expected()
{
	sed -E -n '/^$/q; s/^(usage:)? +rfidctl [a-z-]+//
		s/\[(--[^]]*|OPTION[^]]*)\]//g; s/--[a-z-]+( [A-Z]+)?//g
		s/[][]//g; p' <<<"$help" |
		awk -v first="${arguments[0]-}" -v n=$((${#arguments[@]} + 1)) '
			n > 1 && $1 ~ /^[a-z]/ && index("|" $1 "|", "|" first "|") == 0 { next }
			{ word = n > NF && $NF ~ /\.\.\.$/ ? $NF : $n
			  gsub(/\.\.\./, "", word); gsub(/\|/, "\n", word); print word }' |
		awk 'NF && !seen[$0]++'
}

# For cmd: the reader, then its commands, then a command's fields.
_rfidctl_cmd()
{
	local words=("${arguments[@]}")

	if [[ -z $protocol || ! ${COMP_WORDS[*]} =~ --(list|dry-run) ]]; then
		if ((${#words[@]} == 0)); then
			_rfidctl_words "$(_rfidctl_readers)"
			return
		fi
		protocol=$("$program" get "${words[0]}" protocol 2>/dev/null) || return
		words=("${words[@]:1}")
	fi
	if ((${#words[@]} == 0)); then
		_rfidctl_words "$("$program" cmd --protocol "$protocol" --list \
			2>/dev/null | awk '{ print $1 }')"
	elif [[ $current != = && ${words[-1]} != = ]]; then
		compopt -o nospace 2>/dev/null
		_rfidctl_words "$("$program" cmd --protocol "$protocol" --list "${words[0]}" \
			2>/dev/null | awk '/^Reply/ { exit } /^  / { print $1 "=" }')"
	fi
}

_rfidctl_argument()
{
	local word

	while read -r word; do
		case $command:$word in
		*:DEV) _rfidctl_words "$(_rfidctl_readers)" ;;
		*:TTY)
			_rfidctl_words "$(compgen -G '/dev/tty[AUS]*'
				compgen -G '/dev/serial/by-id/*')"
			;;
		*:FILE) _rfidctl_files ;;
		*:SETTING*)
			_rfidctl_words "$("$program" get "${arguments[0]}" 2>/dev/null |
				cut -d: -f1)"
			;;
		tag:BANK) _rfidctl_words "reserved epc tid user" ;;
		tag:AREA) _rfidctl_words "kill-password access-password epc tid user" ;;
		tag:HOW) _rfidctl_words "lock unlock lock-forever unlock-forever" ;;
		*:[[:lower:]]*) _rfidctl_words "$word" ;;
		esac
	done < <(_rfidctl_expected)
}

_rfidctl()
{
	local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]}
	local current=${COMP_WORDS[COMP_CWORD]} arguments=() protocol='' help i

	COMPREPLY=()
	if ((COMP_CWORD == 1)) || [ "$command" = help ]; then
		_rfidctl_words "$("$program" --help | awk '/^  [a-z]/ { print $1 }')"
		return
	fi
	help=$("$program" help "$command" 2>/dev/null) || return

	for ((i = 2; i < COMP_CWORD; i++)); do
		if _rfidctl_takes_value "${COMP_WORDS[i]}"; then
			[ "${COMP_WORDS[i]}" != --protocol ] || protocol=${COMP_WORDS[i + 1]-}
			((++i < COMP_CWORD)) && continue
			_rfidctl_value "${COMP_WORDS[i - 1]}"
			return
		fi
		[[ ${COMP_WORDS[i]} = --* ]] || arguments+=("${COMP_WORDS[i]}")
	done
	if [[ $current = -* ]]; then
		_rfidctl_words "--help $(grep -oE -- '--[a-z][a-z-]+' <<<"$help" | sort -u)"
	elif [ "$command" = cmd ]; then
		_rfidctl_cmd
	else
		_rfidctl_argument
	fi
}

complete -F _rfidctl rfidctl
