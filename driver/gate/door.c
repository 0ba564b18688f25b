// SPDX-License-Identifier: GPL-2.0-only
/*
 * Unlocks doors, for tags, buttons and programs. A hold is a short pulse that is
 * renewed: it outlasts a reader's reboot, and ends like any pulse if we cannot.
 */

#include "door.h"
#include "events/emit.h"

#define HOLD_PULSE_MS 3000
#define HOLD_RENEWAL_MS 1000
#define DEFAULT_HELD_MS 30000

static struct rfid_door *end_of(struct rfid_doorset *set)
{
	return set->doors + set->bus->count;
}

static void unlock(struct rfid_door *door, u32 pulse_ms)
{
	struct rfid_doorset *set = door->set;
	u64 end_ns = rfid_after_ms(set->context, pulse_ms);

	rfid_triggers_set(set->triggers, RFID_ANY_DOOR, true);
	if (door->place)
		rfid_triggers_set(set->triggers, door->place, true);
	set->unlocked += !door->unlocked_ns;
	door->unlocked_ns = max(door->asked_ns, end_ns);
	rfid_tick_at(set->context, door->unlocked_ns);
}

static void relock(struct rfid_door *door)
{
	struct rfid_doorset *set = door->set;

	if (!door->unlocked_ns)
		return;
	door->unlocked_ns = 0;
	door->asked_ns = 0;
	door->excused_ns = rfid_after_ms(set->context, RFID_DOOR_EXCUSE_MS);
	if (door->place)
		rfid_triggers_set(set->triggers, door->place, false);
	if (!--set->unlocked)
		rfid_triggers_set(set->triggers, RFID_ANY_DOOR, false);
}

/* The gate's relay, or 0 if doors have only their triggers. */
static u8 relay_in_use(const struct rfid_doorset *set)
{
	const struct rfid_proto *proto = rfid_link_proto(set->bus->link);

	return proto && proto->relays ? set->gate->relay : 0;
}

static struct rfid_reader *relay_owner(struct rfid_bus *bus,
				       struct rfid_target target, u8 relay)
{
	const struct rfid_proto *proto = rfid_link_proto(bus->link);

	if (unlikely(relay > proto->relays))
		return ERR_PTR(-EOPNOTSUPP);
	/* That would open the other doors too. */
	if (unlikely(!bus->catch_all && rfid_reaches_all(proto, target)))
		return ERR_PTR(-EDESTADDRREQ);
	return rfid_bus_get(bus, target) ?: ERR_PTR(-ENOBUFS);
}

/* Readers that are not listed share the doors' trigger, and so their locks. */
bool rfid_doors_any_locked(struct rfid_doorset *set)
{
	const struct rfid_door *door;

	for (door = set->doors; door < end_of(set); door++)
		if (door->mode == RFID_DOOR_LOCK)
			return true;
	return false;
}

/* A tag at @target has fired the gate. Returns the relay that is pulsed, or 0. */
u8 rfid_door_admit(struct rfid_door *door, struct rfid_target target,
		   const struct rfid_id *id, u64 time_ns)
{
	struct rfid_doorset *set = door->set;
	const struct rfid_wish wish = {
		.relay = relay_in_use(set),
		.pulse_ms = set->gate->pulse_ms,
		.time_ns = time_ns,
		.id = id,
	};

	if (unlikely(door->mode == RFID_DOOR_HOLD))
		return wish.relay;
	if (wish.relay) {
		struct rfid_reader *sender =
			relay_owner(set->bus, target, wish.relay);

		if (IS_ERR(sender)) {
			rfid_relay_report(set->context, target, wish.relay,
					  wish.id, 0, PTR_ERR(sender));
		} else {
			rfid_relays_pulse(&sender->relays, &wish);
			rfid_link_run_urgent(set->bus->link);
		}
	}
	unlock(door, wish.pulse_ms);
	return wish.relay;
}

/*
 * Whose relay is the door's? Tags name their reader even where the scan does not,
 * and one relay must not be driven under two names.
 */
static struct rfid_reader *output_of(const struct rfid_door *door)
{
	struct rfid_bus *bus = door->set->bus;

	if (door->mode == RFID_DOOR_HOLD)
		return rfid_bus_find(bus, door->held_output) ?: door->reader;
	return door->reader == bus->catch_all ? rfid_bus_only_reader(bus) :
						door->reader;
}

