#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# rfid-mqtt, from a prepared log to a real mosquitto of its own on loopback.
. selftests/tap.sh
. selftests/cli/support/served.sh
. selftests/cli/support/log.sh

PATH=$PATH:/usr/sbin
export XDG_CONFIG_HOME=$tmp
umask 077
address=127.0.0.1

# The first listener is open to all, for the test's own subscriber.
write_broker_settings()
{
	cat >"$tmp/broker.cfg" <<-END
	user $(id -un)
	per_listener_settings true
	persistence true
	persistence_location $tmp/
	max_queued_messages 0
	listener $port $address
	allow_anonymous true
	listener $((port + 1)) $address
	certfile $tmp/broker.crt
	keyfile $tmp/broker.key
	cafile $tmp/gate.crt
	require_certificate true
	password_file $tmp/passwords
	acl_file $tmp/rights
	END
}

start_broker()
{
	spawn mosquitto -c "$tmp/broker.cfg" 2>"$tmp/broker.err"
	broker_pid=$!
	started "$broker_pid" "$tmp/broker.err" running
}

# certify NAME SUBJECT: a certificate that is its own authority
certify()
{
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \
		-subj "/CN=$1" -addext "subjectAltName=$2" \
		-keyout "$tmp/$1.key" -out "$tmp/$1.crt" 2>/dev/null
}

# settle LINE...
settle()
{
	printf '%s\n' "host = $address" "log = log.db" "cursor = cursor" "$@" >"$tmp/mqtt.cfg"
}

# start_forwarder LINE...
start_forwarder()
{
	settle "$@"
	: >"$tmp/mqtt.err"
	spawn rfid-mqtt "$tmp/mqtt.cfg" 2>>"$tmp/mqtt.err"
	forwarder_pid=$!
}

# says NAME REGEX
says()
{
	check "$1" wait_for has "$tmp/mqtt.err" "$2" || diag "$(<"$tmp/mqtt.err")"
}

subscribe()
{
	mosquitto_sub -h $address -p "$port" -q 1 -W 60 "$@"
}

cursor()
{
	cut -d' ' -f4 "$tmp/cursor"
}

cursor_is()
{
	[ "$(cursor 2>/dev/null)" = "$1" ]
}

# collect: what the broker has queued for the consumer, as TOPIC PAYLOAD in $tmp/got
collect()
{
	mosquitto_pub -h $address -p "$port" -q 1 -t rfid/test/end/events -m end
	: >"$tmp/got"
	spawn mosquitto_sub -h $address -p "$port" -q 1 -c -i consumer -v \
		-t 'rfid/+/+/events' >>"$tmp/got"
	wait_for has "$tmp/got" ' end$'
	stop $!
	sed -i '/ end$/d' "$tmp/got"
}

payloads()
{
	cut -d' ' -f2- "$tmp/got" | jq "$@"
}

# ids_after NUMBER: in the log
ids_after()
{
	sql "SELECT event_id FROM events WHERE number > $1"
}

status_is()
{
	[ "$(subscribe -C 1 -t "rfid/$HOSTNAME/status")" = "$1" ]
}

# refuses REGEX LINE...
refuses()
{
	settle "${@:2}"
	run rfid-mqtt --check "$tmp/mqtt.cfg"
	like "refused: ${*:2}" "$status:$out:$err" "^78::.*$1"
}

refuses "line 4: unknown key" "pasword = x"
refuses "line 4: port.*1 to 65535" "port = 70000"
refuses "not on or off" "tls = maybe"
refuses "must not have \+ or #" "topic = rfid/#"
refuses "No such file" "ca_file = none.crt"
refuses "no use with tls = off" "tls = off" "ca_file = mqtt.cfg"
refuses "needs a username" "password = x"
refuses "version.*not 1" "version = 2" "colour = blue"
run rfid-mqtt --check Documentation/examples/rfid-mqtt.conf
like "the example: TLS by default, and no password shown" "$status:$out" \
	"^0:.*port = 8883.*tls = on.*password = \(hidden\)"

certify broker IP:$address
certify gate DNS:gate
certify other DNS:other.example
mosquitto_passwd -c -b "$tmp/passwords" gate "s3cret #1"
printf '%s\n' "user gate" "topic write rfid/+/status" >"$tmp/rights"
for _ in 1 2 3 4 5; do
	port=$((20000 + RANDOM % 10000))
	write_broker_settings
	start_broker && break
