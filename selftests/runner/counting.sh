#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# selftests/run takes nothing for a pass that is not one.
. selftests/tap.sh

mkdir -p "$tmp/selftests/host"

# counts NAME SCRIPT STATUS LAST-LINE
counts()
{
	printf '#!/bin/sh\n%s\n' "$2" >"$tmp/selftests/host/program"
	chmod +x "$tmp/selftests/host/program"
	RFID_BUILD=$tmp RFID_VERBOSE='' run selftests/run '' host/program
	is "$1" "$status ${out##*$'\n'}" "$3 $4"
}

counts "passes" 'echo 1..2; echo ok 1; echo ok 2' 0 '2 passed, 0 failed'
counts "a failure, whatever the exit status" \
	'echo 1..2; echo ok 1; echo not ok 2' 1 '1 passed, 1 failed'
counts "no plan" 'echo ok 1' 1 '1 passed, 1 failed'
counts "no output" 'true' 1 '0 passed, 1 failed'
counts "an empty plan" 'echo 1..0' 1 '0 passed, 1 failed'
counts "fewer tests than planned" 'echo 1..2; echo ok 1' 1 '1 passed, 1 failed'
counts "a crash after the last test" \
	'echo 1..1; echo ok 1; kill -SEGV $$' 1 '1 passed, 1 failed'
RFID_TEST_TIMEOUT=1 counts "a hang" 'exec sleep infinity' 1 '0 passed, 1 failed'
counts "a process left running holds nothing up" \
	'sleep infinity & echo 1..1; echo ok 1' 0 '1 passed, 0 failed'
counts "a skip is no pass" \
	'echo 1..2; echo ok 1; echo "ok 2 # SKIP no reader"' 0 '1 passed, 0 failed'
like "a skip is reported with its reason" "$out" 'skipped: .*no reader'

done_testing
