// SPDX-License-Identifier: LGPL-2.1-or-later
/* Gen2 tags: find the tag, cut the work into jobs, hand those to the family. */
#include <endian.h>
#include <rfidtty/control.h>

#include "../commands/layout.h"
#include "call.h"

#define JOB_WORDS 32
#define WORD_MAX 0xFFFF

#define PC_LENGTH_MASK 0xF8 /* of its first byte, in words */
#define PC_LENGTH_SHIFT 3

int rfid_gen2_run(struct rfid_call *call, const struct gen2_job *job,
		  const struct rfid_arg *extra, size_t count)
{
	static const char *const commands[] = {
		[GEN2_READ] = "read-tag",
		[GEN2_WRITE] = "write-tag",
		[GEN2_LOCK] = "lock-tag",
		[GEN2_KILL] = "kill-tag",
	};
	bool reads = job->operation == GEN2_READ;
	bool writes = job->operation == GEN2_WRITE;
	bool locks = job->operation == GEN2_LOCK;
	struct rfid_arg args[7 + GEN2_EXTRA_MAX] = {
		/* Some firmware takes no password with a read. */
		ARG_BYTES(reads && !memcmp(job->password, "\0\0\0", 4) ?
				  NULL :
				  "password",
			  job->password, sizeof(job->password),
			  .if_known = true),
		ARG_TEXT(reads || writes ? "bank" : NULL,
			 rfid_gen2_banks[job->bank].name),
		ARG_NUMBER("word", job->word, .if_known = true),
		ARG_NUMBER("words", job->words, .if_known = true),
		ARG_BYTES(writes ? "data" : NULL, job->write_from,
			  2 * job->words),
		ARG_TEXT(locks ? "area" : NULL,
			 rfid_gen2_areas[job->area].name),
		ARG_TEXT(locks ? "action" : NULL,
			 rfid_lock_bit_high[job->action].name),
	};

	for (size_t i = 0; i < count; i++)
		args[ARRAY_SIZE(args) - GEN2_EXTRA_MAX + i] = extra[i];
	if (rfid_call_run(call, commands[job->operation], args,
			  ARRAY_SIZE(args)))
		return -1;
	return reads ? rfid_call_copy(call, "data", 0, job->read_to,
				      2 * job->words) :
		       0;
}

static int prepare(struct rfid_call *call, struct gen2_job *job,
		   const struct rfid_id *epc, uint32_t password)
{
	uint32_t big_endian = htobe32(password);

	if (!call->ops->gen2)
		return rfid_call_unsupported(call, "access Gen2 tags");
	if (job->bank > RFID_GEN2_BANK_USER ||
	    job->area > RFID_GEN2_AREA_USER ||
	    job->action > RFID_GEN2_LOCK_FOREVER)
		return rfid_call_fail(call, EINVAL,
				      "no such bank, area or action");
	if (epc && (!epc->len || epc->len > RFID_ID_MAX || epc->len % 2))
		return rfid_call_fail(call, EINVAL,
				      "an EPC is 2 to %d bytes, an even number",
				      RFID_ID_MAX);
	memcpy(job->password, &big_endian, sizeof(job->password));

	if (call->ops->gen2_anonymous) {
		if (epc)
			return rfid_call_unsupported(call, "choose a tag");
		if (password && job->operation != GEN2_KILL)
			return rfid_call_unsupported(call, "give a password");
		return rfid_call_claim(call);
	}
	return rfid_call_claim(call) ?: rfid_gen2_aim(call, job, epc);
}

static int check_span(struct rfid_call *call, const struct gen2_job *job)
{
	/* A later job would look for the EPC that an earlier one replaced. */
	size_t most = job->operation == GEN2_WRITE &&
				      job->bank == RFID_GEN2_BANK_EPC ?
			      JOB_WORDS :
			      RFID_GEN2_WORDS_MAX;

	if (job->words < 1 || job->words > most)
		return rfid_call_fail(call, ERANGE, "give 1 to %zu words",
				      most);
	if (job->word > WORD_MAX + 1 - job->words)
		return rfid_call_fail(call, ERANGE, "the last word is %d",
				      WORD_MAX);
	return 0;
}