done
has "$tmp/broker.err" running || bail_out "mosquitto starts" "$tmp/broker.err"
plain=("port = $port" "tls = off")
subscribe -E -c -i consumer -t 'rfid/+/+/events'
stop "$broker_pid"

start_forwarder "${plain[@]}"
says "it waits for a log" "there is no log"
says "and for the broker" "Connection refused"
cp selftests/data/log/format-1.db "$tmp/new.db"
mv "$tmp/new.db" "$db"
start_broker
wait_for cursor_is 25
collect
is "with the broker down at the start, every event arrives, as monitor has it" \
	"$(payloads -c 'del(.event_id)')" "$(show --json --visits | jq -c .)"
is "on the reader's topic" "$(cut -d' ' -f1 "$tmp/got" | uniq)" "rfid/$HOSTNAME/door/events"
is "each with its id" "$(payloads -r .event_id)" "$(ids_after 0)"
check "the status is online" status_is online

stop "$broker_pid"
add_events 500
start_broker
wait_for cursor_is 525
collect
is "what happens while the broker is stopped arrives later, once" \
	"$(payloads -r .event_id)" "$(ids_after 25)"

# A broker that takes the bytes and acknowledges none
stop "$broker_pid"
start_broker
wait_for status_is online
add_events 1
wait_for cursor_is 526
kill -STOP "$broker_pid"
add_events 5
check "events are sent to a broker that hangs" wait_for grep -Eq \
	"^ *[0-9]+: 0100007F:$(printf %04X "$port") [^ ]+ 01 [0-9A-F]+:0*[1-9A-F][0-9A-F]{2}" /proc/net/tcp
stop "$forwarder_pid"
is "the cursor does not move without an acknowledgement" "$status $(cursor)" "0 526"
kill -KILL "$broker_pid"
reap "$broker_pid" 2>/dev/null
start_broker
start_forwarder "${plain[@]}" "protocol = 3.1.1"
wait_for cursor_is 531
collect
is "a new forwarder goes on from there" "$(payloads -r .event_id)" "$(ids_after 526)"
{ kill -KILL "$forwarder_pid" && reap "$forwarder_pid"; } 2>/dev/null
check "the will says offline" wait_for status_is offline

add_events 5
sql "DELETE FROM events WHERE number IN (532, 533);
	UPDATE events SET reader = 'a/+#' WHERE number = 534;
	UPDATE events SET json = '{' WHERE number = 535"
start_forwarder "${plain[@]}"
wait_for cursor_is 536
collect
is "what was pruned or damaged is told as a loss" \
	"$(payloads -r '[.decision // .reason, .count // empty] | join(":")' | xargs)" \
	"pruned:2 allow unreadable:1 allow"
is "a name is one level of a topic" "$(cut -d' ' -f1 "$tmp/got" | cut -d/ -f3 | xargs)" \
	"_log a___ _log door"
run timeout 60 rfid-mqtt "$tmp/mqtt.cfg"
like "there is one forwarder to a cursor" "$status:$err" "^1:.*another forwarder"
fresh_log
wait_for cursor_is 25
collect
is "a log from a backup is sent again, with the same ids" "$(payloads -r .event_id)" "$(ids_after 0)"
stop "$forwarder_pid"

cp selftests/data/log/format-1.cursor "$tmp/cursor"
secure=("port = $((port + 1))" "cert_file = gate.crt" "key_file = gate.key" "username = gate")
password='password = "s3cret #1"'
start_forwarder "${secure[@]}" "$password"
says "TLS: a broker that the system does not trust is refused" "certificate verify failed"
stop "$forwarder_pid"
SSL_CERT_FILE=$tmp/broker.crt start_forwarder "${secure[@]}" "password = wrong"
says "one that it trusts is reached, and a wrong password is named" "refuses the connection: (Not authorized|Bad User)"
stop "$forwarder_pid"
start_forwarder "${secure[@]}" "ca_file = broker.crt" "$password"
says "a message that the broker's rules forbid" \
	"refuses a message on rfid/$HOSTNAME/door/events: Not authorized"
is "does not move the cursor" "$(cursor)" 23
echo "topic write rfid/#" >>"$tmp/rights"
kill -HUP "$broker_pid"
wait_for cursor_is 25
collect
is "and arrives once they allow it, from a cursor of version 1" \
	"$(payloads -r .event_id)" "$(ids_after 23)"

