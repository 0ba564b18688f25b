// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on a CL7206. */
#include <rfidtty/cl7206.h>

#include "families.h"

#define OUTPUTS 4
#define ANTENNAS_MAX 24
#define ROUND_TIMEOUT_MS 5000

static void print_version(struct rfid_values *identity, const char *name,
			  struct rfid_call *call)
{
	uint8_t version[4];

	if (!rfid_call_copy(call, "version", 0, version, sizeof(version)))
		rfid_identity_print(identity, name, "%u.%u.%u.%u", version[0],
				    version[1], version[2], version[3]);
}

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	if (rfid_call_claim(call) || ASK(call, "get-info"))
		return -1;
	rfid_identity_copy(identity, "model", call, "name");
	print_version(identity, "firmware", call);

	/* The RF module answers these, and may be what is broken. */
	if (!ASK(call, "get-rf-version"))
		print_version(identity, "rf_firmware", call);
	if (!ASK(call, "get-abilities"))
		rfid_values_fill(identity, call->reply);
	rfid_call_recover(call);
	return 0;
}

/* The next tag of the round, as the call's reply. Returns 0 at its end. */
static int next_tag(struct rfid_call *call, uint64_t deadline_ns)
{
	const struct rfid_frame_record *frame;

	while ((frame = rfid_call_receive(call, deadline_ns))) {
		if (frame->command == RFID_CL7206_INVENTORY_OVER)
			return rfid_call_accept(call, NULL, frame);
		if (frame->header.time_ns > deadline_ns)
			return rfid_fail(ETIMEDOUT);
		if (frame->command != RFID_CL7206_TAG ||
		    rfid_values_decode_into(call->reply, frame, NULL))
			continue;
		if (call->handler)
			call->handler(call->reply, call->context);
		return 1;
	}
	return -1;
}

static uint64_t round_deadline_ns(const struct rfid_call *call)
{
	return rfid_deadline_ns(rfid_call_timeout_ms(call, ROUND_TIMEOUT_MS));
}

static struct rfid_arg antennas(const struct rfid_call *call)
{
	return (struct rfid_arg)ARG_NUMBER("antennas",
					   rfid_call_antennas(call) & 0xFF);
}

static int run_round(struct rfid_call *call)
{
	uint64_t deadline_ns;
	int result;

	if (rfid_call_listen(call))
		return -1;
	if (RUN(call, "inventory", antennas(call))) {
		/* Another program's stream refuses it, and the next try. */
		if (errno == EREMOTEIO)
			rfid_call_tidy(call, "stop", (struct rfid_arg){});
		return -1;
	}
	deadline_ns = round_deadline_ns(call);
	do
		result = next_tag(call, deadline_ns);
	while (result > 0);
	return result;
}

static int get_power(struct rfid_call *call, unsigned int antenna, double *dbm)
{
	if (ASK(call, "get-power"))
		return -1;
	for (size_t i = 0; i < rfid_values_get_count(call->reply, "antenna");
	     i++)
		if (rfid_call_number(call, "antenna", i) == antenna)
			return rfid_values_get_number(call->reply, "power", i,
						      dbm);
	return rfid_call_fail(call, ERANGE, "the reader has no antenna %u",
			      antenna);
}

static int set_antenna_power(struct rfid_call *call, unsigned int antenna,
			     double dbm)
{
	return RUN(call, "set-power", ARG_NUMBER("antenna", antenna),
		   ARG_NUMBER("power", dbm));
}

static int set_power(struct rfid_call *call, double dbm)
{
	struct rfid_arg args[2 * ANTENNAS_MAX];
	size_t count = 0;

	if (ASK(call, "get-power"))
		return -1;
	for (size_t i = 0; i < rfid_values_get_count(call->reply, "antenna") &&
			   i < ANTENNAS_MAX;
	     i++) {
		args[count++] = (struct rfid_arg)ARG_NUMBER(
			"antenna", rfid_call_number(call, "antenna", i));
		args[count++] = (struct rfid_arg)ARG_NUMBER("power", dbm);
	}
	return rfid_call_run(call, "set-power", args, count);
}