static int run_in_pieces(struct rfid_call *call, const struct gen2_job *whole)
{
	size_t most = call->ops->gen2_words ?: JOB_WORDS;
	size_t pieces = (whole->words + most - 1) / most;
	/* The first piece changes what the mask looks for, so it goes last. */
	bool backwards = whole->operation == GEN2_WRITE &&
			 whole->bank == RFID_GEN2_BANK_EPC &&
			 !call->ops->gen2_anonymous;

	for (size_t i = 0; i < pieces; i++) {
		size_t skip = most * (backwards ? pieces - 1 - i : i);
		struct gen2_job job = *whole;

		job.word += skip;
		job.words = whole->words - skip < most ? whole->words - skip :
							 most;
		if (job.operation == GEN2_READ)
			job.read_to += 2 * skip;
		else
			job.write_from += 2 * skip;
		if (rfid_gen2_do(call, &job))
			return -1;
	}
	return 0;
}

static int access_memory(struct rfid_reader *reader, const struct rfid_id *epc,
			 uint32_t password, struct gen2_job *job)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     rfid_call_begin(&call, reader)		?:
				     check_span(&call, job)		?:
				     prepare(&call, job, epc, password) ?:
				     run_in_pieces(&call, job));
}

int rfid_gen2_read(struct rfid_reader *reader, const struct rfid_id *epc,
		   uint32_t password, enum rfid_gen2_bank bank,
		   unsigned int word, void *data, size_t words)
{
	struct gen2_job job = { .operation = GEN2_READ,
				.bank = bank,
				.word = word,
				.words = words,
				.read_to = data };

	return access_memory(reader, epc, password, &job);
}

int rfid_gen2_write(struct rfid_reader *reader, const struct rfid_id *epc,
		    uint32_t password, enum rfid_gen2_bank bank,
		    unsigned int word, const void *data, size_t words)
{
	struct gen2_job job = { .operation = GEN2_WRITE,
				.bank = bank,
				.word = word,
				.words = words,
				.write_from = data };

	return access_memory(reader, epc, password, &job);
}

/* The PC and the EPC go in one write, and the PC keeps its other bits. */
static int write_epc(struct rfid_call *call, const struct rfid_id *epc,
		     uint32_t password, const struct rfid_id *new_epc)
{
	uint8_t memory[2 + RFID_ID_MAX];
	struct gen2_job job = { .operation = GEN2_READ,
				.bank = RFID_GEN2_BANK_EPC,
				.word = GEN2_PC_WORD,
				.words = 1,
				.read_to = memory,
				.write_from = memory };

	if (!new_epc->len || new_epc->len > RFID_ID_MAX || new_epc->len % 2)
		return rfid_call_fail(call, EINVAL,
				      "an EPC is 2 to %d bytes, an even number",
				      RFID_ID_MAX);
	if (prepare(call, &job, epc, password) || run_in_pieces(call, &job))
		return -1;

	memory[0] &= ~PC_LENGTH_MASK;
	memory[0] |= new_epc->len / 2 << PC_LENGTH_SHIFT;
	memcpy(memory + 2, new_epc->bytes, new_epc->len);
	job.operation = GEN2_WRITE;
	job.words = 1 + new_epc->len / 2;
	return run_in_pieces(call, &job);
}

int rfid_gen2_write_epc(struct rfid_reader *reader, const struct rfid_id *epc,
			uint32_t password, const struct rfid_id *new_epc)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     rfid_call_begin(&call, reader) ?:
				     write_epc(&call, epc, password, new_epc));
}

static int run_once(struct rfid_reader *reader, const struct rfid_id *epc,
		    uint32_t password, struct gen2_job *job)
{
	struct rfid_call call;

	return rfid_call_end(&call,
			     rfid_call_begin(&call, reader)		?:
				     prepare(&call, job, epc, password) ?:
				     rfid_gen2_do(&call, job));
}

int rfid_gen2_lock(struct rfid_reader *reader, const struct rfid_id *epc,
		   uint32_t password, enum rfid_gen2_area area,
		   enum rfid_gen2_action action)
{
	struct gen2_job job = { .operation = GEN2_LOCK,
				.area = area,
				.action = action };

	return run_once(reader, epc, password, &job);
}

int rfid_gen2_kill(struct rfid_reader *reader, const struct rfid_id *epc,
		   uint32_t kill_password)
{
	struct gen2_job job = { .operation = GEN2_KILL };

	return run_once(reader, epc, kill_password, &job);
}