# forbid_discovery NAME
forbid_discovery()
{
	stop "$forwarder_pid"
	rm "$tmp/cursor"
	start_forwarder "${secure[@]}" "ca_file = broker.crt" "$password" "home_assistant = on"
	check "$1" wait_for cursor_is 25
	collect
	is "each such topic is named once" \
		"$(grep -c 'on homeassistant/.*/config: Not authorized' "$tmp/mqtt.err")" 3
}

# With max_queued_messages 0, mosquitto 2.0.11 hangs up after each refusal.
forbid_discovery "rules that forbid Home Assistant's topics hold nothing up"
is "and every event arrives" "$(payloads -r .event_id | uniq)" "$(ids_after 0)"
stop "$broker_pid"
sed -i 's/^max_queued_messages .*/max_queued_messages 10000/' "$tmp/broker.cfg"
start_broker
forbid_discovery "nor with a broker that stays connected"
is "where nothing is repeated" "$(payloads -r .event_id)" "$(ids_after 0)"
stop "$broker_pid"
sed -i 's|/broker\.\([ck]\)|/other.\1|' "$tmp/broker.cfg"
start_broker
stop "$forwarder_pid"
start_forwarder "${secure[@]}" "ca_file = other.crt" "$password"
says "a trusted certificate for another host is refused" "host name verification failed"
stop "$forwarder_pid"

is "Home Assistant hears nothing unasked" \
	"$(subscribe -v -C 1 -t 'homeassistant/#' -t "rfid/$HOSTNAME/status")" "rfid/$HOSTNAME/status offline"
echo junk >"$tmp/cursor"
start_forwarder "${plain[@]}" "home_assistant = on" "topic = site/gate_1"
says "a damaged cursor starts from the beginning" "whole log is sent again"
wait_for cursor_is 25
subscribe -v -C 3 -t 'homeassistant/#' | sort >"$tmp/got"
is "on request it gets the doors" "$(cut -d' ' -f1 "$tmp/got")" \
	"homeassistant/binary_sensor/site-gate_5F1-door/contact/config
homeassistant/sensor/site-gate_5F1-door-1/decision/config
homeassistant/sensor/site-gate_5F1-door-1/holder/config"
mapfile -t topics < <(payloads -r '.state_topic, .availability_topic')
is "their topics have the latest states" "$(subscribe -C 1 -t "${topics[0]}") $(
	subscribe -C 1 -t "${topics[1]}") $(subscribe -C 1 -t "${topics[2]}" | jq -r .reason)" \
	"OFF online locked"
stop "$forwarder_pid"

# Events that grow by a byte each, from below the broker's limit to above it
stop "$broker_pid"
sed -i '1a max_packet_size 512' "$tmp/broker.cfg"
start_broker
add_events 300
sql "UPDATE events SET json = json_object('type', 'gate', 'decision', 'allow',
	'holder', printf('%.*c', 200 + number, 'x')) WHERE number BETWEEN 26 AND 324"
sql "UPDATE events SET json = '{\"type\":\"device\"}' WHERE number = 325"
start_forwarder "${plain[@]}" "home_assistant = on" "topic = rfid/small"
check "a limit on the size of packets holds nothing up" wait_for cursor_is 325
collect
# 8 bytes of the packet are neither topic nor payload, and 30 are the event_id.
fitting=$(sql "SELECT count(*) FROM events WHERE number BETWEEN 26 AND 324
	AND length('rfid/small/door/events' || json) + 30 + 8 <= 512")
is "each event comes once, or a loss in its place" \
	"$(payloads -r '.reason // .type' | uniq -c | xargs)" \
	"$fitting gate $((299 - fitting)) oversize 1 device"
says "which is told with the event's id" "event $(ids_after 323 | head -1) is too large"
is "a state that is too large is named once" \
	"$(grep -c 'on rfid/small/door/decision: Packet too large' "$tmp/mqtt.err")" 1
stop "$forwarder_pid"

stop "$broker_pid"
sed -i 's/^max_packet_size .*/max_packet_size 150/' "$tmp/broker.cfg"
start_broker
add_events 1 325
add_events 1 324
start_forwarder "${plain[@]}" "topic = rfid/small" "client_id = small"
says "if not even a loss fits, that is a refusal" "on rfid/small/_log/events: Packet too large"
is "and the cursor stops just before it" "$(cursor)" 326
done_testing
