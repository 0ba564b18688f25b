# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# TAP for shell tests. Source this, make checks, and end with done_testing; a
# script that ends any other way has no plan, which counts as a failure.
# $tmp is a scratch directory that goes away at exit.

tap_count=0
tap_failures=0
tap_children=()
tmp=$(mktemp -d)

tap_cleanup()
{
	if ((${#tap_children[@]})); then
		kill "${tap_children[@]}"
		wait "${tap_children[@]}"
	fi 2>/dev/null
	rm -rf "$tmp"
}
trap tap_cleanup EXIT

# diag TEXT...: a comment
diag()
{
	local line

	while IFS= read -r line; do
		echo "# $line"
	done <<<"$*"
}

# pass NAME
pass()
{
	echo "ok $((++tap_count)) $1"
}

# fail NAME [DETAIL...]
fail()
{
	local detail

	echo "not ok $((++tap_count)) $1"
	tap_failures=$((tap_failures + 1))
	for detail in "${@:2}"; do
		diag "$detail"
	done
	return 1
}

# skip NAME REASON
skip()
{
	pass "$1 # SKIP $2"
}

# skip_all REASON: instead of any check
skip_all()
{
	echo "1..0 # SKIP $1"
	exit 0
}

# check NAME COMMAND...: the command succeeds
check()
{
	if "${@:2}" >"$tmp/.check" 2>&1; then
		pass "$1"
	else
		fail "$1" "status $?: ${*:2}" "$(<"$tmp/.check")"
	fi
}

# is NAME GOT WANTED
is()
{
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "got:    $2" "wanted: $3"
	fi
}

# like NAME GOT REGEX
like()
{
	if [[ $2 =~ $3 ]]; then
		pass "$1"
	else
		fail "$1" "got:    $2" "wanted a match for: $3"
	fi
}

# unlike NAME GOT REGEX
unlike()
{
	if [[ $2 =~ $3 ]]; then
		fail "$1" "got:    $2" "wanted no match for: $3"
	else
		pass "$1"
	fi
}

# run COMMAND...: sets $status, $out and $err
# shellcheck disable=SC2034 # they are the caller's to read
run()
{
	status=0
	"$@" >"$tmp/.out" 2>"$tmp/.err" || status=$?
	out=$(<"$tmp/.out")
	err=$(<"$tmp/.err")
}

# spawn COMMAND...: runs it in the background until exit; $! is its pid
spawn()
{
	"$@" <&0 &
	tap_children+=("$!")
}

# wait_for COMMAND...: retries until it succeeds; fails after $deadline seconds
wait_for()
{
	local end=$((SECONDS + ${deadline:-60}))

	until "$@"; do
		if ((SECONDS > end)); then
			diag "gave up waiting for: $*"
			return 1
		fi
		sleep 0.05
	done
}

done_testing()
{
	echo "1..$tap_count"
	exit $((tap_failures > 0))
}
