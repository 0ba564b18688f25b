/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Link, readers and gate, wired together. It neither sleeps for the line nor
 * locks, so the simulation runs it too.
 *
 * Its owner lets in one caller at a time, between _enter() and _leave().
 */
#ifndef RFID_DEVICE_ENGINE_H
#define RFID_DEVICE_ENGINE_H

#include "gate/wiring.h"
#include "reader/answers.h"
#include "reader/errand.h"

struct rfid_engine {
	struct rfid_context context;
	u32 index; /* N of rfidN */
	bool vouched_for; /* a user named the protocol or sent a command */
	bool changing_proto; /* and that is yet to be announced */

	u64 parting_end_ns;
	u64 parting_bytes; /* sent before it began */

	/* The frame that is being decoded */
	struct rfid_sink sink;
	const struct rfid_frame *frame;
	struct rfid_reader *sender;
	bool with_tag;

	struct rfid_errands errands;
	struct rfid_gate gate;
	struct rfid_link link;
	struct rfid_bus bus;
	struct rfid_answers answers;
	struct rfid_doorset doors;
};

/* @engine comes zeroed. */
int rfid_engine_init(struct rfid_engine *engine, struct rfid_events *events,
		     struct rfid_port *port, const struct rfid_proto *proto);
void rfid_engine_exit(struct rfid_engine *engine);

void rfid_engine_enter(struct rfid_engine *engine);

/* Sends what can go. Returns when rfid_engine_tick() is due, or RFID_NEVER. */
static inline u64 rfid_engine_leave(struct rfid_engine *engine)
{
	if (rfid_link_has_work(&engine->link)) {
		rfid_engine_enter(engine);
		rfid_link_run(&engine->link);
	}
	return engine->context.due_ns;
}

/* Needs no _enter(). A byte is damaged where @errors, if given, is not zero. */
void rfid_engine_receive(struct rfid_engine *engine, const u8 *bytes,
			 const u8 *errors, size_t len, u64 time_ns);
void rfid_engine_tick(struct rfid_engine *engine);

/* NULL while "auto" is undecided. */
static inline const struct rfid_proto *
rfid_engine_proto(const struct rfid_engine *engine)
{
	return rfid_link_proto(&engine->link);
}

bool rfid_engine_guards(struct rfid_engine *engine);
void rfid_engine_want_scan(struct rfid_engine *engine, bool wanted);
int rfid_engine_set_addresses(struct rfid_engine *engine, const u16 *addresses,
			      unsigned int count);
int rfid_engine_set_gate(struct rfid_engine *engine,
			 const struct rfid_gate_config *config);

/*
 * Before a detach, a suspend or a change of protocol: part, and tick until it
 * has parted. Then stop, resume, or give the new protocol.
 */
void rfid_engine_part(struct rfid_engine *engine, enum rfid_parting how,
		      int err, bool keep_waiting_commands);
bool rfid_engine_parted(struct rfid_engine *engine);
void rfid_engine_stop(struct rfid_engine *engine);
void rfid_engine_resume(struct rfid_engine *engine);
void rfid_engine_set_proto(struct rfid_engine *engine,
			   const struct rfid_proto *proto);

#endif
