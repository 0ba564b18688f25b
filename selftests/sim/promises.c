// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate's promises, judged from what readers and programs can see. This also
 * stands in for driver/events.
 *
 * A reader that is well, and that nothing has disturbed, is held to the 200 ms
 * that each other reader's trouble may cost it. Any other gets RECOVERY_MS from
 * the end of the disturbance.
 */
#include "events/emit.h"
#include "sim.h"

#define TROUBLE_MS 200
/* The longest pause between tries, and a few of the longest timeouts. */
#define RECOVERY_MS 14000
/* What a brisk reader's commands and reports may take of each turn. */
#define BRISK_MS 20
#define COMMANDS_A_TURN 6
#define BYTES_A_TURN 32
#define HOLD_PULSE_MS 3000

static struct frame *fresh_close; /* written in this step, before its event */
static struct node *fresh_node;

void disturb(struct node *only, u64 until_ns)
{
	for_each_node(node)
		if (!only || only == node)
			node->disturbed_ns = max(node->disturbed_ns, until_ns);
}

void lose(struct node *node, u64 until_ns)
{
	node->lost_ns = max(node->lost_ns, until_ns + RECOVERY_MS * MS);
}

static bool brisk(const struct node *node)
{
	return !node->absent && node->work_ms + node->radio_ms <= BRISK_MS;
}

/* How long a reader that is well may have to wait for the line. */
static u64 turn_ns(void)
{
	u64 ns = world.programs_seen ? 2 * TROUBLE_MS * MS : 0;

	for_each_node(node) {
		ns += (COMMANDS_A_TURN + node->card_count) * BYTES_A_TURN *
		      (u64)world.byte_ns;
		if (brisk(node))
			ns += COMMANDS_A_TURN * (node->work_ms + 4) * MS +
			      node->radio_ms * MS;
		/* An a0c0 with no tag does not answer; a relay is a second trouble. */
		if (!brisk(node) || node->ever_troubled ||
		    world.proto->id == RFID_PROTOCOL_A0C0)
			ns += TROUBLE_MS * MS * (node->ever_wished ? 2 : 1);
	}
	return ns + 2 * world.card_count * BYTES_A_TURN * (u64)world.byte_ns;
}

/* By when something that became due at @due_ns must have happened. */
static bool overdue(const struct node *node, u64 due_ns)
{
	if (due_ns >= world.now_ns)
		return false;
	if (node->disturbed_ns + RECOVERY_MS * MS > due_ns || !brisk(node))
		due_ns = max(due_ns, node->disturbed_ns) + RECOVERY_MS * MS;
	return due_ns < world.now_ns && due_ns + turn_ns() < world.now_ns;
}

static struct stay *stay_of(int card, const struct node *node)
{
	if (card < 0 || card >= (int)world.card_count || !node)
		broken("an event names a tag or a reader that there is not");
	return &world.cards[card].stays[world.cards[card].at[0] != node];
}

void promise_wish(struct node *node, int relay, u32 pulse_ms, int card)
{
	struct node_relay *state = &node->relays[relay];

	state->wanted_until_ns =
		max(state->wanted_until_ns, world.now_ns + pulse_ms * MS);
	state->pulse_ms = max(state->pulse_ms, pulse_ms);
	/* A program may name the same reader by the broadcast address. */
	state->closes_due = min(state->closes_due + 1, 1 + world.programs_seen);
	node->ever_wished = true;
	if (card == NO_CARD)
		return;
	if (fresh_close && fresh_node == node) {
		fresh_close->card = card;
		return;
	}
	node->wished_card = card;
	if (!node->wished_ns)
		node->wished_ns = world.now_ns;
}

static void wish_by_hand(struct node *node, u32 pulse_ms)
{
	if (world.proto->relays)
		promise_wish(node, world.engine.gate.relay - 1, pulse_ms,
			     NO_CARD);
}

void promise_worked(struct node *node, enum rfid_door_action action)
{
	if (action == RFID_DOOR_OPEN) {
		wish_by_hand(node, world.engine.gate.pulse_ms);
		return;
	}
	if (action == RFID_DOOR_HOLD)
		wish_by_hand(node, HOLD_PULSE_MS);
	node->mode = action;
	node->held_closes = 0;
}

void promises_begin_step(void)
{
	fresh_close = NULL;
	for_each_node(node)
		if (node->mode == RFID_DOOR_HOLD && !world.gone)
			wish_by_hand(node, HOLD_PULSE_MS);
}

