#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidsim, judged by the bytes on its line and by its log.
. selftests/tap.sh
. selftests/cli/support/readers.sh
. selftests/host/support/output.sh

epc=3039606303C74380001A0559
mapfile -t protocols < <(sim_protocols)

# listen OPTION...: starts a simulator, whose bytes collect in $tmp/wire
listen()
{
	start_sim sim "$@"
	: >"$tmp/wire"
	spawn cat "$tmp/sim.tty" >>"$tmp/wire" 2>/dev/null
	cat_pid=$!
}

marked()
{
	tail -c 4 "$tmp/wire" | cmp -s - <(printf .END)
}

# finish: ends it, once all that it has sent so far is in $tmp/wire
finish()
{
	tell sim pause
	tell sim raw 2E454E44
	wait_for marked || bail_out "the line is drained" "$tmp/sim.log"
	stop "$sim_pid"
	reap "$cat_pid"
	truncate -s -4 "$tmp/wire"
}

# play 'WORDS; WORDS...' OPTION...
play()
{
	listen "${@:2}"
	tell sim "${1//;/$'\n'}"
	finish
}

# stream N OPTION...: N reports, sent unasked
stream()
{
	listen --unasked --count "$@"
	wait_for has "$tmp/sim.log" "^done $1$"
	finish
}

# reads_of PROTOCOL FORMAT: one line for each tag in $tmp/wire
reads_of()
{
	rfidctl decode --protocol "$1" --format "{type} $2" "$tmp/wire" \
		2>"$tmp/notes" | sed -n 's/^read //p'
}

digest()
{
	cksum <"$tmp/wire"
}

# refused STATUS REGEX OPTION...
refused()
{
	run timeout 60 rfidsim "${@:3}"
	like "rfidsim ${*:3}" "$status:$out:$err" "^$1::rfidsim: .*$2"
}

for protocol in "${protocols[@]}"; do
	stream 50 --protocol "$protocol" --numbered --rate 0
	clean=$(reads_of "$protocol" '{id}')
	is "$protocol: 50 numbered tags and nothing else" \
		"$(sort -cu <<<"$clean" 2>&1 && wc -l <<<"$clean"):$(<"$tmp/notes")" 50:
	# It takes a pause to get over junk, and a file has none.
	[ "$protocol" != em18 ] || continue
	stream 50 --protocol "$protocol" --numbered --rate 0 \
		--fault split,glue,junk=50,cut=50
	is "$protocol: faults other than flips cost no tag" \
		"$(reads_of "$protocol" '{id}')" "$clean"
	check "$protocol: though they were there" has "$tmp/notes" "made no frame"
done

play "report 40" --protocol m200 --fault flip=100
is "flip=100 spoils every frame" \
	"$(reads_of m200 '{id}'):$(wc -c <"$tmp/wire")" :1000

faults=(--protocol m200 --fault 'split,glue=60,junk=50,flip,cut')
play "report 8" "${faults[@]}" --seed 7
first=$(digest)
play "report 8" "${faults[@]}" --seed 7
is "a seed gives the same bytes again" "$(digest)" "$first"
play "$(printf 'report; wait 70;%.0s' {1..8})" "${faults[@]}" --seed 7
is "also with pauses between the frames" "$(digest)" "$first"
play "report 8" "${faults[@]}" --seed 8
check "another seed gives others" test "$(digest)" != "$first"

# Both are lower bounds, which a slow machine cannot break.
start_us=${EPOCHREALTIME/[.,]/}
play "report 20" --protocol m200 --baud 4800 --pace
check "--pace holds 500 bytes at 4800 baud to a second" \
	test $((${EPOCHREALTIME/[.,]/} - start_us)) -ge 1000000
is "and loses none" "$(reads_of m200 '{id}' | wc -l)" 20
start_us=${EPOCHREALTIME/[.,]/}
stream 6 --protocol m200 --rate 5
check "--rate 5 holds six reports to a second" \
	test $((${EPOCHREALTIME/[.,]/} - start_us)) -ge 1000000

for walk in in:1,2 out:2,1 back:1,2,1; do
	play "walk $epc ${walk%:*} 300; await walks" \
		--protocol r2000 --unasked --tags 0 --rate 200
	is "walk ${walk%:*}" "$(reads_of r2000 '{antenna}' | uniq | paste -sd,)" \
		"${walk#*:}"
done
check "a walk's end is logged" has "$tmp/sim.log" "^walked $epc$"

play "add $epc,antenna=3,rssi=-45; report; move $epc 2 -70; report
	remove $epc; report" --protocol m200 --tags 0
