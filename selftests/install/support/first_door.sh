# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2154 # variables of tap.sh, readers.sh and running.sh
#
# Types the commands of "Your first door" into this shell, and plays the person
# with the badges. Only the adapter's name is changed. Source from running.sh.

page=Documentation/first-door.rst
page_adapter=usb-FTDI_FT232R_USB_UART_A50285BI-if00-port0

timeless()
{
	sed -E 's/20[0-9]{2}-[0-9]{2}-[0-9]{2}([ T][0-9:.+-]+)?/TIME/'
}

# printed LINES: the last command printed these, in this order, and maybe others
printed()
{
	local line rest

	rest=$'\n'$(timeless <"$tmp/typed")$'\n'
	while IFS= read -r line; do
		[[ $rest = *$'\n'"$line"$'\n'* ]] || return
		rest=$'\n'${rest#*$'\n'"$line"$'\n'}
	done < <(printf %s "$1" | timeless)
}

nobody_is_near()
{
	[ "$(attribute front present)" = 0 ]
}

# present_badge ID
present_badge()
{
	tell front add "$1"
	wait_for eval '! nobody_is_near'
	tell front remove "$1"
	wait_for nobody_is_near
}

# type_command COMMAND [LINES]: sets $status
type_command()
{
	eval "$1" >"$tmp/typed" 2>&1 </dev/null
	status=$?
	printed "${2-}"
}

# follow COMMAND LINES
follow()
{
	local wanted=0

	[[ $1$2 != *'allow test'*decision=deny* ]] || wanted=1
	if [[ $1$2 =~ allow\ enrol.*added\ ([0-9A-F]+) ]]; then
		set -- "$1" "$2" "${BASH_REMATCH[1]}"
		: >"$tmp/typed"
		{ wait_for has "$tmp/typed" 'present the card' && present_badge "$3"; } &
		type_command "$1"
		wait $!
	elif [[ $1 = *'log show'* ]]; then
		# The recorder is a moment behind the door.
		wait_for type_command "$1" "$2"
	else
		type_command "$1"
	fi
	if ((status == wanted)) && printed "$2"; then
		pass "first door: ${1%%$'\n'*}"
	else
		fail "first door: ${1%%$'\n'*}" "status $status" "$(<"$tmp/typed")"
	fi
}

follow_page()
{
	local line command='' lines='' badge

	while IFS= read -r -u 4 line; do
		line=${line//$page_adapter/${by_id##*/}}
		if [[ $command = *'<<EOF'* && $command != *$'\nEOF' ]]; then
			command+=$'\n'${line#    }
		elif [[ $command && $line = '    '[!#]* ]]; then
			lines+=${line#    }$'\n'
		else
			[ -z "$command" ] || follow "$command" "$lines"
			command='' lines=''
			case $line in
			'    # '*) command=${line#    # } ;;
			'.. presented: '*)
				for badge in ${line#*: }; do
					present_badge "$badge"
				done
				;;
			esac
		fi
	done 4<$page
}

first_door()
{
	start_sim front --protocol m200 --tty /dev/ttyS3 --tags 0 --quiet
	ftdi plug >/dev/null
	wait_for test -e "$by_id"
	follow_page
	is "first door: the strike was unlocked by hand, and for one badge" \
		"$(grep -c '^relay 1 closed' "$tmp/front.log")" 2

	systemctl stop rfid@front
	rm /etc/rfid/front.*
	ftdi unplug
	stop "$sim_pid"
}