/* Returns 1 if a close is owed, and then @watch is told how it ends. */
static int pulse(struct rfid_door *door, u32 pulse_ms, struct rfid_watch *watch)
{
	struct rfid_doorset *set = door->set;
	struct rfid_reader *reader = output_of(door);
	const struct rfid_wish wish = {
		.relay = relay_in_use(set),
		.pulse_ms = pulse_ms,
		.time_ns = set->context->now_ns,
	};

	if (set->bus->parting)
		return -ECANCELED;
	if (set->gate->relay && !rfid_link_proto(set->bus->link))
		return -ENOPROTOOPT;
	if (!reader)
		return -EDESTADDRREQ;
	if (wish.relay) {
		reader = relay_owner(set->bus, reader->peer.target, wish.relay);
		if (IS_ERR(reader))
			return PTR_ERR(reader);
		if (watch) {
			watch->relay = wish.relay;
			rfid_relays_watch(&reader->relays, watch);
		}
		rfid_relays_pulse(&reader->relays, &wish);
	}
	unlock(door, pulse_ms);
	door->asked_ns = door->unlocked_ns;
	return wish.relay != 0;
}

static void end_pulse(struct rfid_door *door)
{
	struct rfid_bus *bus = door->set->bus;
	struct rfid_reader *reader;

	relock(door);
	for (reader = bus->readers; reader < rfid_bus_end(bus); reader++)
		if (rfid_bus_scanned_as(bus, reader) == door->reader)
			rfid_relays_shut(&reader->relays);
}

static void plan_renewal(struct rfid_door *door)
{
	door->renewal_ns = rfid_after_ms(door->set->context, HOLD_RENEWAL_MS);
	rfid_tick_at(door->set->context, door->renewal_ns);
}

static int hold(struct rfid_door *door, struct rfid_watch *watch)
{
	int result = pulse(door, HOLD_PULSE_MS, watch);

	if (result < 0)
		return result;
	door->held_output = output_of(door)->peer.target;
	door->mode = RFID_DOOR_HOLD;
	plan_renewal(door);
	return result;
}

static void renew_hold(struct rfid_door *door)
{
	plan_renewal(door);
	if (rfid_reader_left_to_scan(door->reader))
		unlock(door, HOLD_PULSE_MS);
	else
		pulse(door, HOLD_PULSE_MS, NULL);
}

static void set_mode(struct rfid_door *door, enum rfid_door_action mode)
{
	if (door->mode == RFID_DOOR_HOLD)
		door->opened_ns = door->set->context->now_ns;
	if (door->mode == RFID_DOOR_HOLD || mode == RFID_DOOR_LOCK)
		end_pulse(door);
	door->mode = mode;
}

void rfid_door_announce(struct rfid_door *door, enum rfid_door_action action,
			const struct rfid_cause *cause)
{
	struct rfid_context *context = door->set->context;
	struct rfid_gate_event event = {
		.fields = (door->target.addressed ? RFID_HAS_ADDRESS : 0) |
			  (cause->by_program ? RFID_HAS_UID : 0),
		.address = door->target.address,
		.source = action < RFID_DOOR_EXIT ? RFID_GATE_SOURCE_USER :
						    RFID_GATE_SOURCE_INPUT,
		.uid = cause->uid,
		.action = action,
	};

	if (action == RFID_DOOR_OPEN || action == RFID_DOOR_HOLD ||
	    action == RFID_DOOR_EXIT) {
		event.flags = RFID_GATE_FIRED;
		event.relay = relay_in_use(door->set);
		context->counters[RFID_COUNTER_PULSES]++;
	}
	rfid_event(context->events, RFID_RECORD_GATE, context->now_ns, &event,
		   sizeof(event));
}

/* Returns 1 if the watch of @cause is going to be told. An error changes nothing. */
int rfid_door_work(struct rfid_door *door, enum rfid_door_action action,
		   const struct rfid_cause *cause)
{
	int result = 0;

	switch (action) {
	case RFID_DOOR_OPEN:
	case RFID_DOOR_EXIT:
		result = pulse(door, cause->pulse_ms ?: door->set->gate->pulse_ms,
			       cause->watch);
		break;
	case RFID_DOOR_HOLD:
		result = hold(door, cause->watch);
		break;
	case RFID_DOOR_LOCK:
		set_mode(door, RFID_DOOR_LOCK);
		break;
	case RFID_DOOR_AUTO:
		set_mode(door, RFID_DOOR_NO_ACTION);
		break;
	default:
		return -EINVAL;
	}
	if (result < 0)
		return result;
	rfid_door_announce(door, action, cause);
	/* Whether a door is in use may have changed. */
	rfid_tick_at(door->set->context, 0);
	return result;
}

