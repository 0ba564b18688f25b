#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# 'make deb', its packages on a fresh system, and booting it.
. selftests/tap.sh
. selftests/install/support/system.sh

packages=(librfidtty-dev librfidtty1 python3-rfidtty rfidtty-dkms rfidtty-mqtt
	rfidtty-tools)

clone "$tmp/clone"
check "make deb, with no error from lintian" \
	clean_env make -C "$tmp/clone" deb || done_testing
is "these are the packages" \
	"$(cd "$tmp/clone/build/deb" && printf '%s\n' *.deb | cut -d_ -f1 |
		grep -v dbgsym | LC_ALL=C sort | xargs)" "${packages[*]}"
unlike "the tools do without libmosquitto" \
	"$(dpkg-deb -f "$tmp"/clone/build/deb/rfidtty-tools_*.deb Depends Recommends)" 'mosquitto|mqtt'

new_system
cp "$tmp"/clone/build/deb/*.deb "$system/srv"
check "they install" in_system dpkg --install --recursive /srv
like "DKMS has installed the module" "$(in_system dkms status)" \
	'^rfidtty/.*: installed$'

boot_system first_door

rm "$system/etc/rfid/dock.conf"
check "they purge" in_system dpkg --purge "${packages[@]}" \
	librfidtty1-dbgsym rfidtty-mqtt-dbgsym rfidtty-tools-dbgsym
is "nothing is left" \
	"$(cd "$system" && find etc usr var/lib/dkms -iname '*rfid*')" ""

done_testing
