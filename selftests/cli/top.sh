#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfidctl top, in a real terminal: tmux, whose screen is read back.
. selftests/tap.sh
. selftests/cli/support/readers.sh

near=3039606303C74380001A0559
far=3039606303C74380001A055A
nl=$'\n'
rate='[1-9][0-9]*\.[0-9]'

# terminal WORD...: one tmux command; sets $reply. It goes through the client that
# runs already, as starting one takes long in a guest.
terminal()
{
	local line

	echo "${*@Q}" >&"${client[1]}"
	while IFS= read -r -u "${client[0]}" line; do
		case $line in
		'%begin '*) reply='' ;;
		'%end '*' 1') return ;;
		'%error '*) break ;;
		*) reply+=$line$nl ;;
		esac
	done
	bail_out "tmux $*: $reply"
}

cat >"$tmp/window" <<'EOF'
before=$(stty -g)
echo earlier output
(echo $BASHPID >"$0.pid" && exec "$@")
echo "status $?"
[ "$(stty -g)" = "$before" ] && echo same modes
read -r
EOF

# start_top COMMAND...: in a window that stays, and tells how top left it
start_top()
{
	terminal respawn-window -k bash "$tmp/window" "$@"
}

on_screen()
{
	terminal capture-pane -p
	screen=${reply%"${reply##*[!"$nl"]}"}
	[[ $screen =~ $1 ]]
}

# shows NAME REGEX
shows()
{
	wait_for on_screen "$2"
	like "$1" "$screen" "$2"
}

# ends NAME STATUS [MESSAGE]: with the screen, modes and cursor as they were
ends()
{
	wait_for on_screen 'status [0-9]+.same modes'
	terminal display -p '#{alternate_on}#{cursor_flag}'
	like "$1" "$screen $reply" "^earlier output$nl${3-}status $2${nl}same modes 01"
}

resize()
{
	terminal resize-window -x "$1" -y "$2"
}

spawn tmux -u -S "$tmp/tmux" -f /dev/null -D </dev/null
wait_for test -S "$tmp/tmux"
coproc client { tmux -u -S "$tmp/tmux" -C new-session -f no-output cat; }
resize 100 16

run rfidctl top
like "a pipe is refused" "$status:$out:$err" "^1::.*not a terminal.*rfidctl monitor"
start_top env TERM=dumb rfidctl top
ends "so is a terminal that cannot move its cursor" 1 ".*cannot show a table.*"

start_reader dock m200 --quiet --tag $near,rssi=-45 --tag $far,antenna=2,rssi=-75
patient
rfidctl set dock antennas=1,2,3 2>/dev/null
start_top rfidctl top
shows "top finds the only reader, and scans" \
	"^2 tags in view, $rate reads/s +$dev dock: m200 on pts"
shows "each tag has its antenna, rate, signal and bar" \
	"$near +1 +[0-9]+ +$rate +-45 dBm +-45 dBm  (█){20,}$nl$far +2 .* -75 dBm  (█){5,12}$nl"
shows "each antenna has a line, also one that reads nothing" \
	"${nl}1 tag +1 .*-45 dBm.*${nl}1 tag +2 .*-75 dBm.*${nl}0 tags +3 +0 +0\.0$nl"
tell dock move $near 1 -85
shows "the bar follows the signal, and marks the peak" \
	"$near [^$nl]* -45 dBm +-85 dBm  (█){1,4} +\|$nl"
terminal send-keys s
shows "s sorts by signal" "$far.*$near.*by signal"
terminal send-keys r
shows "r forgets the peak" "$near [^$nl]* -85 dBm +-85 dBm"

resize 36 16
shows "a narrow terminal keeps the id's end and the bar" \
	"$nl~[0-9A-F]*1A055A +2 +$rate +(█)+$nl"
resize 2 1
shows "a tiny one does no harm" '^2~$'
resize 100 16
shows "and a wide one gets everything back" "$far +2 .* -75 dBm"
tell dock remove $near
shows "a tag that left has no signal" "^1 tag in view.*$near [^$nl]* 0\.0 +-85 dBm +\|"
tell dock mute
shows "a reader that falls silent is named" "The reader does not answer"
tell dock unmute
terminal send-keys q
ends "q ends it" 0
check "and the scan with it" wait_for reads "$sysfs/scan" 0

for signal in INT TERM HUP QUIT; do
	start_top rfidctl top --no-scan dock
	wait_for on_screen "No scan is on"
	kill -$signal "$(<"$tmp/window.pid")"
	ends "SIG$signal ends it" 0
done

start_top env --ignore-signal=HUP rfidctl top dock
wait_for on_screen "in view"
pid=$(<"$tmp/window.pid")
start_top rfidctl top --id-format gs1 dock
check "it ends with its terminal, even if SIGHUP is ignored" \
	wait_for test ! -e "/proc/$pid/exe"
shows "--id-format" "urn:epc:id:sgtin:360844.0990478.1705306 +2"
stop_reader
ends "a detach ends it" 1 "rfidctl top: $dev was detached or unplugged$nl"

start_reader door em4100 --quiet --tag 120057A8B3
start_top env LC_ALL=C rfidctl top door
shows "without signal and antennas, the bar is the rate; in ASCII if need be" \
	"TAG +READS +READS/S +RATE$nl.*${nl}120057A8B3 +[0-9]+ +$rate  #+$nl"
stop_reader

start_reader bus uhfreader288 --quiet --address 1 --address 2 --tag $near,address=1 \
	--tag $far,address=2
patient
rfidctl set bus addresses=1,2
printf 'port = %s\nlist = staff.csv\n' "$tmp/bus.tty" >"$tmp/bus.conf"
printf 'EPC,Name\n%s,Zoë 山田\n%s,a\e[2Jb%%n\n' $near $far >"$tmp/staff.csv"
start_top env RFID_CONFIG_DIR="$tmp" rfidctl top bus
shows "the readers of a bus are told apart, and a raw signal is called so" \
	"READER +ANT.*$near .* 1 +1 [^$nl]* raw  (█)+$nl$far .* 2 +1 "
shows "holders' names line up, and stay text" \
	"$near  Zoë 山田 {10}1 .*$far  a.x1B\[2Jb%n {7}2 "
stop_reader

start_reader belt m200 --quiet --tags 40 --rate 100
patient
start_top rfidctl top --keep 1h belt
shows "more tags than rows" "0001 .*lines 1-11 of 40$"
terminal send-keys NPage Down
shows "they scroll" "000D .*lines 13-23 of 40$"
terminal send-keys End Down
shows "to the end and no further" "0028 .*lines 30-40 of 40$"
done_testing
