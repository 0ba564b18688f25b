/* SPDX-License-Identifier: GPL-2.0-only */
/* What a family in readers/ provides. */
#ifndef SIM_FAMILY_H
#define SIM_FAMILY_H

#include "../tags/tag.h"

/* From a handler or in a family: nothing is to be sent. */
#define NO_REPLY (-1)

struct request {
	const struct command *command; /* NULL if unknown */
	u16 code;
	u16 len; /* of all its data */
	struct cursor in;
	struct payload out;
};

enum effect {
	READS,
	POLLS, /* reads, and looks for tags */
	CHANGES,
	CHANGES_IF_01, /* a first data byte of 01 makes it the setter */
};

struct command {
	u16 code;
	enum effect effect;
	u16 min_len;
	u16 max_len;
	/* Gives the status that goes out with request->out, or NO_REPLY. */
	int (*run)(struct node *node, struct request *request);

	/* For a plain setting: its place, and the range of its first byte. */
	u16 offset;
	u16 size;
	u8 lowest;
	u8 highest;
	u8 refusal; /* the status outside that range; 0 for the family's */

	u16 last_code; /* if the entry stands for a range of codes */
};

#define ANY_LEN RFID_DATA_MAX

/* Further members may follow the handler. */
#define COMMAND(number, what, min, max, handler, ...)           \
	{                                                       \
		.code = number, .effect = what, .min_len = min, \
		.max_len = max, .run = handler, __VA_ARGS__     \
	}

/* These name a member of the "struct settings" of the file that uses them. */
#define SETTING_SIZE(member) sizeof(((struct settings *)0)->member)
#define SETTING(member)                              \
	.offset = offsetof(struct settings, member), \
	.size = SETTING_SIZE(member)

#define GET(number, member)                                          \
	{                                                            \
		.code = number, .effect = READS, .run = setting_get, \
		SETTING(member),                                     \
	}

#define SET_RANGE(number, member, low, high, status)                 \
	{                                                            \
		.code = number, .effect = CHANGES,                   \
		.min_len = SETTING_SIZE(member),                     \
		.max_len = SETTING_SIZE(member), .run = setting_set, \
		SETTING(member), .lowest = low, .highest = high,     \
		.refusal = status,                                   \
	}

#define SET(number, member) SET_RANGE(number, member, 0, 0xff, 0)

struct quirk {
	const char *name;
	const char *meaning;
};

/**
 * struct family - the readers that share a command table
 * @commands: ends with an entry without a handler; NULL if it hears nothing
 * @quirks: ends with an entry without a name; may be NULL
 * @tag_types: a bit for each enum tag_type that it reads
 * @id_len: the only id length that it can report, or 0
 * @address: its bus address from the factory
 * @address_optional: its frames have the address only with --address
 * @settings_size: size of node->settings
 * @state_size: size of node->state
 * @ok: the status of success
 * @bad_value: the status for a value out of range
 * @bad_length: the status for a wrong amount of data, or NO_REPLY
 * @unknown: the status for an unknown command, or NO_REPLY
 * @factory: optional; fills the zeroed settings
 * @boot: optional; called at the start and after a reboot
 * @hears: optional; is the frame meant for @node? The default takes its own
 *	address and FF
 * @admits: optional; false if the present state forbids a command. It sends
 *	any refusal itself
 * @reply: optional; the default sends the command, the status and, on success,
 *	the data
 * @garbled: optional; bytes came that failed their check
 * @rushed: optional; a command came before the last one was answered. Returns
 *	true if it is to be dropped
 * @view: optional; narrows what @node looks for when nobody said
 * @withholds: optional; true if a filter keeps this read from the host
 * @report: sends one tag of a stream
 * @unasked: optional; switches to reporting unasked. The default starts a stream
 * @empty_round: optional; one of a number of rounds found no tag
 * @stream_over: optional; a stream ran out of rounds or time
 * @input: optional; an input, from 1, changed its level
 * @word: optional; runs a control word of the family's own. Returns 0, -1 with
 *	a problem, or 1 if it has no such word
 */
struct family {
	const struct command *commands;
	const struct quirk *quirks;
	u32 tag_types;
	u8 id_len;
	u16 address;
	bool address_optional;
	size_t settings_size;
	size_t state_size;
	int ok;
	int bad_value;
	int bad_length;
	int unknown;

	void (*factory)(struct node *node);
	void (*boot)(struct node *node);
	bool (*hears)(const struct node *node, const struct rfid_frame *frame);
	bool (*admits)(struct node *node, struct request *request);
	void (*reply)(struct node *node, struct request *request, int status);
	void (*garbled)(struct node *node);
	bool (*rushed)(struct node *node);
	void (*view)(const struct node *node, struct view *view);
	bool (*withholds)(struct node *node, struct tag *tag);
	void (*report)(struct node *node, struct tag *tag);
	void (*unasked)(struct node *node);
	void (*empty_round)(struct node *node);
	void (*stream_over)(struct node *node);
	void (*input)(struct node *node, u8 port, bool level);
	int (*word)(struct node *node, char **words, struct problem *problem);
};

#endif
