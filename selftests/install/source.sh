#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# 'make install' and 'make uninstall' on a fresh system, and booting it.
. selftests/tap.sh
. selftests/install/support/system.sh

project_files()
{
	(cd "$system" && find etc usr var/lib/dkms -iname '*rfid*')
}

new_system
clone "$system/srv/rfidtty"

check "make install" in_system make -C /srv/rfidtty -j"$(nproc)" install ||
	done_testing
check "make install-mqtt" in_system make -C /srv/rfidtty -j"$(nproc)" install-mqtt
like "DKMS has installed the module" "$(in_system dkms status)" \
	'^rfidtty/.*: installed$'
like "and has signed it, for Secure Boot" \
	"$(/sbin/modinfo -F signer "$system"/lib/modules/*/updates/dkms/n_rfid.ko*)" DKMS
# shellcheck disable=SC2016 # for the shell in the system
check "a program builds with pkg-config, and finds the library" in_system sh -c \
	'cd /tmp && cc /srv/rfidtty/lib/examples/print_tags.c \
		$(pkg-config --cflags --libs rfidtty) && ldd a.out | grep /usr/local/lib'

mv "$system/srv/rfidtty" "$tmp"
# shellcheck disable=SC2119 # no further steps
boot_system
mv "$tmp/rfidtty" "$system/srv"

check "make uninstall" in_system make -C /srv/rfidtty uninstall
is "only the reader's file is left" "$(project_files) $(ls "$system/etc/rfid")" \
	"etc/rfid dock.conf"

done_testing
