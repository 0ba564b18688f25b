// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on a Chafon UHF reader. */
#include "families.h"

#define POWER_UNKNOWN 0xFF
#define BEEP_STEP_MS 50
#define OUTPUTS_288 2

#define EPC_BYTES 30 /* the most that name a tag */

/* With an EPC of 15 words, a request to an 18 has room for 25 more. */
#define WORDS_18 24

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	if (ASK(call, "get-info"))
		return -1;
	rfid_identity_version(identity, call);
	rfid_identity_copy(identity, "reader_type", call, "reader_type");
	return 0;
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	(void)antenna;
	if (ASK(call, "get-info"))
		return -1;
	*dbm = rfid_call_number(call, "power", 0);
	if (*dbm == POWER_UNKNOWN)
		return rfid_call_fail(call, EOPNOTSUPP,
				      "this reader does not know its power");
	return 0;
}

static int set_outputs(struct rfid_call *call, uint32_t mask, uint32_t levels)
{
	if (mask != (1U << OUTPUTS_288) - 1)
		return rfid_call_fail(call, EINVAL,
				      "this reader sets both outputs at once");
	return RUN(call, "set-outputs", ARG_NUMBER("levels", levels));
}

static int beep(struct rfid_call *call, unsigned int duration_ms)
{
	unsigned int steps = (duration_ms + BEEP_STEP_MS - 1) / BEEP_STEP_MS;

	return RUN(call, "beep", ARG_NUMBER("on_time", steps * BEEP_STEP_MS));
}

static int gen2_18(struct rfid_call *call, const struct gen2_job *job)
{
	const struct rfid_arg epc =
		ARG_BYTES("epc", job->mask.bytes, job->mask.len);

	return rfid_gen2_run(call, job, &epc, 1);
}

static int gen2_288(struct rfid_call *call, const struct gen2_job *job)
{
	const struct rfid_arg mask[] = { GEN2_MASK(job), GEN2_MASK_START(job) };

	if (job->mask.first_bit == GEN2_EPC_BIT && job->mask.len <= EPC_BYTES)
		return gen2_18(call, job);
	return rfid_gen2_run(call, job, mask, ARRAY_SIZE(mask));
}

/* Tag commands use the antennas that the reader has stored, not the scan's. */
static int gen2_round_288(struct rfid_call *call)
{
	return ASK(call, "inventory");
}

const struct rfid_calls rfid_uhfreader18_calls = {
	.identify = identify,
	.get_power = get_power,
	.set_power = rfid_call_set_power,
	.beep = beep,
	.gen2 = gen2_18,
	.gen2_words = WORDS_18,
	.gen2_mask_bytes = EPC_BYTES,
};

const struct rfid_calls rfid_uhfreader288_calls = {
	.identify = identify,
	.get_power = get_power,
	.set_power = rfid_call_set_power,
	.set_outputs = set_outputs,
	.outputs = OUTPUTS_288,
	.beep = beep,
	.gen2 = gen2_288,
	.gen2_mask_anywhere = true,
	.gen2_round = gen2_round_288,
};
