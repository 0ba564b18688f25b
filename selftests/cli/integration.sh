#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The example scripts and rfid-mqtt, against a real socat and mosquitto on loopback.
. selftests/tap.sh
. selftests/cli/support/served.sh
. selftests/cli/support/log.sh

PATH=$PWD/Documentation/examples:$PATH:/usr/sbin
for tool in mosquitto mosquitto_pub mosquitto_sub; do
	type "$tool" &>/dev/null || skip_all "$tool is not installed"
done

tag=E28011700000000000000001
export MQTT_HOST=127.0.0.1 MQTT_PORT=11883 XDG_CONFIG_HOME=$tmp
broker=(-h "$MQTT_HOST" -p "$MQTT_PORT" -q 1)

# A reader on the network: the simulator behind a serial server.
start_sim door --protocol m200 --tags 0
spawn socat -d -d TCP-LISTEN:14001,bind=127.0.0.1,reuseaddr "$tmp/door.tty,rawer" 2>"$tmp/socat"
network=$!
wait_for has "$tmp/socat" listening
spawn rfid-bridge 127.0.0.1:14001 "$tmp/bridged"
bridge=$!
wait_for test -e "$tmp/bridged"
port=$tmp/bridged configure "protocol = m200" "scan = on" "gate_mode = allow"
serve
check "a bridged reader is started" wait_for has "$tmp/door.log" "^scan on"

printf '%s\n' "listener $MQTT_PORT $MQTT_HOST" "allow_anonymous true" \
	"log_type all" >"$tmp/broker.cfg"
spawn mosquitto -c "$tmp/broker.cfg" 2>"$tmp/broker"
wait_for has "$tmp/broker" running

mosquitto_pub "${broker[@]}" -t list -r -f selftests/data/lists/utf-16.tsv
# In a group of its own, so that the whole pipeline can be ended.
spawn setsid rfid-subscribe "$device" list "$tmp/copy" 2>"$tmp/subscriber"
subscriber=$!
check "a retained list is loaded" wait_for test -e "$tmp/copy"
is "whole" "$(settings list_ids)" 3

mosquitto_pub "${broker[@]}" -t list -m $'AABBCCDD\n3.00834E+23'
mosquitto_pub "${broker[@]}" -t list -n
wait_for has_many "$tmp/subscriber" unchanged 2
is "a bad and an empty message change nothing" "$(settings list_ids)" 3
check "nor the copy" cmp selftests/data/lists/utf-16.tsv "$tmp/copy"
mosquitto_pub "${broker[@]}" -t list -m "$tag"
check "the next good one is loaded" wait_for reads "$sysfs/list_ids" 1

spawn mosquitto_sub "${broker[@]}" -i centre -t "rfid/$HOSTNAME/door/events" >"$tmp/events"
wait_for has "$tmp/broker" "SUBACK to centre"
start_recorder --visits
printf '%s\n' "host = $MQTT_HOST" "port = $MQTT_PORT" "tls = off" "log = $db" \
	"cursor = cursor" >"$tmp/mqtt.cfg"
spawn rfid-mqtt "$tmp/mqtt.cfg" 2>"$tmp/publisher"
tell door "add $tag"
tell door "add ${tag%1}2"
wait_for has_many "$tmp/events" '"type":"gate"' 2
event=$(grep -m 1 "\"type\":\"gate\".*$tag" "$tmp/events")
like "the decision reaches the broker" "$event" '"decision":"allow"'
like "with the host" "$event" "\"host\":\"$HOSTNAME\""
like "and the reader's name" "$event" '"name":"door"'
is "numbered without gaps" "$(grep -m 2 '"type":"gate"' "$tmp/events" |
	grep -o '"type_seq":[0-9]*' | xargs)" "type_seq:1 type_seq:2"
check "the relay closes across the bridge" wait_for has "$tmp/door.log" "^relay 1 closed"

kill "$network"
reap "$bridge"
reap "$serve_pid"
check "a lost connection detaches the reader" test ! -e "$sysfs"
check "which the broker hears" wait_for has "$tmp/events" '"state":"detached"'
is "as it did the arrivals and departures" \
	"$(jq -r 'select(.type == "arrive" or .type == "depart") | .type + .id' "$tmp/events" | sort -u | wc -l)" 4
kill -- "-$subscriber"

done_testing