static void check_harmless(const struct node *node, u16 command)
{
	if (node->silent && command != world.proto->probe->command &&
	    (command == world.model->poll || command == world.model->start))
		broken("promise 5: silent reader %u is sent %04X",
		       node->address, command);
}

void promise_written(struct frame *frame)
{
	u8 scratch[RFID_FRAME_MAX];
	struct rfid_frame command;
	struct node *node;
	bool closed;
	int relay;

	rfid_proto_parse(world.proto, RFID_FROM_HOST, frame->bytes, frame->len,
			 scratch, &command);
	say("the driver writes %04X for %u", command.command, command.address);
	node = node_at(rfid_frame_sender(&command));
	if (!node)
		return;
	check_harmless(node, command.command);
	if (!node_switches(&command, &relay, &closed) || !closed)
		return;
	if (world.port == PORT_USB_SERIAL && rfid_port_backlog(NULL))
		broken("promise 2: a close is written behind a backlog");
	/* An rrhfoem04's close is two commands, and wishes may come between. */
	if (!strcmp(world.model->name, "rrhfoem04")) {
		node->wished_ns = 0;
		return;
	}
	node->relays[relay].closes_due--;
	if (relay + 1U != world.engine.gate.relay ||
	    (world.proto->address_max && command.address != node->address))
		return;
	frame->card = node->wished_ns ? node->wished_card : NO_CARD;
	node->wished_ns = 0;
	fresh_close = frame;
	fresh_node = node;
}

/* Once a hold has got through, a reader that is well is not told to let go. */
static void check_hold(struct node *node, bool closed)
{
	if (node->mode != RFID_DOOR_HOLD || world.parting || !brisk(node) ||
	    node->disturbed_ns + RECOVERY_MS * MS > world.now_ns)
		node->held_closes = 0;
	else if (closed)
		node->held_closes++;
	else if (node->held_closes >
		 1) /* the first may be an earlier pulse's */
		broken("door %u is released during a hold", node->address);
}

void promise_heard(struct node *node, const struct frame *frame,
		   const struct rfid_frame *command, bool dropped)
{
	struct node_relay *state;
	bool closed;
	int relay;

	if (dropped && brisk(node) &&
	    node->disturbed_ns + RECOVERY_MS * MS < world.now_ns &&
	    !world.model->start)
		broken("reader %u is sent a command while it is busy",
		       node->address);
	if (!dropped && (command->command == world.model->poll ||
			 command->command == 0x0201))
		node->polled_ns = world.now_ns;
	if (!node_switches(command, &relay, &closed))
		return;
	if (relay + 1U == world.engine.gate.relay)
		check_hold(node, closed);
	if (!closed)
		return;

	if (frame->card != NO_CARD && stay_of(frame->card, node)->close_failed)
		broken("promise 2: a close that was reported as failed reaches reader %u",
		       node->address);
	state = &node->relays[relay];
	state->wanted_until_ns = max(state->wanted_until_ns,
				     world.now_ns + state->pulse_ms * MS);
}

static void check_decision(struct node *node, int card)
{
	struct stay *stay = stay_of(card, node);

	if (++stay->decisions > 1 && !node->silent &&
	    node->lost_ns < stay->from_ns)
		broken("promise 3: tag %d is decided twice at reader %u", card,
		       node->address);
	stay->close_failed = false;
}

static void on_gate(const struct rfid_gate_event *gate)
{
	struct node *node = node_at((struct rfid_target){
		gate->address, gate->fields & RFID_HAS_ADDRESS });
	int card = report_number(&gate->id);

	say("gate: reader %u source %u tag %d flags %u error %u", gate->address,
	    gate->source, gate->id.len ? card : NO_CARD, gate->flags,
	    gate->error);
	if (gate->source == RFID_GATE_SOURCE_DRIVER) {
		check_decision(node, card);
		if (node->mode == RFID_DOOR_LOCK &&
		    gate->denial != RFID_DENIAL_LOCKED)
			broken("door %u is locked, and does not say so",
			       node->address);
		if (gate->relay && node->mode != RFID_DOOR_HOLD)
			promise_wish(node, gate->relay - 1,
				     world.engine.gate.pulse_ms, card);
		fresh_close = NULL;
		return;
	}
	if (gate->action)
		return;
	if (node && brisk(node) && !world.parting && gate->error != ECANCELED &&
	    node->disturbed_ns + RECOVERY_MS * MS < world.now_ns)
		broken("a relay's command fails at reader %u, which is well",
		       node->address);
	if (!gate->id.len)
		return;
	/* A card that is decided again may have two closes, and one failure. */
	stay_of(card, node)->close_failed = stay_of(card, node)->decisions == 1;
	if (node->wished_card == card)
		node->wished_ns = 0;
}

