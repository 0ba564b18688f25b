// SPDX-License-Identifier: LGPL-2.1-or-later
/* Which command table each protocol uses. */
#include "families.h"

static const struct rfid_family *const families[] = {
	[RFID_PROTOCOL_CL7206] = &rfid_cl7206_family,
	[RFID_PROTOCOL_M200] = &rfid_m200_family,
	[RFID_PROTOCOL_M200_ALT] = &rfid_m200_alt_family,
	[RFID_PROTOCOL_CR802] = &rfid_cr802_family,
	[RFID_PROTOCOL_CR802_ALT] = &rfid_cr802_family,
	[RFID_PROTOCOL_RRHFOEM04] = &rfid_rrhfoem04_family,
	[RFID_PROTOCOL_RRHFOEM04_ALT] = &rfid_rrhfoem04_family,
	[RFID_PROTOCOL_A0C0] = &rfid_a0c0_family,
	[RFID_PROTOCOL_R2000] = &rfid_r2000_family,
	[RFID_PROTOCOL_UHFREADER18] = &rfid_uhfreader18_family,
	[RFID_PROTOCOL_UHFREADER288] = &rfid_uhfreader288_family,
	[RFID_PROTOCOL_M100] = &rfid_m100_family,
	[RFID_PROTOCOL_R200] = &rfid_m100_family,
};

const struct rfid_family *rfid_family_of(unsigned int protocol)
{
	if (protocol >= sizeof(families) / sizeof(families[0]))
		return NULL;
	return families[protocol];
}
