// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on an M-200, with either table. */
#include "families.h"

#define PINS 8
#define OUTPUT_HOLDS_MS 25500
#define MODE_GENERAL 0

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	static const char *const names[] = { "hardware", "firmware",
					     "rf_hardware", "rf_firmware",
					     "serial" };

	if (ASK(call, "get-info"))
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		rfid_identity_copy(identity, names[i], call, names[i]);
	return 0;
}

/* A round ends with a status even if it found nothing. */
static int run_round(struct rfid_call *call)
{
	if (RUN(call, "inventory", ARG_NUMBER("rounds", 1)))
		return -1;
	return call->reply->status < 0 ? rfid_fail(ETIMEDOUT) : 0;
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	(void)antenna;
	return ASK(call, "get-parameters") ?:
		       rfid_values_get_number(call->reply, "power", 0, dbm);
}

static int set_relay(struct rfid_call *call, unsigned int relay, bool closed)
{
	return RUN(call, relay == 1 ? "relay1" : "relay2",
		   ARG_TEXT("action", closed ? "close" : "release"));
}

static int set_outputs(struct rfid_call *call, uint32_t mask, uint32_t levels)
{
	struct rfid_arg args[PINS + 2];
	uint32_t outputs, old_levels;

	if (rfid_call_claim(call) || ASK(call, "get-gpio"))
		return -1;
	if (rfid_call_number(call, "mode", 0) != MODE_GENERAL)
		return rfid_call_fail(
			call, EOPNOTSUPP,
			"the gate drives the outputs; see set-gpio");
	outputs = rfid_call_number(call, "outputs", 0);
	old_levels = rfid_call_number(call, "output_levels", 0);

	for (int i = 0; i < PINS; i++)
		args[i] = (struct rfid_arg)ARG_NUMBER(
			"output_times",
			mask >> i & 1 ?
				OUTPUT_HOLDS_MS :
				rfid_call_number(call, "output_times", i));
	args[PINS] = (struct rfid_arg)ARG_NUMBER("outputs", outputs | mask);
	args[PINS + 1] = (struct rfid_arg)ARG_NUMBER(
		"output_levels", (old_levels & ~mask) | levels);
	return rfid_call_run(call, "set-gpio", args, ARRAY_SIZE(args));
}

static int get_inputs(struct rfid_call *call, uint32_t *levels)
{
	if (ASK(call, "get-levels"))
		return -1;
	*levels = rfid_call_number(call, "inputs", 0);
	return PINS;
}

static int gen2(struct rfid_call *call, const struct gen2_job *job)
{
	int result = RUN(call, "select-mask", GEN2_MASK(job)) ?:
			     rfid_gen2_run(call, job, NULL, 0);

	rfid_call_tidy(call, "select-mask", (struct rfid_arg){});
	return result;
}

const struct rfid_calls rfid_m200_calls = {
	.identify = identify,
	.round = run_round,
	.get_power = get_power,
	.set_power = rfid_call_set_power,
	.set_relay = set_relay,
	.set_outputs = set_outputs,
	.outputs = PINS,
	.get_inputs = get_inputs,
	.gen2 = gen2,
};

/* The rest of its table has no known layout. */
const struct rfid_calls rfid_m200_alt_calls = {
	.identify = identify,
	.round = run_round,
	.set_power = rfid_call_set_power,
};