static int set_outputs(struct rfid_call *call, uint32_t mask, uint32_t levels)
{
	struct rfid_arg args[2 * OUTPUTS];
	size_t count = 0;

	for (int i = 0; i < OUTPUTS; i++) {
		if (!(mask >> i & 1))
			continue;
		args[count++] = (struct rfid_arg)ARG_NUMBER("output", i + 1);
		args[count++] =
			(struct rfid_arg)ARG_NUMBER("level", levels >> i & 1);
	}
	return rfid_call_run(call, "set-outputs", args, count);
}

static int set_relay(struct rfid_call *call, unsigned int relay, bool closed)
{
	return set_outputs(call, 1U << (relay - 1), closed << (relay - 1));
}

static int get_inputs(struct rfid_call *call, uint32_t *levels)
{
	int last = 0;

	if (ASK(call, "get-inputs"))
		return -1;
	*levels = 0;
	for (size_t i = 0; i < rfid_values_get_count(call->reply, "input");
	     i++) {
		int input = rfid_call_number(call, "input", i);

		if (input < 1 || input > 32)
			continue;
		if (rfid_call_number(call, "level", i))
			*levels |= 1U << (input - 1);
		last = input > last ? input : last;
	}
	return last;
}

static int beep(struct rfid_call *call, unsigned int duration_ms)
{
	(void)duration_ms;
	return ASK(call, "buzzer");
}

/* Memory is read by an inventory; the TID always from its first word. */
static const struct {
	const char *word;
	const char *words;
	const char *data;
} banks[] = {
	[RFID_GEN2_BANK_RESERVED] = { "reserved_word", "reserved_words",
				      "reserved" },
	[RFID_GEN2_BANK_EPC] = { "epc_word", "epc_words", "epc_bank" },
	[RFID_GEN2_BANK_TID] = { NULL, "tid_words", "tid" },
	[RFID_GEN2_BANK_USER] = { "user_word", "user_words", "user" },
};

static bool is_from(const struct rfid_call *call, const struct rfid_id *epc)
{
	size_t len = 0;
	const uint8_t *bytes =
		rfid_values_get_bytes(call->reply, "epc", 0, &len);

	return len == epc->len && !memcmp(bytes, epc->bytes, len);
}

static int read_tag(struct rfid_call *call, const struct gen2_job *job)
{
	size_t skip = banks[job->bank].word ? 0 : job->word;
	uint64_t deadline_ns;
	int error = ENODATA;
	int more;

	if (rfid_call_listen(call) ||
	    RUN(call, "inventory", antennas(call), GEN2_MASK(job),
		GEN2_MASK_START(job),
		ARG_NUMBER(banks[job->bank].word, job->word),
		ARG_NUMBER(banks[job->bank].words, skip + job->words),
		ARG_TEXT(banks[job->bank].word ? NULL : "tid_mode", "exactly"),
		ARG_BYTES(memcmp(job->password, "\0\0\0", 4) ? "password" :
							       NULL,
			  job->password, 4)))
		return -1;

	/* Several antennas may see the tag, and one good read is enough. */
	deadline_ns = round_deadline_ns(call);
	while ((more = next_tag(call, deadline_ns)) > 0) {
		if (!error || !is_from(call, &job->epc))
			continue;
		rfid_call_recover(call);
		error = 0;
		if (rfid_call_check_reply(call) ||
		    rfid_call_copy(call, banks[job->bank].data, 2 * skip,
				   job->read_to, 2 * job->words))
			error = errno;
	}
	if (!error)
		return 0;
	if (more < 0)
		return -1;
	if (error == ENODATA)
		return rfid_call_fail(call, error, "the tag did not answer");
	return rfid_fail(error);
}

static int gen2(struct rfid_call *call, const struct gen2_job *job)
{
	const struct rfid_arg which[] = { antennas(call), GEN2_MASK(job),
					  GEN2_MASK_START(job) };

	if (job->operation == GEN2_READ)
		return read_tag(call, job);
	return rfid_gen2_run(call, job, which, ARRAY_SIZE(which));
}

const struct rfid_calls rfid_cl7206_calls = {
	.identify = identify,
	.round = run_round,
	.get_power = get_power,
	.set_power = set_power,
	.set_antenna_power = set_antenna_power,
	.set_relay = set_relay,
	.set_outputs = set_outputs,
	.outputs = OUTPUTS,
	.get_inputs = get_inputs,
	.beep = beep,
	.gen2 = gen2,
	.gen2_mask_anywhere = true,
};