static void on_presence(const struct rfid_id *id, bool arrives)
{
	int card = report_number(id);

	say("tag %d %s", card, arrives ? "arrives" : "departs");
	stay_of(card, world.nodes);
	if (world.cards[card].arrived == arrives)
		broken("promise 3: arrivals and departures of tag %d do not pair",
		       card);
	world.cards[card].arrived = arrives;
}

bool rfid_event(struct rfid_events *events, enum rfid_record_type type,
		u64 time_ns, const void *body, size_t len)
{
	if (type == RFID_RECORD_GATE)
		on_gate(body);
	else if (type == RFID_RECORD_ARRIVE)
		on_presence(&((const struct rfid_tag *)body)->id, true);
	else if (type == RFID_RECORD_DEPART)
		on_presence(&((const struct rfid_visit *)body)->id, false);
	return true;
}

void rfid_event_state(struct rfid_events *events, enum rfid_state state,
		      const struct rfid_target *target)
{
	struct node *node = node_at(*target);

	node->silent = state == RFID_STATE_SILENT;
	say("reader %u is %s", node->address, node->silent ? "silent" : "back");
	if (node->silent && brisk(node) &&
	    node->disturbed_ns + RECOVERY_MS * MS < world.now_ns)
		broken("reader %u is well, and counts as silent",
		       node->address);
	node->lost_ns = max(node->lost_ns, world.now_ns);
}

static void check_node(const struct node *node)
{
	for (int i = 0; i < world.proto->relays; i++)
		if (node->relays[i].closed && !world.relays_forgiven &&
		    overdue(node, node->relays[i].wanted_until_ns))
			broken("promise 1: relay %d of reader %u is left closed",
			       i + 1, node->address);
	for (int i = 0; i < world.proto->relays; i++)
		if (node->relays[i].closes_due < 0)
			broken("promise 4: pulses for reader %u do not merge",
			       node->address);
	if (node->wished_ns && overdue(node, node->wished_ns))
		broken("promise 5: the close for reader %u is late",
		       node->address);
	if (world.model->poll && brisk(node) &&
	    overdue(node, node->polled_ns + world.longest_lull_ms * MS))
		broken("promise 4 or 5: reader %u is not polled",
		       node->address);
}

void promises_check(void)
{
	if (world.parting)
		return;
	for_each_node(node)
		check_node(node);
}

/* With the field empty and the faults over: has the driver caught up? */
bool promises_settled(void)
{
	for (unsigned int i = 0; i < world.card_count; i++)
		if (world.cards[i].arrived)
			return false;
	for_each_node(node)
		for (int i = 0; i < RFID_RELAYS_MAX; i++)
			if (node->relays[i].closed && !world.relays_forgiven)
				return false;
	return programs_idle();
}

void promise_card_leaves(struct node *node, int card)
{
	const struct stay *stay = stay_of(card, node);

	if (!stay->decisions && brisk(node) && !world.parting &&
	    overdue(node, stay->from_ns + (world.longest_lull_ms + 200) * MS +
				  turn_ns()))
		broken("promise 3 or 5: reader %u has not decided on tag %d",
		       node->address, card);
}

/* Rounds may be long, so a reader need not be brisk for this. */
void promises_check_parted(void)
{
	for_each_node(node)
		for (int i = 0; i < RFID_RELAYS_MAX; i++)
			if (node->relays[i].closed && !world.relays_forgiven &&
			    node->disturbed_ns + RECOVERY_MS * MS <
				    world.parting_began_ns &&
			    node->work_ms + node->radio_ms <= 900 &&
			    world.node_count <= 8)
				broken("promise 1: relay %d of reader %u is closed after the parting",
				       i + 1, node->address);
}

void rfid_event_protocol(struct rfid_events *events, u16 protocol)
{
}

void rfid_event_frame_begin(struct rfid_events *events,
			    const struct rfid_frame *frame)
{
	say("the driver gets %04X from %u", frame->command, frame->address);
}

void rfid_event_frame_end(struct rfid_events *events)
{
}

void rfid_event_sent(struct rfid_events *events, const struct rfid_proto *proto,
		     const u8 *wire, size_t len)
{
}

void rfid_event_junk(struct rfid_events *events, const u8 *bytes, size_t len,
		     u64 time_ns)
{
}

void rfid_events_wake(struct rfid_events *events)
{
}
