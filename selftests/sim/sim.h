/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A bus under a virtual clock, with the driver's own engine on it. A seed gives
 * a whole history: the readers, their faults, the tags, the programs and the end.
 */
#ifndef SIM_H
#define SIM_H

#include "device/engine.h"
#include "host/support/reports.h"

#define MS NSEC_PER_MSEC
#define NODES_MAX RFID_ADDRESSES_MAX
#define CARDS_MAX 256
#define FRAME_SIZE 64
#define NO_CARD (-1)
/* No reader answers it. */
#define UNKNOWN_COMMAND 0x5e

/* How one family is spoken to. Commands that it lacks are 0. */
struct model {
	const char *name; /* and any that starts so, unless that comes first */
	u16 poll; /* asks for tags */
	u16 start;
	u16 stop;
	u16 relay; /* the first, where each has a command of its own */
	u8 ok; /* the data of a plain reply, if @ok_len */
	u8 ok_len;
	bool one_card; /* a poll finds one at most */
};

struct frame {
	struct frame *next;
	u64 from_ns; /* on the line */
	u64 until_ns;
	bool damaged;
	const struct node *sender;
	int card; /* that a close is for, or NO_CARD */
	u16 len;
	u8 bytes[FRAME_SIZE];
};

struct node_relay {
	bool closed;
	u32 pulse_ms; /* the longest that was asked for */
	u64 wanted_until_ns;
	int closes_due; /* below 0 until the event of a close that went out at once */
};

/* A reader, and what is expected of the driver for it. */
struct node {
	u16 address;
	bool absent;
	u32 work_ms; /* for each command; it is deaf meanwhile */
	u32 radio_ms; /* more, for a poll */
	u64 busy_ns;
	u64 dead_ns; /* until when */
	u32 late_ms; /* for its next reply to a relay's command */
	unsigned int life; /* what an earlier one began is void */
	bool streaming;
	struct node_relay relays[RFID_RELAYS_MAX];
	unsigned int card_count;
	int cards[CARDS_MAX];

	/* For promises.c */
	u64 disturbed_ns; /* until when it is excused */
	u64 lost_ns; /* until when its tags may go unheard by no fault of the driver */
	u64 polled_ns;
	u64 wished_ns; /* the oldest wish that no close has served, or 0 */
	int wished_card;
	enum rfid_door_action mode;
	unsigned int held_closes; /* in this hold, since it was last disturbed */
	bool ever_wished;
	bool ever_troubled;
	bool silent;
};

/* One stay of a card at one reader. */
struct stay {
	u64 from_ns;
	u8 decisions;
	bool close_failed;
};

struct card {
	bool arrived;
	struct stay stays[2];
	struct node *at[2];
};

enum port_kind {
	PORT_UART,
	PORT_USB_SERIAL,
	PORT_ACM,
	PORT_PTY,
	PORT_KINDS
};

struct world {
	u64 seed;
	bool verbose;
	struct dice dice;
	u64 now_ns;
	struct rfid_engine engine;
	const struct rfid_proto *proto;
	const struct model *model;

	enum port_kind port;
	u32 byte_ns;
	bool echoes;
	bool shared_pair; /* frames that overlap destroy each other */
	u64 stalled_ns; /* until when nothing leaves the tty */
	u64 noisy_ns;
	bool deaf; /* the tty delivers nothing */
	bool gone;

	bool listed; /* else the scan is a broadcast */
	u32 longest_lull_ms; /* between polls, on an idle line */
	bool parting;
	u64 parting_began_ns;
	bool relays_forgiven; /* a parting has had to give them up */
	bool programs_seen;
	unsigned int node_count;
	struct node nodes[NODES_MAX];
	unsigned int card_count;
	struct card cards[CARDS_MAX];
};

extern struct world world;

#define for_each_node(it)                   \
	for (struct node *it = world.nodes; \
	     it < world.nodes + world.node_count; it++)

static inline u32 below(u32 limit)
{
	return dice_below(&world.dice, limit);
}

static inline bool one_in(u32 count)
{
	return !below(count);
}

#define PICK(...)                             \
	((const u32[]){ __VA_ARGS__ })[below( \
		ARRAY_SIZE(((const u32[]){ __VA_ARGS__ })))]

/* clock.c */
#define say(...) (world.verbose ? say_now(__VA_ARGS__) : (void)0)
void say_now(const char *format, ...) __attribute__((format(printf, 1, 2)));
void broken(const char *format, ...)
	__attribute__((noreturn, format(printf, 1, 2)));
void clock_reset(void);
void at(u64 time_ns, void (*happen)(void *subject, unsigned int detail),
	void *subject, unsigned int detail);
bool clock_advance(u64 limit_ns);
struct frame *frame_new(const u8 *bytes, size_t len);
void frame_free(struct frame *frame);

/* line.c */
void line_reset(void);
void line_send(struct frame *frame); /* from a reader */
void line_survey(void);
bool line_idle(void);

/* node.c */
const struct model *model_of(const struct rfid_proto *proto);
struct node *node_at(struct rfid_target target);
bool node_switches(const struct rfid_frame *command, int *relay, bool *closed);
void nodes_hear(const struct frame *frame);
void node_cut_off(struct node *node, u64 until_ns);
void node_power_cut(struct node *node, u32 ms);
void node_start_unasked(struct node *node);

/* promises.c */
void disturb(struct node *node, u64 until_ns); /* NULL for all */
void lose(struct node *node, u64 until_ns);
void promise_wish(struct node *node, int relay, u32 pulse_ms, int card);
void promise_worked(struct node *node, enum rfid_door_action action);
void promise_written(struct frame *frame);
void promise_heard(struct node *node, const struct frame *frame,
		   const struct rfid_frame *command, bool dropped);
void promises_begin_step(void);
void promises_check(void);
bool promises_settled(void);
void promise_card_leaves(struct node *node, int card);
void promises_check_parted(void);

/* programs.c */
void programs_reset(void);
void program_act(void *unused, unsigned int detail);
bool programs_idle(void);

/* operator.c */
u64 operator_plan(struct node *node, u64 from_ns);

/* history.c: ends the process, with a message, if a promise is broken */
void history_run(u64 seed, bool verbose);

#endif
