#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The kernel's own netlink client, given nothing but our specification.
. selftests/tap.sh

[ -n "${RFID_KERNEL_SOURCE-}" ] || skip_all "RFID_KERNEL_SOURCE is not set"

# One process for both, as Python starts slowly in a guest.
cat >"$tmp/client.py" <<'EOF'
import select
import sys

source = sys.argv[1]
sys.path.insert(0, f"{source}/tools/net/ynl")
from lib import YnlFamily

ynl = YnlFamily("Documentation/netlink/specs/rfid.yaml",
                f"{source}/Documentation/netlink/genetlink-legacy.yaml")
ynl.ntf_subscribe("reads")
print("devices", ynl.dump("get-device", {}))
with open("/dev/ttyS2", "wb", buffering=0) as reader:
    reader.write(bytes.fromhex("CF0100010A00FD0801000400000020B387"))
    select.select([ynl.sock], [], [], 60)
ynl.check_ntf()
queue = ynl.async_msg_queue
event = queue[0] if isinstance(queue, list) else queue.get_nowait()
print("event", event["name"], event["msg"]["id"].replace(" ", ""), event["msg"])
print("present", ynl.dump("get-present", {"device": 0}))
EOF

stty -F /dev/ttyS2 raw -echo clocal
spawn ldattach -d -s 115200 29 /dev/ttyS1 >/dev/null 2>&1
check "ldattach makes the device" wait_for test -e /sys/class/rfid/rfid0/protocol
echo m200 >/sys/class/rfid/rfid0/protocol
echo 600000 >/sys/class/rfid/rfid0/depart_ms

run /usr/bin/python3 -B "$tmp/client.py" "$RFID_KERNEL_SOURCE"
is "ynl accepts the specification" "$status $err" "0 "
like "it lists the device" "$out" "devices .*'tty': 'ttyS1'.*'protocol': 'm200'"
like "with its counters" "$out" "'counters': \{'bytes': "
like "it receives a read" "$out" "event read 00000020 .*'rssi-mbm': -7600"
like "it lists the tags present" "$out" "present .*'reads': 1"
done_testing
