#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# 'make install' and 'make uninstall' as a packager uses them.
. selftests/tap.sh
. selftests/install/support/system.sh

stage="$tmp/a stage"
prefix=/opt/rfidtty

staged_make()
{
	clean_env make -C "$tmp/clone" -j"$(nproc)" DESTDIR="$stage" PREFIX="$prefix" "$@"
}

# build_example OPTION...: against the staged files alone
build_example()
{
	local flags

	ln -sfn "$stage$prefix" "$tmp/prefix"
	flags=$(PKG_CONFIG_PATH=$tmp/prefix/lib/pkgconfig pkg-config "$@" \
		--define-variable=includedir="$tmp/prefix/include" \
		--define-variable=libdir="$tmp/prefix/lib" --cflags --libs rfidtty)
	# shellcheck disable=SC2086 # a list of flags
	cc -o "$tmp/example" "$@" lib/examples/watch_gates.c $flags
}

clone "$tmp/clone"

run staged_make KDIR="$tmp/none" module
like "without kernel headers, make says what to install" "$status $err" \
	'^2 .*linux-headers'
check "plain make builds for KDIR" \
	staged_make KDIR="$(tools/guest/kernel 6.1)/build"
like "the module is for that kernel" \
	"$(/sbin/modinfo -F vermagic "$tmp/clone/build/n_rfid.ko")" '^6\.1\.'

check "make install" staged_make install
is "the source tree stays clean" "$(git -C "$tmp/clone" status --short)" ""
for file in bin/rfidctl bin/rfidsim lib/librfidtty.so.1 \
	share/man/man1/rfidctl.1 share/man/man1/rfidsim.1 \
	share/man/man5/rfid.conf.5 share/bash-completion/completions/rfidctl; do
	check "$file is under the prefix" test -e "$stage$prefix/$file"
done
for file in udev/rules.d/70-rfid.rules systemd/system/rfid{@,-log}.service; do
	check "$file is where it is looked for, and names the prefix" \
		grep "[\"=]$prefix/bin/rfidctl" "$stage/usr/local/lib/$file"
done
check "the library's headers are all there" \
	diff -r --exclude=linux lib/include "$stage$prefix/include"
is "no file names DESTDIR" "$(grep -rlF "$stage" "$stage")" ""
check "a program links with the shared library" build_example
check "and with the static one" build_example --static

check "the Python package runs on the staged library" env \
	PYTHONPATH="$stage$prefix/lib/python3/dist-packages" \
	LD_LIBRARY_PATH="$stage$prefix/lib" /usr/bin/python3 -c \
	'import rfidtty._library as c; assert c.protocol_name(2) == "m200"'

check "make uninstall" staged_make uninstall
is "no file is left" "$(find "$stage" ! -type d)" ""

done_testing
