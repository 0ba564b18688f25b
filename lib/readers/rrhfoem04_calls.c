// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on an RRHFOEM04. */
#include "families.h"

#define INFO_SIZE 16
#define SERIAL_SIZE 4

/* Its two powers, 100 and 200 mW. */
#define LOW_DBM 20
#define HIGH_DBM 23
#define LOW_CODE 1

/* The product's name, a hyphen, versions, and the serial number. */
static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	uint8_t info[INFO_SIZE];
	const uint8_t *serial = info + INFO_SIZE - SERIAL_SIZE;
	const uint8_t *hyphen;

	if (ASK(call, "get-info") ||
	    rfid_call_copy(call, "info", 0, info, sizeof(info)))
		return -1;
	hyphen = memchr(info, '-', serial - info);
	rfid_identity_set(identity, "model", info, (hyphen ?: serial) - info);
	if (hyphen && serial - hyphen > 2)
		rfid_identity_print(identity, "firmware", "%u.%u", hyphen[1],
				    hyphen[2]);
	rfid_identity_set(identity, "serial", serial, SERIAL_SIZE);
	return 0;
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	(void)antenna;
	if (ASK(call, "get-power"))
		return -1;
	*dbm = rfid_call_number(call, "power", 0) == LOW_CODE ? LOW_DBM :
								HIGH_DBM;
	return 0;
}

static int set_power(struct rfid_call *call, double dbm)
{
	if (dbm != LOW_DBM && dbm != HIGH_DBM)
		return rfid_call_fail(call, ERANGE, "power takes %d or %d dBm",
				      LOW_DBM, HIGH_DBM);
	return RUN(call, "set-power",
		   ARG_TEXT("power", dbm == LOW_DBM ? "100" : "200"));
}

/* A pulse leaves the reader's timer set, which would end the hold. */
static int set_relay(struct rfid_call *call, unsigned int relay, bool closed)
{
	if (closed && (rfid_call_claim(call) ||
		       RUN(call, "relay-auto-off", ARG_NUMBER("relay", relay),
			   ARG_NUMBER("time", 0))))
		return -1;
	return RUN(call, "relay", ARG_NUMBER("relay", relay),
		   ARG_NUMBER("state", closed));
}

static int beep(struct rfid_call *call, unsigned int duration_ms)
{
	(void)duration_ms;
	return ASK(call, "beep");
}

static int select_card(struct rfid_call *call, struct rfid_id *uid)
{
	return ASK(call, "card-inventory") ?:
					     rfid_call_copy_id(call, "uid", uid);
}

const struct rfid_calls rfid_rrhfoem04_calls = {
	.identify = identify,
	.get_power = get_power,
	.set_power = set_power,
	.set_relay = set_relay,
	.beep = beep,
	.select_card = select_card,
	.read_pages = "read-pages",
};