/* Gives an ERR_PTR() rather than a door that may not be the one meant. */
struct rfid_door *rfid_door_find(struct rfid_doorset *set,
				 struct rfid_target target)
{
	struct rfid_bus *bus = set->bus;
	struct rfid_reader *reader;

	if (!target.addressed)
		return bus->listed_count == 1 ? rfid_door_of(set, bus->listed[0]) :
						ERR_PTR(-EDESTADDRREQ);
	reader = rfid_bus_find(bus, target);
	if (reader && reader->listed)
		return rfid_door_of(set, reader);
	if (reader && bus->catch_all && reader == rfid_bus_only_reader(bus))
		return rfid_door_of(set, bus->catch_all);
	return ERR_PTR(-ENXIO);
}

void rfid_door_get(struct rfid_door *door, struct rfid_door_status *status)
{
	const struct rfid_reader *output = output_of(door) ?: door->reader;

	status->wiring = door->wiring;
	status->wiring.flags =
		door->target.addressed ? RFID_COMMAND_HAS_ADDRESS : 0;
	status->wiring.address = door->target.address;
	status->mode = door->mode ?: RFID_DOOR_AUTO;
	status->state = door->contact |
			(door->unlocked_ns ? RFID_DOOR_IS_UNLOCKED : 0) |
			(door->reader->peer.silent ? RFID_DOOR_IS_SILENT : 0) |
			(output->relays.faulty ? RFID_DOOR_IS_FAULTY : 0);
}

void rfid_doors_tick(struct rfid_doorset *set)
{
	struct rfid_door *door;

	for (door = set->doors; door < end_of(set); door++) {
		if (door->mode == RFID_DOOR_HOLD && !set->bus->parting &&
		    rfid_due(set->context, door->renewal_ns))
			renew_hold(door);
		if (door->unlocked_ns && rfid_due(set->context, door->unlocked_ns))
			relock(door);
	}
}

/* The relays are the caller's to release. A hold goes on at its next renewal. */
void rfid_doors_end_pulses(struct rfid_doorset *set)
{
	struct rfid_door *door;

	for (door = set->doors; door < end_of(set); door++)
		relock(door);
}

/* Does any door depend on the driver, even while the gate is off? */
bool rfid_doors_in_use(struct rfid_doorset *set)
{
	const struct rfid_door *door;

	for (door = set->doors; door < end_of(set); door++)
		if (door->unlocked_ns || door->mode || door->wiring.exit_input ||
		    door->wiring.contact_input)
			return true;
	return false;
}

static void start_afresh(struct rfid_doorset *set, unsigned int index)
{
	struct rfid_reader *reader = &set->bus->readers[index];

	set->doors[index] = (struct rfid_door){
		.set = set,
		.reader = reader,
		.wiring.held_ms = DEFAULT_HELD_MS,
		.inputs.reader = reader,
	};
}

/* Call when the listed readers have changed, and before the triggers do. */
void rfid_doors_follow_bus(struct rfid_doorset *set)
{
	static const struct rfid_cause driver;
	struct rfid_bus *bus = set->bus;
	struct rfid_door *door;
	unsigned int i;

	for (door = set->doors; door < end_of(set); door++) {
		if (!door->place ||
		    (door->reader->listed &&
		     rfid_same_target(door->target, door->reader->peer.target)))
			continue;
		relock(door);
		if (door->mode)
			rfid_door_announce(door, RFID_DOOR_AUTO, &driver);
		rfid_inputs_stop(&door->inputs);
		start_afresh(set, door - set->doors);
	}
	for (i = 0; i < bus->listed_count; i++) {
		door = rfid_door_of(set, bus->listed[i]);
		door->target = bus->listed[i]->peer.target;
		door->place = i + 1;
	}
}

void rfid_doors_init(struct rfid_doorset *set, struct rfid_bus *bus,
		     const struct rfid_gate *gate)
{
	unsigned int i;

	set->context = bus->link->context;
	set->bus = bus;
	set->gate = gate;
	for (i = 0; i < RFID_READERS_MAX; i++)
		start_afresh(set, i);
	rfid_doors_follow_bus(set);
}
