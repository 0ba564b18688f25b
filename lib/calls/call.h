/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What typed calls are built from, and what each family supplies for them. */
#ifndef RFID_CALL_H
#define RFID_CALL_H

#include <rfidtty/gen2.h>

#include "../commands/cmd.h"
#include "../base/private.h"

/* One public call in progress. */
struct rfid_call {
	struct rfid_reader *reader;
	struct rfid_info info;
	const struct rfid_proto *proto;
	const struct rfid_calls *ops; /* never NULL */
	struct rfid_values *reply; /* the last one */
	struct rfid_reader *listener; /* gets frames once it is needed */
	uint64_t reply_seq; /* the listener skips frames up to this one */
	uint64_t active_ns; /* when the driver last heard from this call */
	bool owns_claim;

	/* Optional; sees each frame of each reply. */
	rfid_reply_fn handler;
	void *context;
};

/* A field's value for rfid_call_run(). One without a name is left out. */
struct rfid_arg {
	const char *name;
	const char *text;
	const void *bytes;
	size_t len;
	double number;
	bool if_known; /* left out if the command has no such field */
};

#define ARG_NUMBER(field, value, ...)                           \
	{                                                       \
		.name = (field), .number = (value), __VA_ARGS__ \
	}
#define ARG_TEXT(field, value)                   \
	{                                        \
		.name = (field), .text = (value) \
	}
#define ARG_BYTES(field, data, size, ...)                                    \
	{                                                                    \
		.name = (field), .bytes = (data), .len = (size), __VA_ARGS__ \
	}

#define ASK(call, name) rfid_call_run(call, name, NULL, 0)
#define RUN(call, name, ...)                                                \
	rfid_call_run(call, name, (const struct rfid_arg[]){ __VA_ARGS__ }, \
		      ARRAY_SIZE(((const struct rfid_arg[]){ __VA_ARGS__ })))

enum gen2_operation {
	GEN2_READ,
	GEN2_WRITE,
	GEN2_LOCK,
	GEN2_KILL,
};

#define GEN2_PC_WORD 1
#define GEN2_PC_BIT 16 /* where they start in the EPC bank */
#define GEN2_EPC_BIT 32
/* A mask's length is one byte, and counts bits. */
#define GEN2_MASK_BYTES 31

/* What a tag must hold in its EPC bank to be chosen. */
struct gen2_mask {
	unsigned int first_bit;
	size_t len;
	uint8_t bytes[RFID_ID_MAX];
};

/* One access to a tag, small enough for one command. */
struct gen2_job {
	enum gen2_operation operation;
	struct rfid_id epc;
	struct gen2_mask mask; /* chooses that tag, and no other in the field */
	uint8_t password[4];
	enum rfid_gen2_bank bank;
	unsigned int word;
	size_t words;
	uint8_t *read_to;
	const uint8_t *write_from;
	enum rfid_gen2_area area;
	enum rfid_gen2_action action;
};

/**
 * struct rfid_calls - a family's part in the typed calls; all are optional
 * @identify: fills @identity with rfid_identity_*()
 * @round: has the reader report each tag once or more. Needed where the scan
 *	is an endless stream; otherwise one round of the driver's scan is run
 * @get_power: in dBm; @antenna counts from 1
 * @set_power: for all antennas
 * @set_antenna_power: for one
 * @set_relay: @relay is one that the protocol has
 * @set_outputs: @mask is not 0 and lies within @outputs
 * @outputs: how many there are
 * @get_inputs: returns how many there are
 * @beep: at least this long
 * @gen2: does one job, under the claim
 * @gen2_words: the most words of a job; 0 for the usual 32
 * @gen2_mask_bytes: the longest mask; 0 for GEN2_MASK_BYTES
 * @gen2_mask_anywhere: a mask need not start where the EPC does
 * @gen2_round: as @round, if jobs reach other tags than an inventory does
 * @gen2_anonymous: jobs have no EPC, as the reader cannot choose a tag
 * @select_card: one try
 * @read_pages: the command that reads four Ultralight pages
 * @speak_iso15693: switches the air protocol for labels, and back
 *
 * Cards and labels otherwise go by command names that the tables share.
 */
struct rfid_calls {
	int (*identify)(struct rfid_call *call, struct rfid_values *identity);
	int (*round)(struct rfid_call *call);
	int (*get_power)(struct rfid_call *call, unsigned int antenna,
			 double *dbm);
	int (*set_power)(struct rfid_call *call, double dbm);
	int (*set_antenna_power)(struct rfid_call *call, unsigned int antenna,
				 double dbm);
	int (*set_relay)(struct rfid_call *call, unsigned int relay,
			 bool closed);
	int (*set_outputs)(struct rfid_call *call, uint32_t mask,
			   uint32_t levels);
	unsigned int outputs;
	int (*get_inputs)(struct rfid_call *call, uint32_t *levels);
	int (*beep)(struct rfid_call *call, unsigned int duration_ms);
	int (*gen2)(struct rfid_call *call, const struct gen2_job *job);
	unsigned int gen2_words;
	unsigned int gen2_mask_bytes;
	bool gen2_mask_anywhere;
	int (*gen2_round)(struct rfid_call *call);
	bool gen2_anonymous;
	int (*select_card)(struct rfid_call *call, struct rfid_id *uid);
	const char *read_pages;
	int (*speak_iso15693)(struct rfid_call *call, bool on);
};

