#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The shared library exports what its version script names, and no more.
. selftests/tap.sh

export LC_ALL=C
library=${RFID_BUILD:-build}/lib/librfidtty.so

nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' >"$tmp/versioned"
sed 's/@.*//' "$tmp/versioned" | sort >"$tmp/exported"
sed -n 's/^[[:space:]]*\(rfid_[^;]*\);.*/\1/p' lib/librfidtty.map | sort >"$tmp/listed"
cat lib/include/rfidtty.h lib/include/rfidtty/*.h | tr '\n' ' ' |
	grep -oP '(?<!define )RFID_API [^;(]*?\K\brfid_\w+(?= *\()' | sort >"$tmp/declared"

check "the library exports something" test -s "$tmp/exported"
is "every symbol has a version" "$(grep -v @@ "$tmp/versioned")" ""
check "the exports are those that the headers declare" \
	diff "$tmp/declared" "$tmp/exported"
check "the version script names every export" diff "$tmp/listed" "$tmp/exported"

for header in lib/include/rfidtty.h lib/include/rfidtty/*.h; do
	for language in c c++; do
		"${CLANG:-clang}" -x $language -Wall -Wextra -Wno-unused-function \
			-fsyntax-only -Iuapi -Ilib/include "$header"
	done
done >"$tmp/complaints" 2>&1
is "each header stands alone, in C and C++" "$(<"$tmp/complaints")" ""
done_testing
