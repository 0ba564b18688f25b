// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on an R2000-style reader. */
#include "families.h"

#define ANTENNAS 4
#define INPUTS 2
#define OUTPUTS 2
#define FIRST_OUTPUT_PIN 3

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

/* One value stands for all antennas. */
static int power_of(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	size_t count = rfid_values_get_count(call->reply, "power");

	if (rfid_values_get_number(call->reply, "power",
				   count == 1 ? 0 : antenna - 1, dbm))
		return rfid_call_fail(call, ERANGE,
				      "the reader has no antenna %u", antenna);
	return 0;
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	return ASK(call, "get-power") ?: power_of(call, antenna, dbm);
}

static int set_antenna_power(struct rfid_call *call, unsigned int antenna,
			     double dbm)
{
	struct rfid_arg args[ANTENNAS];

	if (antenna > ANTENNAS)
		return rfid_call_fail(call, ERANGE, "antennas are 1 to %d",
				      ANTENNAS);
	if (rfid_call_claim(call) || ASK(call, "get-power"))
		return -1;
	for (unsigned int i = 0; i < ANTENNAS; i++) {
		args[i] = (struct rfid_arg)ARG_NUMBER("power", dbm);
		if (i + 1 != antenna && power_of(call, i + 1, &args[i].number))
			return -1;
	}
	return rfid_call_run(call, "set-power", args, ANTENNAS);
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

/* Tag commands use one antenna, so each of the scan's is tried in turn. */
static int try_antennas(struct rfid_call *call, const struct gen2_job *job)
{
	uint32_t antennas = rfid_call_antennas(call) & 0xF ?: 1;

	for (int i = 0;; i++) {
		if (!(antennas >> i & 1))
			continue;
		rfid_call_recover(call);
		if (!RUN(call, "set-antenna", ARG_NUMBER("antenna", i + 1)) &&
		    !rfid_gen2_run(call, job, NULL, 0))
			return 0;
		if (errno != ENODATA || !(antennas >> (i + 1)))
			return -1;
	}
}

static int gen2(struct rfid_call *call, const struct gen2_job *job)
{
	int result =
		RUN(call, "set-match", ARG_BYTES("epc", job->epc.bytes, job->epc.len)) ?:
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
};
