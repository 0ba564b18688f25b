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
	--from) _rfidctl_words "reader host" ;;
	--id-format) _rfidctl_words "hex decimal facility gs1" ;;
	--baud) _rfidctl_words "9600 19200 38400 57600 115200" ;;
	*file) _rfidctl_files ;;
	esac
}

# Does the option take a value? The help then shows one behind it.
_rfidctl_takes_value()
{
	[[ $1 =~ ^--[a-z-]+$ && $help =~ [\ \[]$1\ [^\ \|] ]]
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

_rfidctl_reader_commands()
{
	local protocol

	protocol=$("$program" get "${arguments[0]-}" protocol 2>/dev/null) &&
		"$program" cmd --protocol "$protocol" --list 2>/dev/null |
		awk '{ print $1 }'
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
		cmd:NAME) _rfidctl_words "$(_rfidctl_reader_commands)" ;;
		*:[[:lower:]]*) _rfidctl_words "$word" ;;
		esac
	done < <(_rfidctl_expected)
}

_rfidctl()
{
	local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]}
	local current=${COMP_WORDS[COMP_CWORD]} arguments=() help i

	COMPREPLY=()
	if ((COMP_CWORD == 1)) || [ "$command" = help ]; then
		_rfidctl_words "$("$program" --help | awk '/^  [a-z]/ { print $1 }')"
		return
	fi
	help=$("$program" help "$command" 2>/dev/null) || return

	for ((i = 2; i < COMP_CWORD; i++)); do
		if _rfidctl_takes_value "${COMP_WORDS[i]}"; then
			((++i < COMP_CWORD)) && continue
			_rfidctl_value "${COMP_WORDS[i - 1]}"
			return
		fi
		[[ ${COMP_WORDS[i]} = --* ]] || arguments+=("${COMP_WORDS[i]}")
	done
	if [[ $current = -* ]]; then
		_rfidctl_words "--help $(grep -oE -- '--[a-z][a-z-]+' <<<"$help" | sort -u)"
	else
		_rfidctl_argument
	fi
}

complete -F _rfidctl rfidctl
