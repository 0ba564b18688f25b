// SPDX-License-Identifier: GPL-2.0-only
/* Somebody who opens, holds and locks doors by hand, and wires their inputs. */
#include "sim.h"

static struct rfid_door *door_of(const struct node *node)
{
	struct rfid_target target = {};

	if (world.listed)
		target = (struct rfid_target){ node->address, true };
	return rfid_door_find(&world.engine.doors, target);
}

static void work(void *subject, unsigned int action)
{
	static const struct rfid_cause cause = { .by_program = true };
	struct node *node = subject;

	if (world.gone)
		return;
	say("the operator does %u to door %u", action, node->address);
	world.programs_seen = true;
	if (rfid_door_work(door_of(node), action, &cause) >= 0)
		promise_worked(node, action);
	else if (!world.parting)
		broken("door %u cannot be worked", node->address);
}

/* Returns when every door is back to auto. */
u64 operator_plan(struct node *node, u64 from_ns)
{
	u64 until_ns = from_ns + PICK(50, 1500, 5000) * MS;
	struct rfid_door_wiring wiring = { .exit_input = 1 };

	if (world.proto->inputs && one_in(2))
		rfid_door_wire(door_of(node), &wiring);
	at(from_ns, work, node,
	   PICK(RFID_DOOR_OPEN, RFID_DOOR_HOLD, RFID_DOOR_HOLD,
		RFID_DOOR_LOCK));
	at(until_ns, work, node, RFID_DOOR_AUTO);
	return until_ns;
}