/* call.c. Call rfid_call_end() after rfid_call_begin(), even if that failed. */
int rfid_call_begin(struct rfid_call *call, struct rfid_reader *reader);
int rfid_call_end(struct rfid_call *call, int result);
int rfid_call_claim(struct rfid_call *call);
RFID_PRINTF(3)
int rfid_call_fail(struct rfid_call *call, int error, const char *format, ...);
int rfid_call_unsupported(struct rfid_call *call, const char *what);
/* Forgets a failure that does not matter. */
void rfid_call_recover(struct rfid_call *call);
/* The mask in the device's setting "antennas". */
uint32_t rfid_call_antennas(const struct rfid_call *call);
/* A bit for each enum rfid_air in its setting "air". */
uint32_t rfid_call_air(const struct rfid_call *call);

/* Fields of the last reply. A number that is absent reads as 0. */
double rfid_call_number(const struct rfid_call *call, const char *name,
			size_t index);
bool rfid_call_has(const struct rfid_call *call, const char *name);
/* Fails with EPROTO unless the field has @skip + @len bytes or more. */
int rfid_call_copy(struct rfid_call *call, const char *name, size_t skip,
		   void *to, size_t len);
int rfid_call_copy_id(struct rfid_call *call, const char *name,
		      struct rfid_id *id);

/* run.c */
int rfid_call_run(struct rfid_call *call, const char *name,
		  const struct rfid_arg *args, size_t count);
/* Runs a command that tidies up. It leaves errno and the call's error alone. */
void rfid_call_tidy(struct rfid_call *call, const char *name,
		    struct rfid_arg arg);
/* Fails the call if its last reply reports a failure. */
int rfid_call_check_reply(struct rfid_call *call);
/* Takes a frame as the reply to @cmd, or as a notice if that is NULL. */
int rfid_call_accept(struct rfid_call *call, const struct rfid_cmd *cmd,
		     const struct rfid_frame_record *frame);

/* wire.c */
int rfid_call_listen(struct rfid_call *call);
unsigned int rfid_call_timeout_ms(const struct rfid_call *call,
				  unsigned int own_ms);
bool rfid_call_is_ours(const struct rfid_call *call,
		       const struct rfid_frame_record *frame);
/* The chosen reader's next frame after the last reply; needs the listener. */
const struct rfid_frame_record *rfid_call_receive(struct rfid_call *call,
						  uint64_t deadline_ns);
/* Sends @message and gives the first frame of its reply, or its rejection. */
int rfid_call_request(struct rfid_call *call, struct rfid_message *message,
		      bool no_reply, unsigned int timeout_ms,
		      const struct rfid_frame_record **reply);
/* The next frame of that reply; @more says whether yet another follows. */
const struct rfid_frame_record *
rfid_call_next_part(struct rfid_call *call, const struct rfid_message *message,
		    unsigned int timeout_ms, bool *more);
/* Runs one of the driver's own commands to its last reply. */
int rfid_call_order(struct rfid_call *call, const struct rfid_order *order,
		    const struct rfid_frame_record **reply);

/* control.c */
/* Copies a field of the last reply, if it is there; bytes become hex. */
void rfid_identity_copy(struct rfid_values *identity, const char *name,
			const struct rfid_call *call, const char *from);
RFID_PRINTF(3)
void rfid_identity_print(struct rfid_values *identity, const char *name,
			 const char *format, ...);
void rfid_identity_set(struct rfid_values *identity, const char *name,
		       const void *bytes, size_t len);
/* The firmware, from the fields major and minor. */
void rfid_identity_version(struct rfid_values *identity,
			   const struct rfid_call *call);
/* For the many readers whose set-power has just the field power. */
int rfid_call_set_power(struct rfid_call *call, double dbm);

/* inventory.c */
/* @round NULL is the family's. */
struct rfid_inventory *rfid_call_inventory(struct rfid_call *call,
					   int (*round)(struct rfid_call *call),
					   unsigned int duration_ms);

/* gen2.c */
/* Runs the job's command, whose fields have the usual names, with @extra. */
int rfid_gen2_run(struct rfid_call *call, const struct gen2_job *job,
		  const struct rfid_arg *extra, size_t count);
#define GEN2_EXTRA_MAX 3
/* The job's mask, as the fields mask and mask_start. */
#define GEN2_MASK(job) ARG_BYTES("mask", (job)->mask.bytes, (job)->mask.len)
#define GEN2_MASK_START(job) ARG_NUMBER("mask_start", (job)->mask.first_bit)

/* gen2_aim.c */
/* Gives @job its EPC and its mask; @epc NULL is the only tag in the field. */
int rfid_gen2_aim(struct rfid_call *call, struct gen2_job *job,
		  const struct rfid_id *epc);
/* Has the family do the job, and fails if a reply names another tag. */
int rfid_gen2_do(struct rfid_call *call, const struct gen2_job *job);

#endif
