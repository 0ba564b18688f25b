#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl probe against every simulated reader. A probe mostly waits, so they
# all run at once.
. selftests/tap.sh
. selftests/cli/support/readers.sh

declare -A speeds=(
	[cl7206]=115200 [m200]=115200 [m200-alt]=115200 [cr802]=19200
	[cr802-alt]=19200 [rrhfoem04]=19200 [rrhfoem04-alt]=19200 [a0c0]=115200
	[r2000]=115200 [uhfreader18]=57600 [uhfreader288]=57600 [m100]=115200
	[r200]=115200
)
declare -A probes
mapfile -t protocols < <(sim_protocols | grep -v '^em')

# prepare NAME OPTION...: a simulator whose port has settings of its own
prepare()
{
	start_sim "$@"
	stty -F "$tmp/$1.tty" 2400 cstopb ixoff min 7
	stty -F "$tmp/$1.tty" -g >"$tmp/$1.stty"
	tell "$1" state
	wait_for has "$tmp/$1.log" '^state '
}

# begin NAME OPTION...: probes that simulator in the background
begin()
{
	spawn rfidctl probe "${@:2}" "$tmp/$1.tty" >"$tmp/$1.out" 2>"$tmp/$1.err"
	probes[$1]=$!
}

# outcome NAME: sets $status, $out and $err
outcome()
{
	deadline=300 reap "${probes[$1]}"
	out=$(<"$tmp/$1.out")
	err=$(<"$tmp/$1.err")
}

# found NAME OPTION...: the same. On a busy machine a simulator can miss its
# turn, so no answer gets one more try; a wrong answer does not.
found()
{
	outcome "$1"
	((status == 1)) || return 0
	diag "$1 was not found at first"
	begin "$@"
	outcome "$1"
}

has_two_states()
{
	(($(grep -c '^state ' "$tmp/$1.log") == 2))
}

# changes NAME: prints what is no longer as it was before the probe
changes()
{
	tell "$1" state
	wait_for has_two_states "$1"
	grep '^state ' "$tmp/$1.log" | uniq -u
	grep -Ev '^(ready|state|ok) |^command .* (reads|unknown)$' "$tmp/$1.log" |
		sort -u
	stty -F "$tmp/$1.tty" -g | diff - "$tmp/$1.stty"
}

# In m200-alt's table the m200's probe is a restart, which keeps all settings.
expected_changes()
{
	[ "$1" != m200-alt ] || printf 'command 0072 - changes\nrebooted'
}

for protocol in "${protocols[@]}"; do
	prepare "$protocol" --protocol "$protocol" --wrong-speed garbage
	begin "$protocol"
	# With every reply spoilt the search runs to its end. One reader hears all
	# of it clearly, the other as a UART at its own speed would.
	for line in ignore garbage; do
		prepare "$protocol.$line" --protocol "$protocol" --fault flip=100 \
			--wrong-speed $line
		begin "$protocol.$line"
	done
done
prepare slow --protocol m200 --baud 9600 --wrong-speed deaf
prepare fast --protocol cl7206 --baud 230400 --wrong-speed garbage
prepare echo --protocol a0c0 --echo --wrong-speed deaf
prepare unlisted18 --protocol uhfreader18 --quirk unlisted-type
prepare unlisted288 --protocol uhfreader288 --quirk unlisted-type
prepare card --protocol em4100 --wrong-speed garbage
prepare idle --protocol em4100 --tags 0
prepare loop --protocol em4100 --tags 0 --echo
prepare elsewhere --protocol m200 --baud 9600 --wrong-speed deaf
for name in slow fast echo unlisted18 unlisted288; do
	begin $name
done
begin card --json
prepare unchecked --protocol em4100-nocheck --baud 2400 --wrong-speed garbage
begin unchecked
for name in idle loop elsewhere; do
	begin $name --baud 115200
done

