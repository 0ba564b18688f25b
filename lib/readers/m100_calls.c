// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on an M100 or R200 module. */
#include "families.h"

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	static const char *const parts[][2] = {
		{ "hardware", "hardware" },
		{ "software", "firmware" },
		{ "maker", "maker" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (RUN(call, "get-info", ARG_TEXT("part", parts[i][0])))
			return -1;
		rfid_identity_copy(identity, parts[i][1], call, "text");
	}
	return 0;
}

static int run_round(struct rfid_call *call)
{
	return ASK(call, "inventory");
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	(void)antenna;
	if (ASK(call, "get-power"))
		return -1;
	return rfid_values_get_number(call->reply, "power", 0, dbm);
}

/* Areas and actions are numbered as in Gen2's own lock payload. */
static int lock(struct rfid_call *call, const struct gen2_job *job)
{
	unsigned int shift = 2 * (RFID_GEN2_AREA_USER - job->area);

	return RUN(call, "lock-tag",
		   ARG_BYTES("password", job->password, sizeof(job->password)),
		   ARG_NUMBER("mask", 3U << shift),
		   ARG_NUMBER("action", (unsigned int)job->action << shift));
}

static int gen2(struct rfid_call *call, const struct gen2_job *job)
{
	int result =
		RUN(call, "set-select", GEN2_MASK(job), GEN2_MASK_START(job));

	if (!result)
		result = job->operation == GEN2_LOCK ?
				 lock(call, job) :
				 rfid_gen2_run(call, job, NULL, 0);
	rfid_call_tidy(call, "set-select-mode",
		       (struct rfid_arg)ARG_TEXT("mode", "never"));
	return result;
}

const struct rfid_calls rfid_m100_calls = {
	.identify = identify,
	.round = run_round,
	.get_power = get_power,
	.set_power = rfid_call_set_power,
	.gen2 = gen2,
	.gen2_mask_anywhere = true,
};
