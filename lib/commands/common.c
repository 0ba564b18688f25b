// SPDX-License-Identifier: LGPL-2.1-or-later
/* What several command tables share. */
#include <rfidtty/cards.h>

#include "layout.h"

const struct rfid_choice rfid_off_on[] = { { 0, "off" }, { 1, "on" }, {} };
const struct rfid_choice rfid_low_high[] = { { 0, "low" }, { 1, "high" }, {} };

const struct rfid_choice rfid_gen2_banks[] = {
	{ 0, "reserved" }, { 1, "epc" }, { 2, "tid" }, { 3, "user" }, {},
};

const struct rfid_choice rfid_gen2_mask_banks[] = {
	{ 1, "epc" },
	{ 2, "tid" },
	{ 3, "user" },
	{},
};

const struct rfid_choice rfid_gen2_areas[] = {
	{ 0, "kill-password" }, { 1, "access-password" },
	{ 2, "epc" },		{ 3, "tid" },
	{ 4, "user" },		{},
};

const struct rfid_choice rfid_gen2_targets[] = { { 0, "a" }, { 1, "b" }, {} };

const struct rfid_choice rfid_gen2_sel[] = {
	{ 0, "all" }, { 1, "all-1" }, { 2, "not-sl" }, { 3, "sl" }, {},
};

/* Readers disagree on which of the two bits locks, and which lasts for ever. */
const struct rfid_choice rfid_lock_bit_high[] = {
	{ 0, "unlock" },
	{ 1, "unlock-forever" },
	{ 2, "lock" },
	{ 3, "lock-forever" },
	{},
};

const struct rfid_choice rfid_lock_bit_low[] = {
	{ 0, "unlock" },
	{ 1, "lock" },
	{ 2, "unlock-forever" },
	{ 3, "lock-forever" },
	{},
};

const struct rfid_field rfid_unknown_result[] = {
	U8("result", HEX,
	   STATUSES({ STATUS_OTHER, EIO, "undocumented failure" })),
	{},
};

bool rfid_writes_trailer(const struct rfid_values *request)
{
	const struct rfid_value *block = rfid_values_find(request, "block", 0);

	return block && rfid_mifare_is_trailer(block->wire);
}

bool rfid_writes_lock_page(const struct rfid_values *request)
{
	const struct rfid_value *page = rfid_values_find(request, "page", 0);

	return page && page->wire < RFID_ULTRALIGHT_FIRST_USER_PAGE;
}
