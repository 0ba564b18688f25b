// SPDX-License-Identifier: GPL-2.0-only
/* Which family plays which protocol. */
#include <stdlib.h>

#include "../base/log.h"
#include "table.h"

#define FAMILIES(ROW)                   \
	ROW(CL7206, cl7206)             \
	ROW(M200, m200)                 \
	ROW(M200_ALT, m200_alt)         \
	ROW(CR802, cr802)               \
	ROW(CR802_ALT, cr802)           \
	ROW(RRHFOEM04, rrhfoem04)       \
	ROW(RRHFOEM04_ALT, rrhfoem04)   \
	ROW(A0C0, a0c0)                 \
	ROW(R2000, r2000)               \
	ROW(UHFREADER18, uhfreader18)   \
	ROW(UHFREADER288, uhfreader288) \
	ROW(M100, m100)                 \
	ROW(R200, m100)                 \
	ROW(EM4100, em4100)             \
	ROW(EM18, em18)                 \
	ROW(EM4100_NOCHECK, em4100_nocheck)

#define DECLARE(protocol, name) extern const struct family name##_family;
#define ENTRY(protocol, name) [RFID_PROTOCOL_##protocol] = &name##_family,

FAMILIES(DECLARE)

static const struct family *const families[] = { FAMILIES(ENTRY) };

const struct family *family_of(const struct rfid_proto *proto)
{
	if (proto->id >= ARRAY_SIZE(families) || !families[proto->id])
		die(EXIT_FAILURE, "%s has no simulator", proto->name);
	return families[proto->id];
}
