// SPDX-License-Identifier: LGPL-2.1-or-later
/* Typed calls on an a0c0 reader. */
#include "families.h"

static int identify(struct rfid_call *call, struct rfid_values *identity)
{
	if (ASK(call, "get-version"))
		return -1;
	rfid_identity_version(identity, call);
	if (ASK(call, "get-id"))
		return -1;
	rfid_identity_copy(identity, "serial", call, "id");
	return 0;
}

/* Each command moves two words. Its offset is taken to count words. */
static int access_pair(struct rfid_call *call, const struct gen2_job *job,
		       uint8_t *read_to, const uint8_t *write_from)
{
	const struct rfid_arg offset = ARG_NUMBER("offset", job->word);
	struct gen2_job pair = *job;

	pair.operation = read_to ? GEN2_READ : GEN2_WRITE;
	pair.words = 2;
	pair.read_to = read_to;
	pair.write_from = write_from;
	return rfid_gen2_run(call, &pair, &offset, 1);
}

static int gen2(struct rfid_call *call, const struct gen2_job *job)
{
	struct gen2_job both = *job;
	uint8_t pair[4];
	uint8_t *lone = job->word ? pair + 2 : pair;

	if (job->operation == GEN2_LOCK || job->operation == GEN2_KILL)
		return rfid_gen2_run(call, job, NULL, 0);
	if (job->bank == RFID_GEN2_BANK_RESERVED)
		return rfid_call_unsupported(call, "reach the passwords");
	if (job->words == 2)
		return access_pair(call, job,
				   job->operation == GEN2_READ ? job->read_to :
								 NULL,
				   job->write_from);

	/* A lone word goes with the one before, as a bank may end after it. */
	both.word -= job->word ? 1 : 0;
	if (access_pair(call, &both, pair, NULL))
		return -1;
	if (job->operation == GEN2_READ) {
		memcpy(job->read_to, lone, 2);
		return 0;
	}
	memcpy(lone, job->write_from, 2);
	return access_pair(call, &both, NULL, pair);
}

const struct rfid_calls rfid_a0c0_calls = {
	.identify = identify,
	.gen2 = gen2,
	.gen2_words = 2,
	.gen2_anonymous = true,
};
