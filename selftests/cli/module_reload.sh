#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Listeners on netlink, across a reload of the module.
. selftests/tap.sh
. selftests/cli/support/readers.sh

epc=E28011700000000000000001

unload && insmod "$RFID_MODULE" public_events=1
start_listening public as_nobody rfidctl monitor --netlink
public_pid=$monitor_pid
start_monitor root --netlink --json --events read,arrive

unload && insmod "$RFID_MODULE"
check "the gap is shown as a loss" wait_for has "$tmp/root.out" '"type":"lost"'
start_reader dock m200 --tag $epc --unasked
check "reads come again" wait_for has "$tmp/root.out" "\"read\".*$epc.*\"dock\""
check "and so do events" wait_for has "$tmp/root.out" "\"arrive\".*$epc"
reap "$public_pid"
like "one who may listen no longer is told so" "$status $(<"$tmp/public.err")" \
	"^1 .*not permitted"
done_testing
