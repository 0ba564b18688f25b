// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on an R2000-style reader. */
#include "families.h"

#define FEW_ANTENNAS 4
#define ANTENNAS 8
#define INPUTS 2
#define OUTPUTS 2
#define FIRST_OUTPUT_PIN 3

#define ANTENNA_MISSING 0x22
#define BAD_PARAMETER 0x41
#define BAD_ANTENNA 0x47

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	if (ASK(call, "get-version"))
		return -1;
	rfid_identity_version(identity, call);

	/* Some models leave a command that they lack unanswered. */
	if (!ASK(call, "get-id"))
		rfid_identity_copy(identity, "serial", call, "id");
	rfid_call_recover(call);
	return 0;
}

static int no_such_antenna(struct rfid_call *call, unsigned int antenna)
{
	return rfid_call_fail(call, ERANGE, "the reader has no antenna %u",
			      antenna);
}

static size_t count_powers(const struct rfid_call *call)
{
	return rfid_values_get_count(call->reply, "power");
}

/* Gets a reply with the power of the antennas up to @last. */
static int ask_power(struct rfid_call *call, unsigned int last)
{
	if (last > ANTENNAS)
		return no_such_antenna(call, last);
	if (ASK(call, "get-power"))
		return -1;
	if (last <= FEW_ANTENNAS || count_powers(call) == ANTENNAS ||
	    !ASK(call, "get-power-8"))
		return 0;
	/* Units with four leave that unanswered, or refuse it. */
	if (errno == ETIMEDOUT || rfid_reader_get_status(call->reader) >= 0)
		return no_such_antenna(call, last);
	return -1;
}

/* One value stands for all antennas. */
static int power_of(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	if (rfid_values_get_number(call->reply, "power",
				   count_powers(call) == 1 ? 0 : antenna - 1,
				   dbm))
		return no_such_antenna(call, antenna);
	return 0;
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	return ask_power(call, antenna) ?: power_of(call, antenna, dbm);
}

/* Sets one antenna among the first @count, which the last reply covers. */
static int change_power(struct rfid_call *call, unsigned int count,
			unsigned int antenna, double dbm)
{
	struct rfid_arg args[ANTENNAS];

	for (unsigned int i = 0; i < count; i++) {
		args[i] = (struct rfid_arg)ARG_NUMBER("power", dbm);
		if (i + 1 != antenna && power_of(call, i + 1, &args[i].number))
			return -1;
	}
	return rfid_call_run(call, "set-power", args, count);
}

static int set_antenna_power(struct rfid_call *call, unsigned int antenna,
			     double dbm)
{
	if (rfid_call_claim(call) || ask_power(call, antenna))
		return -1;
	if (antenna > FEW_ANTENNAS || count_powers(call) == ANTENNAS)
		return change_power(call, ANTENNAS, antenna, dbm);
	if (!change_power(call, FEW_ANTENNAS, antenna, dbm))
		return 0;
	if (rfid_reader_get_status(call->reader) != BAD_PARAMETER)
		return -1;

	/* A unit with eight may want them all. */
	rfid_call_recover(call);
	return ask_power(call, ANTENNAS) ?:
		       change_power(call, ANTENNAS, antenna, dbm);
}

static int set_relay(struct rfid_call *call, unsigned int relay, bool closed)
{
	return RUN(call, "set-output",
		   ARG_NUMBER("pin", FIRST_OUTPUT_PIN + relay - 1),
		   ARG_NUMBER("level", closed));
}

static int set_outputs(struct rfid_call *call, uint32_t mask, uint32_t levels)
{
	for (int i = 0; i < OUTPUTS; i++)
		if (mask >> i & 1 && set_relay(call, i + 1, levels >> i & 1))
			return -1;
	return 0;
}

static int get_inputs(struct rfid_call *call, uint32_t *levels)
{
	if (ASK(call, "get-inputs"))
		return -1;
	*levels = (rfid_call_number(call, "input1", 0) ? 1 : 0) |
		  (rfid_call_number(call, "input2", 0) ? 2 : 0);
	return INPUTS;
}

/*
 * Makes the next of the scan's antennas after *@antenna the working one.
 * Returns 1 if there was one; a unit with four has none above those.
 */
static int next_antenna(struct rfid_call *call, unsigned int *antenna)
{
	uint32_t antennas = rfid_call_antennas(call) & 0xFF ?: 1;
	bool first = !*antenna;

	if (!(antennas >> *antenna))
		return 0;
	*antenna += __builtin_ffs(antennas >> *antenna);
	if (!RUN(call, "set-antenna", ARG_NUMBER("antenna", *antenna)))
		return 1;
	return !first && rfid_reader_get_status(call->reader) == BAD_ANTENNA ?
		       0 :
		       -1;
}

/* A port without an antenna reaches no tag, so it has none to show. */
static bool found_nothing(const struct rfid_call *call)
{
	return errno == ENODATA ||
	       rfid_reader_get_status(call->reader) == ANTENNA_MISSING;
}

static int gen2_round(struct rfid_call *call)
{
	unsigned int antenna = 0;
	int more;

	while ((more = next_antenna(call, &antenna)) > 0)
		if (ASK(call, "inventory") && !found_nothing(call))
			return -1;
	return more;
}

/* Tag commands use one antenna, so each of the scan's is tried in turn. */
static int try_antennas(struct rfid_call *call, const struct gen2_job *job)
{
	unsigned int antenna = 0;
	bool had_antenna = false;
	int more;

	while ((more = next_antenna(call, &antenna)) > 0) {
		rfid_call_recover(call);
		if (!rfid_gen2_run(call, job, NULL, 0))
			return 0;
		if (!found_nothing(call))
			return -1;
		had_antenna |= errno == ENODATA;
	}
	if (more)
		return -1;
	if (!had_antenna)
		return rfid_call_fail(call, EIO,
				      "antenna missing (status 0x%02X)",
				      ANTENNA_MISSING);
	return rfid_call_fail(call, ENODATA, "no tag answered");
}

static int gen2(struct rfid_call *call, const struct gen2_job *job)
{
	int result =
		RUN(call, "set-match", ARG_BYTES("epc", job->mask.bytes, job->mask.len)) ?:
			try_antennas(call, job);
	rfid_call_tidy(call, "set-match", (struct rfid_arg){});
	return result;
}

const struct rfid_calls rfid_r2000_calls = {
	.identify = identify,
	.get_power = get_power,
	.set_power = rfid_call_set_power,
	.set_antenna_power = set_antenna_power,
	.set_relay = set_relay,
	.set_outputs = set_outputs,
	.outputs = OUTPUTS,
	.get_inputs = get_inputs,
	.gen2 = gen2,
	.gen2_mask_bytes = RFID_ID_MAX,
	.gen2_round = gen2_round,
};
