/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What each family's files export. */
#ifndef RFID_READERS_FAMILIES_H
#define RFID_READERS_FAMILIES_H

#include "../calls/call.h"

extern const struct rfid_family rfid_a0c0_family;
extern const struct rfid_family rfid_cl7206_family;
extern const struct rfid_family rfid_cr802_family;
extern const struct rfid_family rfid_m100_family;
extern const struct rfid_family rfid_m200_family;
extern const struct rfid_family rfid_m200_alt_family;
extern const struct rfid_family rfid_r2000_family;
extern const struct rfid_family rfid_rrhfoem04_family;
extern const struct rfid_family rfid_uhfreader18_family;
extern const struct rfid_family rfid_uhfreader288_family;

extern const struct rfid_calls rfid_a0c0_calls;
extern const struct rfid_calls rfid_cl7206_calls;
extern const struct rfid_calls rfid_cr802_calls;
extern const struct rfid_calls rfid_m100_calls;
extern const struct rfid_calls rfid_m200_calls;
extern const struct rfid_calls rfid_m200_alt_calls;
extern const struct rfid_calls rfid_r2000_calls;
extern const struct rfid_calls rfid_rrhfoem04_calls;
extern const struct rfid_calls rfid_uhfreader18_calls;
extern const struct rfid_calls rfid_uhfreader288_calls;

/* m200-alt has the statuses of m200. */
extern const struct rfid_status rfid_m200_statuses[];

#endif
