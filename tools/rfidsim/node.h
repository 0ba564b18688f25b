/* SPDX-License-Identifier: GPL-2.0-only */
/* A simulated reader, and what its family in readers/ provides. */
#ifndef SIM_NODE_H
#define SIM_NODE_H

#include "tag.h"

#define RELAYS_MAX 4

/* From a handler or in a family: nothing is to be sent. */
#define NO_REPLY (-1)

struct relay {
	struct timer timer;
	struct node *node;
	bool closed;
};

/* Reports that flow without a command for each. */
struct stream {
	struct view view;
	u32 rounds; /* still to run; 0 for no limit */
	u64 end_ns; /* 0 for no limit */

	struct timer timer;
	size_t index; /* where in the field the round is */
	u64 due_ns;
	bool found; /* this round has had a tag */
	bool on;
};

struct node {
	u16 address;
	u8 inputs; /* levels, bit 0 for the first */
	bool muted;
	bool polled;
	unsigned int busy; /* commands received and not yet run */
	u64 boot_ns;
	struct stream stream;
	struct relay relays[RELAYS_MAX];
	void *settings; /* the family's; they survive a reboot */
	void *state; /* the family's; zeroed by a reboot */
};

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

/* readers/table.c */

const struct family *family_of(const struct rfid_proto *proto);

/* node.c */

void nodes_create(void);
/* Switches them on, once the line is there. */
void nodes_start(void);
/* NULL after the last. */
struct node *node_at(unsigned int index);
struct node *node_named(const char *address, struct problem *problem);
u64 nodes_digest(void);

PRINTF_LIKE(2) void node_log(const struct node *node, const char *format, ...);
/* Returns the length of the frame in @wire, or 0 if the data is too long. */
size_t node_encode(const struct node *node, u16 command, u16 status,
		   const struct payload *data, u8 *wire);
void node_send_wire(const struct node *node, const u8 *wire, size_t len);
/* @data may be NULL. */
void node_send(const struct node *node, u16 command, u16 status,
	       const struct payload *data);
/* Replies now, for a handler that has more to do after. Gives NO_REPLY. */
int node_reply(struct node *node, struct request *request, int status);
void node_reboot(struct node *node);
void node_factory_reset(struct node *node);
u32 node_uptime_ms(const struct node *node);

/* @relay counts from 1. A closed one opens after @ms, unless that is 0. */
void relay_set(struct node *node, unsigned int relay, bool closed, u32 ms);
/* Bit 0 is the first. */
u8 relays_closed(const struct node *node);

/* handlers.c: for any table */

int setting_get(struct node *node, struct request *request);
int setting_set(struct node *node, struct request *request);
int just_succeed(struct node *node, struct request *request);
int beep(struct node *node, struct request *request);
int reply_and_reboot(struct node *node, struct request *request);
int reboot_silently(struct node *node, struct request *request);
/* Replies, then takes speed number @index of @rates, where 0 is a gap. */
int reply_and_set_baud(struct node *node, struct request *request,
		       const unsigned int *rates, size_t count, u8 index);
/* The place of the present speed in @rates, or @fallback. */
u8 baud_index(const unsigned int *rates, size_t count, u8 fallback);

/* bus.c */

void bus_open(void);
void bus_receive(const u8 *bytes, size_t len);

/* stream.c */

/* What @node looks for when nobody said. */
struct view default_view(const struct node *node);
/* @view NULL is the default; @rounds and @ms 0 are no limit. */
void stream_start(struct node *node, const struct view *view, u32 rounds,
		  u64 ms);
void stream_stop(struct node *node);
/* Reports each tag in view once, now. Returns how many there were. */
unsigned int stream_round(struct node *node, const struct view *view);
/* Reports @count tags now, round after round. Returns how many it could. */
unsigned int stream_burst(struct node *node, unsigned int count);
/* The next tag in view after *@index, starting over at the end; or NULL. */
struct tag *next_in_turn(const struct node *node, const struct view *view,
			 size_t *index);
/* The field, the rate or the room on the line has changed. */
void streams_wake(void);

#endif
