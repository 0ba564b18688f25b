// SPDX-License-Identifier: GPL-2.0-only
/* What a door's exit button and its contact lead to. */

#include "wiring.h"

static const struct rfid_cause by_wire;

static void check_held_open(struct rfid_door *door)
{
	u64 limit_ns = door->opened_ns + rfid_ms(door->wiring.held_ms);

	if (!(door->contact & RFID_DOOR_IS_OPEN) ||
	    (door->contact & RFID_DOOR_IS_HELD_OPEN) || !door->wiring.held_ms ||
	    door->mode == RFID_DOOR_HOLD ||
	    !rfid_due(door->set->context, limit_ns))
		return;
	door->contact |= RFID_DOOR_IS_HELD_OPEN;
	rfid_door_announce(door, RFID_DOOR_HELD_OPEN, &by_wire);
}

static void open_door(struct rfid_door *door, const struct rfid_cause *cause)
{
	u64 now_ns = door->set->context->now_ns;
	/* Nobody knows how a door came to be open before its wire was read. */
	bool found_open = !door->contact && !cause->by_program;
	bool forced = !found_open && !door->unlocked_ns &&
		      door->excused_ns <= now_ns;

	door->contact = RFID_DOOR_IS_OPEN | (forced ? RFID_DOOR_IS_FORCED_OPEN : 0);
	door->opened_ns = now_ns;
	rfid_door_announce(door, forced ? RFID_DOOR_FORCED_OPEN : RFID_DOOR_OPENED,
			   cause);
	check_held_open(door);
}

void rfid_door_moved(struct rfid_door *door, bool open,
		     const struct rfid_cause *cause)
{
	bool was_open = door->contact & RFID_DOOR_IS_OPEN;

	if (open) {
		if (!was_open)
			open_door(door, cause);
		return;
	}
	if (was_open && !(door->contact & RFID_DOOR_IS_FORCED_OPEN))
		door->excused_ns =
			rfid_after_ms(door->set->context, RFID_DOOR_EXCUSE_MS);
	door->contact = RFID_DOOR_IS_CLOSED;
	if (was_open)
		rfid_door_announce(door, RFID_DOOR_CLOSED, cause);
}

static void sense_button(struct rfid_door *door, bool pressed)
{
	struct rfid_doorset *set = door->set;
	int result = 0;

	if (pressed && door->button_up)
		result = rfid_door_work(door, RFID_DOOR_EXIT, &by_wire);
	if (result < 0)
		rfid_relay_report(set->context, door->target, set->gate->relay,
				  NULL, 0, result);
	door->button_up = !pressed;
}

/* @input counts from 1. */
void rfid_door_sense(struct rfid_door *door, u8 input, bool level)
{
	const struct rfid_door_wiring *wiring = &door->wiring;

	if (input && input == wiring->exit_input)
		sense_button(door, level == !(wiring->polarity & RFID_DOOR_EXIT_LOW));
	else if (input && input == wiring->contact_input)
		rfid_door_moved(door,
				level == !(wiring->polarity & RFID_DOOR_CONTACT_LOW),
				&by_wire);
}

/* The button first: whoever pressed it may have opened the door already. */
static void heard(struct rfid_inputs *inputs, u8 levels)
{
	struct rfid_door *door = container_of(inputs, struct rfid_door, inputs);
	u8 button = door->wiring.exit_input, contact = door->wiring.contact_input;

	rfid_door_sense(door, button, levels << 1 & BIT(button));
	rfid_door_sense(door, contact, levels << 1 & BIT(contact));
}

int rfid_door_wire(struct rfid_door *door, const struct rfid_door_wiring *wiring)
{
	const struct rfid_proto *proto = rfid_link_proto(door->set->bus->link);
	u8 highest = max(wiring->exit_input, wiring->contact_input);
	u16 flipped = wiring->polarity ^ door->wiring.polarity;

	if (highest > RFID_DOOR_INPUTS_MAX ||
	    (highest && wiring->exit_input == wiring->contact_input) ||
	    (wiring->polarity & ~(RFID_DOOR_EXIT_LOW | RFID_DOOR_CONTACT_LOW)) ||
	    wiring->held_ms > RFID_HELD_MAX_MS)
		return -EINVAL;
	if (proto && highest > proto->inputs)
		return -EOPNOTSUPP;

	/* A change of wiring is no press of the button, and forces no door. */
	if (wiring->exit_input != door->wiring.exit_input ||
	    (flipped & RFID_DOOR_EXIT_LOW))
		door->button_up = false;
	if (wiring->contact_input != door->wiring.contact_input ||
	    (flipped & RFID_DOOR_CONTACT_LOW))
		door->contact = 0;
	door->wiring = *wiring;
	door->inputs.heard = heard;
	rfid_tick_at(door->set->context, 0);
	return 0;
}

static bool can_read_inputs(const struct rfid_door *door)
{
	const struct rfid_proto *proto = rfid_link_proto(door->set->bus->link);
	u8 highest = max(door->wiring.exit_input, door->wiring.contact_input);

	/* The wiring may date from another protocol. */
	return highest && proto && highest <= proto->inputs;
}

void rfid_wiring_tick(struct rfid_doorset *set)
{
	unsigned int i;

	for (i = 0; i < set->bus->listed_count && !set->bus->parting; i++) {
		struct rfid_door *door = rfid_door_of(set, set->bus->listed[i]);

		check_held_open(door);
		if (can_read_inputs(door))
			rfid_inputs_tick(&door->inputs);
	}
}

void rfid_wiring_part(struct rfid_doorset *set)
{
	unsigned int i;

	for (i = 0; i < set->bus->listed_count; i++) {
		struct rfid_door *door = rfid_door_of(set, set->bus->listed[i]);

		rfid_inputs_stop(&door->inputs);
		door->button_up = false;
	}
}
