#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A kernel's report or a hang fails the run, even if the command succeeds.
. selftests/tap.sh

guest()
{
	run tools/guest/run --no-module "$@"
}

# build KERNEL
build()
{
	mkdir "$tmp/$1"
	cp selftests/runner/planted.c "$tmp/$1"
	echo 'obj-m := planted.o' >"$tmp/$1/Kbuild"
	env -i PATH="$PATH" make -C "$(tools/guest/kernel "$1")/build" \
		M="$tmp/$1" CONFIG_DEBUG_INFO_BTF_MODULES= modules
}

# plant KERNEL BUG REPORT
plant()
{
	guest --kernel "$1" insmod "$tmp/$1/planted.ko" "bug=$2"
	like "$2 on $1 fails the run and is shown" "$status $err" "^125 .*$3"
}

check "the planted bugs build for 6.1" build 6.1
check "the planted bugs build for the debug kernel" build debug

guest --kernel debug sh -c "insmod $tmp/debug/planted.ko && echo out &&
	echo err >&2 && touch $tmp/trace && exit 3"
is "without a bug, status and output are the command's" "$status $out $err" "3 out err"
check "the guest's changes to files are discarded" test ! -e "$tmp/trace"

plant 6.1 warning 'WARNING: .*planted'
plant 6.1 oops 'NULL pointer dereference'
plant debug use-after-free 'KASAN: slab-use-after-free'
plant debug shift 'UBSAN: shift-out-of-bounds'
plant debug lock-order 'circular locking dependency'
plant debug leak 'unreferenced object.*planted'

guest --kernel 6.1 insmod "$tmp/6.1/planted.ko" bug=breakpoint
like "a stray breakpoint is told apart" "$status $err" '^123 .*int3'

guest --timeout 5 sleep infinity
like "a hung guest times out" "$status $err" '^124 .*did not finish'

done_testing