for protocol in "${protocols[@]}"; do
	found "$protocol"
	is "$protocol is found" "$status:$out" \
		"0:rfidctl attach --protocol $protocol --baud ${speeds[$protocol]} $tmp/$protocol.tty"
	is "$protocol and its port are as before" "$(changes "$protocol")" \
		"$(expected_changes "$protocol")"
done
like "it listens first, and shows its progress" "$(<"$tmp/uhfreader18.err")" \
	"^[^:]*: listening at 115200 baud.*asking at 115200.*asking at 57600.*found"

found slow
like "an unusual speed" "$out" "--protocol m200 --baud 9600 "
found fast
like "a high speed" "$out" "--protocol cl7206 --baud 230400 "
found echo
like "an echo is noticed, and is no reply" "$out" "--protocol a0c0 --baud 115200 --echo "
for layout in 18 288; do
	found unlisted$layout
	like "a uhfreader$layout of unknown type" "$out" "--protocol uhfreader$layout "
done
found card --json
is "em4100 is found by listening" \
	"$(jq -c '[.type, .tty, .protocol, .baud, .echo, .unasked]' <<<"$out")" \
	"[\"probe\",\"$tmp/card.tty\",\"em4100\",9600,false,true]"

outcome idle
like "a silent line" "$status:$out:$err" "^1::.*nothing came from"
outcome loop
like "a line that only echoes" "$status:$out:$err" "^1::.*gives back what is sent"
outcome unchecked
like "a reader that must be named" "$status:$out:$err" \
	"^1::.*attach with '--protocol em4100-nocheck --baud 2400'"
outcome elsewhere
is "--baud tries no other speed" "$status:$(grep -c 9600 <<<"$err")" 1:0

for protocol in "${protocols[@]}"; do
	outcome "$protocol.ignore"
	like "$protocol: spoilt replies are no answer" "$status:$out:$err" \
		"^1::.*no known reader's frames"
	is "$protocol: the whole search changes nothing" \
		"$(changes "$protocol.ignore")" "$(expected_changes "$protocol")"
	outcome "$protocol.garbage"
	is "$protocol: nor does it at the wrong speeds" \
		"$status:$(changes "$protocol.garbage")" "1:$(expected_changes "$protocol")"
done

# A simulator can stall for longer than the probe listens, hence the retries.
heard_without_asking()
{
	start_sim talker --protocol r2000 --unasked
	run rfidctl probe "$tmp/talker.tty"
	stop "$sim_pid"
	[[ $out = *"--protocol r2000 "* ]] && ! has "$tmp/talker.log" '^command '
}
if wait_for heard_without_asking; then
	pass "a reader that reports tags is sent nothing"
else
	fail "a reader that reports tags is sent nothing" "$out" "$err"
fi

prepare "it's" --protocol cl7206
run rfidctl probe "$tmp/it's.tty"
is "the command can be pasted into a shell" "${out#* 115200 }" "'$tmp/it'\\''s.tty'"

prepare held --protocol em4100 --tags 0
begin held
wait_for has "$tmp/held.err" listening
kill -STOP "${probes[held]}"
run rfidctl probe "$tmp/held.tty"
like "two probes do not share a port" "$status:$err" "^1:.*is in use"
kill -TERM "${probes[held]}"
kill -CONT "${probes[held]}"
outcome held
like "a signal ends it" "$status:$err" "^1:.*interrupted"
is "with the port restored" "$(stty -F "$tmp/held.tty" -g)" "$(<"$tmp/held.stty")"

prepare pulled --protocol em4100 --tags 0
begin pulled
wait_for has "$tmp/pulled.err" listening
stop "$sim_pid"
outcome pulled
like "a hang-up ends it" "$status:$err" "^1:.*hung up"

run rfidctl probe /dev/null
like "not a port" "$status:$err" "^1:.*not a serial port"
run rfidctl probe "$tmp/missing"
like "no port" "$status:$err" "^1:.*No such file"
done_testing