is "add, move and remove" "$(reads_of m200 '{id} {antenna} {rssi_dbm}' | xargs)" \
	"$epc 3 -45.0 $epc 2 -70.0"
check "an empty field has nothing to report" \
	has "$tmp/sim.log" "^error report: no tag is in view"

play "mute; report; unmute; report 2" --protocol m200
is "a muted reader sends nothing" "$(reads_of m200 '{id}' | wc -l)" 2

for form in 13:raw-check 14:once 16:cr-lf; do
	stream 1 --protocol em4100 --tag 3C00CE754C --quirk "${form#*:}"
	is "em4100 in ${form%:*} bytes" \
		"$(wc -c <"$tmp/wire") $(reads_of em4100 '{id}')" "${form%:*} 3C00CE754C"
done
stream 1 --protocol em4100-nocheck --tag 3C00CE754C --quirk desk
is "em4100-nocheck from a desk reader" \
	"$(wc -c <"$tmp/wire") $(reads_of em4100-nocheck '{id}')" "14 3C00CE754C"
stream 4 --protocol em4100 --quirk phantoms --rate 0
is "a phantom is a frame but no tag" \
	"$(wc -c <"$tmp/wire") $(reads_of em4100 '{id}' | wc -l)" "70 4"

# The probe's tests rest on these two.
listen --protocol r2000
tell sim state
wait_for has "$tmp/sim.log" "^state "
bytes "A003FF72EC A004FF7614D3" >"$tmp/sim.tty"
check "the log tells a query from a change" wait_for grep -Pzq \
	'command 0072 - reads\ncommand 0076 14 changes\n' "$tmp/sim.log"
tell sim state
finish
is "which the state shows" "$(grep '^state ' "$tmp/sim.log" | uniq | wc -l)" 2

wrong="fly; walk $epc up; rate; move 0102 1; add $epc,antenna=9"
play "$wrong; $(printf '%5000s; add \e[2J' x); report" --protocol m200
is "bad control words are answered, and it goes on" \
	"$(grep -c '^error ' "$tmp/sim.log") $(reads_of m200 '{id}' | wc -l)" "7 1"
unlike "the log has no escape codes" "$(<"$tmp/sim.log")" $'\e'
check "the link goes when it ends" test ! -L "$tmp/sim.tty"

printf '# a comment\r\nwalk %s in 0\r\n' $epc >"$tmp/scenario"
run timeout 60 rfidsim --protocol r2000 --unasked --scenario "$tmp/scenario" --exit
like "--exit waits for a scenario's walks" "$status:$out" "^0:ready .*walked $epc$"
echo "wait soon" >>"$tmp/scenario"
run timeout 60 rfidsim --protocol r2000 --scenario "$tmp/scenario"
like "a scenario's bad line is named" "$status:$err" "^1:.*line 3: the time must be"

refused 2 "Name one with --protocol"
refused 2 "no protocol 'auto'" --protocol auto
refused 2 "--fast is not an option" --protocol m200 --fast
refused 2 "-x is not an option" --protocol m200 -xu
refused 2 "--baud needs a value" --protocol m200 --baud
refused 2 "--pace takes no value" --protocol m200 --pace=1
refused 2 "unexpected argument 'm200'" m200
refused 2 "--baud must be a number from 300" --protocol m200 --baud 0
refused 2 "--rate must be a number" --protocol m200 --rate 1x
refused 2 "no choice 'melt'" --protocol m200 --fault junk,melt
refused 2 "from 0 to 100" --protocol m200 --fault junk=101
refused 2 "no quirk 'once'" --protocol m200 --quirk once
refused 2 "m100 has no addresses" --protocol m100 --address 1
refused 2 "no address above 255" --protocol m200 --address 256
refused 2 "given twice" --protocol m200 --address 1 --address 1
refused 2 "no such tag with 4 id bytes" --protocol em4100 --tag 01020304
refused 2 "no key 'colour'" --protocol m200 --tag 0102,colour=red
refused 2 "--exit needs" --protocol m200 --exit
refused 2 "needs a pty" --protocol m200 --tty /dev/null --wrong-speed deaf
refused 1 "not a tty" --protocol m200 --tty /dev/null
refused 1 "No such file" --protocol m200 --scenario missing

echo mine >"$tmp/file"
for option in --link --control; do
	run timeout 60 rfidsim --protocol m200 $option "$tmp/file"
	is "$option leaves a file alone" "$status:$(<"$tmp/file")" 1:mine
done

missing=
for word in $(rfidsim --help | sed '1,/^Control words:/d' | awk '{ print $1 }'); do
	grep -q "\`\`${word}[ \`]" Documentation/simulator.rst || missing+=" $word"
done
is "the manual has every control word" "$word:$missing" quit:
done_testing
