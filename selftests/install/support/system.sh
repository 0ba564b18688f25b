# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# shellcheck disable=SC2154 # $tmp, $out, $err and $status are tap.sh's
#
# A fresh clone and a fresh Debian 12 to install it into. Source after tap.sh.

system=$tmp/system

# As a user would, without the settings of the make that runs the tests
clean_env()
{
	env -i PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
		HOME="$HOME" LANG=C.UTF-8 "$@"
}

# clone DIR: what is committed, which leaves out any file that was forgotten
clone()
{
	git rev-parse HEAD >/dev/null 2>&1 || skip_all "this is not a git checkout"
	check "the project clones" git clone -q "file://$PWD" "$1" || done_testing
}

copy_system()
{
	local pristine

	pristine=$(selftests/install/support/bootstrap) && cp -a "$pristine" "$system"
}

# Ends the test here if it cannot have one.
new_system()
{
	if ((EUID)) || ! unshare --mount true; then
		skip "installing into a system" "debootstrap and chroot need root"
		done_testing
	fi
	check "a small Debian 12 is at hand" copy_system || done_testing
}

# in_system COMMAND...: its mounts end with it, and it cannot load a module
in_system()
{
	clean_env unshare --mount --pid --fork --kill-child \
		--mount-proc="$system/proc" setpriv --bounding-set -sys_module \
		chroot "$system" "$@"
}

# boot_system [STEP...]: makes the checks of running.sh part of this test
boot_system()
{
	local line

	printf 'port = /dev/ttyS1\nprotocol = m200\nscan = on\n' \
		>"$system/etc/rfid/dock.conf"
	run tools/guest/run --boot "$system" --kernel 6.12 \
		bash selftests/install/support/running.sh "$@"
	while IFS= read -r line; do
		case $line in
		'ok '*) pass "${line#ok * }" ;;
		'not ok '*) fail "${line#not ok * }" ;;
		'#'*) echo "$line" ;;
		esac
	done <<<"$out"
	like "the guest ends in good order" "$status ${out##*$'\n'}" '^0 1\.\.' ||
		diag "$err"
}
