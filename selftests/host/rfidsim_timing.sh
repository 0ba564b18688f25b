#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidsim's slow, busy and dead readers: two r2000s on a bus. A time is either
# an hour, which no test outlasts, or is checked as a lower bound.
. selftests/tap.sh
. selftests/cli/support/readers.sh
. selftests/host/support/output.sh

hour=3600000
declare -A frames=(
	[version1]=A0030172EA [version2]=A0030272E9
	[poll1]=A004018901D1 [poll2]=A004028901D0
	[close1]=A00501610301F5 [close2]=A00502610301F4
	[release1]=A00501610300F6
)

start()
{
	: >"$tmp/sim.log"
	spawn rfidsim --protocol r2000 --address 1 --address 2 --tags 0 \
		--link "$tmp/sim.tty" --control "$tmp/sim.control" --timestamps \
		"$@" >>"$tmp/sim.log" 2>&1
	sim_pid=$!
	started "$sim_pid" "$tmp/sim.log" ' ready ' ||
		bail_out "rfidsim $* starts" "$tmp/sim.log"
	: >"$tmp/wire"
	spawn cat "$tmp/sim.tty" >>"$tmp/wire" 2>/dev/null
	cat_pid=$!
}

finish()
{
	stop "$sim_pid"
	reap "$cat_pid"
}

# say WORDS...: and wait for the answer
say()
{
	tell sim "$@"
	wait_for has "$tmp/sim.log" " (ok|error) $*(:|$)"
}

# send FRAME...: in one write
send()
{
	local name hex=

	for name; do
		hex+=${frames[$name]}
	done
	bytes "$hex" >"$tmp/frames"
	cat "$tmp/frames" >"$tmp/sim.tty"
}

logs()
{
	wait_for has "$tmp/sim.log" " $1$"
}

# The replies so far, each as ADDRESS:COMMAND
replies()
{
	od -An -v -tx1 "$tmp/wire" | xargs | grep -Eo 'a0 0. 0[12] ..' |
		sed -E 's/.* 0(.) /\1:/' | xargs
}

replied()
{
	[ "$(replies)" = "$1" ]
}

# gets NAME REPLIES
gets()
{
	wait_for replied "$2"
	is "$1" "$(replies)" "$2"
}

# at_least NAME MS FIRST SECOND: so much time lies between two lines of the log
at_least()
{
	logs "$4"
	# shellcheck disable=SC2016 # awk's fields
	check "$1" awk -v ms="$2" -v first=" $3$" -v second=" $4$" '
		$0 ~ first { from = $1 } $0 ~ second { to = $1 }
		END { exit !(from && (to - from) * 1000 >= ms) }' "$tmp/sim.log"
}

start
send version1 close1 release1
gets "by default, commands in a rush are all obeyed" "1:72 1:61 1:61"
say delay 100 1
send close1
gets "a delayed reply comes" "1:72 1:61 1:61 1:61"
at_least "and the command is obeyed after the delay" 100 \
	"command 0061 0301 changes address=1" "relay 1 closed address=1"
say delay $hour 1
send version1 version2
gets "a delay is one reader's" "1:72 1:61 1:61 1:61 2:72"
finish

start --deaf-when-busy --round $hour
send version1
gets "only polls take a round's time" 1:72
send poll1 close1 version2
gets "a reader in a round is deaf, and its neighbour is not" "1:72 2:72"
check "the dropped command is logged" logs "dropped 0061 0301 address=1"
unlike "and not obeyed" "$(<"$tmp/sim.log")" "relay 1 closed"
say deaf-when-busy 0 1
send close1
check "hearing can be given back" logs "relay 1 closed address=1"
say round 0 2
send poll2
gets "a round's time is one reader's" "1:72 2:72 1:61 2:89"
finish

start --deaf-when-busy --late $hour
say late 0 any 2
send close1
check "a command with a late reply is obeyed at once" logs "relay 1 closed address=1"
send release1 version2
gets "while its reply waits" 2:72
check "and the reader stays busy" logs "dropped 0061 0300 address=1"
finish

start
say late $hour 72
send version1 close1
gets "replies to one command can be late" 1:61
say late-once $hour 0x0061 1
send version1 close1 release1 close2
gets "or only the next of them" "1:61 1:72 1:61 2:61"
say late-once 100
send version2 poll2
gets "a late reply does come" "1:61 1:72 1:61 2:61 2:89 2:72"
finish

start --deaf-when-busy
send close1
gets "a relay is closed" 1:61
say round $hour 1
send poll1
logs "command 0089 01 reads address=1"
say kill 1
check "death opens it" logs "relay 1 open address=1"
send version1 version2
gets "a dead reader is silent, and its neighbour is not" "1:61 2:72"
say startup 100 1
say reboot 1
at_least "a restart takes its time" 100 "ok startup 100 1" "rebooted address=1"
send version1
gets "and ends the work that was in hand" "1:61 2:72 1:72"
finish

start --startup $hour --unasked --rate 1000
say reboot 1
say add 3039606303C74380001A0559,address=1
send version1 version2
gets "a reader that is starting neither answers nor reports" 2:72
for words in "late 1 6g" "late 1 12345" "late 1 any 3" "round -1" "kill 3" \
	"deaf-when-busy 2" startup; do
	say "$words"
	check "'$words' is refused" has "$tmp/sim.log" " error $words: "
done
finish

start --pace --baud 9600 --count 1 --tag 3039606303C74380001A0559
send poll1
at_least "a paced reply has no head start: 33 bytes take 34 ms" 34 \
	"command 0089 01 reads address=1" "done 1"
finish

for option in --round --late --startup; do
	run timeout 60 rfidsim --protocol r2000 $option soon
	like "$option takes a number" "$status:$err" "^2:.*$option must be a number"
done
done_testing
