// SPDX-License-Identifier: GPL-2.0-only
/* From a tag entering the field to the door's signal, on good and bad buses. */
#include <poll.h>
#include <stdlib.h>

#include "kernel/support/bus.h"
#include "support/bench.h"

#define SAMPLES 300
#define NS_PER_MS 1000000ULL
#define GAP_MIN_MS 50
#define GAP_SPREAD_MS 100
#define PULSE_MS 10
#define LAST_SIGNAL_MS 5000
#define DEAD 200

#define R2000_INVENTORY 0x89
#define R2000_REPORT_DATA (4 + EPC_SIZE)
#define R2000_END_DATA 7

enum trouble {
	NONE,
	DEAD_IS_SCANNED,
	DEAD_IS_ASKED,
};

static const struct scene {
	const char *name;
	const char *protocol;
	unsigned int readers; /* at the addresses from 1 */
	enum trouble trouble;
} scenes[] = {
	{ "healthy", "r2000", 1, NONE },
	{ "dead_r2000", "r2000", 1, DEAD_IS_SCANNED },
	{ "dead_cl7206", "cl7206", 1, DEAD_IS_SCANNED },
	{ "dead_uhfreader18", "uhfreader18", 1, DEAD_IS_SCANNED },
	{ "asked_r2000", "r2000", 1, DEAD_IS_ASKED },
	{ "asked_m200", "m200", 1, DEAD_IS_ASKED },
	{ "many", "r2000", 32, NONE },
};

static const char *each_address(const struct scene *scene, const char *prefix)
{
	const char *list = "";

	for (unsigned int address = 1; address <= scene->readers; address++)
		list = text("%s %s%u", list, prefix, address);
	return list + 1;
}

static struct bus *start_scene(const struct scene *scene)
{
	struct bus *bus = bus_start(scene->protocol,
				    text("--pace --quiet %s",
					 each_address(scene, "--address ")));
	const char *addresses = each_address(scene, "");
	struct rig *rig = bus->rig;

	if (scene->trouble == DEAD_IS_SCANNED)
		addresses = text("%s %d", addresses, DEAD);
	set(rig, "addresses", addresses);
	set(rig, "frame_timeout_ms", "0");
	set(rig, "poll_ms", "0");
	/* With no list, this signals for every tag. */
	set(rig, "gate_mode", "alarm");
	set(rig, "gate_pulse_ms", text("%d", PULSE_MS));
	set(rig, "scan", "1");
	if (scene->trouble == DEAD_IS_SCANNED)
		AWAIT(counter(rig, "silences"));
	return bus;
}

static pid_t keep_asking(const struct rig *rig)
{
	pid_t pid = start_child();
	struct call call;

	if (pid)
		return pid;
	call_prepare(&call, node_open(rig, 0)->fd,
		     proto_of(rig)->probe->command, "");
	call.request.command.flags = RFID_COMMAND_HAS_ADDRESS;
	call.request.command.address = DEAD;
	call.request.timeout_ms = 0;
	while ((errno = call_run(&call)) && errno != EINVAL)
		;
	fail("the request to nobody ended with: %m");
}

struct passage {
	char id[2 * EPC_SIZE + 1];
	unsigned int address;
	u64 enter_ns;
	u64 read_ns;
	u64 decided_ns;
};

static void enter(struct bus *bus, struct passage *passage, u32 number,
		  unsigned int address)
{
	u8 epc[EPC_SIZE];

	make_epc(number, epc);
	strcpy(passage->id, to_hex(epc, EPC_SIZE));
	passage->address = address;
	passage->enter_ns =
		bus_tell(bus, text("add %s,address=%u", passage->id, address));
}

/* A tag leaves the field once it is decided. */
static void take_decision(struct bus *bus, struct node *gates,
			  struct passage *passages)
{
	const union record *record = next_of(gates, RFID_RECORD_GATE);
	const struct rfid_gate_event *event = &record->gate.gate;
	const char *id = id_hex(&event->id);
	struct passage *passage = passages;

	while (passage < passages + SAMPLES - 1 && strcmp(passage->id, id))
		passage++;
	if (!(event->flags & RFID_GATE_FIRED) || strcmp(passage->id, id) ||
	    passage->decided_ns)
		fail("a stray gate event for '%s', with error %u", id,
		     event->error);
	passage->read_ns = record->header.time_ns;
	passage->decided_ns = event->decided_ns;
	bus_tell(bus, text("remove %s", id));
}

static bool record_before(const struct node *node, u64 due_ns)
{
	u64 now = now_ns();

	return now < due_ns &&
	       (has_record(node) ||
		poll_one(node->fd, POLLIN, (due_ns - now) / NS_PER_MS));
}

/* Tags come whether or not the last is through, so every phase is as likely. */
static void pass_tags(struct bus *bus, const struct scene *scene,
		      struct passage *passages)
{
	struct node *gates = node_open(bus->rig, GATES);
	u32 decided = 0;

	for (u32 i = 0; i < SAMPLES; i++) {
		u64 due_ns = now_ns() + GAP_MIN_MS * NS_PER_MS +
			     random() % (GAP_SPREAD_MS * NS_PER_MS);

		for (; decided < i && record_before(gates, due_ns); decided++)
			take_decision(bus, gates, passages);
		sleep_until(due_ns);
		enter(bus, &passages[i], i, 1 + random() % scene->readers);
	}
	for (; decided < SAMPLES; decided++)
		take_decision(bus, gates, passages);
	node_close(gates);
}

static u64 signal_ns(struct bus *bus, const struct scene *scene,
		     const struct passage *passage)
{
	const struct rfid_proto *proto = proto_of(bus->rig);
	const char *reader = scene->readers > 1 ?
				     text(" address=%u\n", passage->address) :
				     "";
	u64 closed_ns;

	if (!proto->relays)
		return passage->decided_ns;
	closed_ns =
		bus_next_ns(bus, text(CLOSED "%s", reader), passage->read_ns);
	if (!closed_ns)
		fail("the relay was not closed for %s", passage->id);
	return closed_ns;
}

static void print_times(const char *scene, double median_ns, double worst_ns)
{
	result(scene, "field_median", median_ns / NS_PER_MS);
	result(scene, "field_worst", worst_ns / NS_PER_MS);
}

static void time_scene(const struct scene *scene)
{
	struct passage passages[SAMPLES] = {};
	struct bus *bus = start_scene(scene);
	u64 ns[SAMPLES];
	pid_t asker = 0;

	if (scene->trouble == DEAD_IS_ASKED)
		asker = keep_asking(bus->rig);
	pass_tags(bus, scene, passages);
	sleep_ms(LAST_SIGNAL_MS);
	set(bus->rig, "scan", "0");
	for (u32 i = 0; i < SAMPLES; i++)
		ns[i] = signal_ns(bus, scene, &passages[i]) -
			passages[i].enter_ns;
	if (asker)
		kill_child(asker);
	bus_stop(bus);
	print_times(scene->name, percentile(ns, SAMPLES, 50),
		    percentile(ns, SAMPLES, 100));
}

static double r2000_frame_ns(int data_len)
{
	const struct rig rig = { .protocol = "r2000" };
	u8 frame[RFID_FRAME_MAX];

	return (double)BYTE_NS * build_frame(&rig, R2000_INVENTORY, 0,
					     text("%0*d", 2 * data_len, 0),
					     frame);
}

/*
 * The empty round that the tag missed ends, and the next brings its report and
 * ends too. Only then can the reader hear. rfidsim paces only what it sends.
 */
static void print_floor(void)
{
	double end_ns = r2000_frame_ns(R2000_END_DATA);
	double round_ns = r2000_frame_ns(R2000_REPORT_DATA) + end_ns;

	print_times("floor", end_ns / 2 + round_ns, end_ns + round_ns);
}

int main(void)
{
	print_floor();
	for (size_t i = 0; i < sizeof(scenes) / sizeof(*scenes); i++)
		time_scene(&scenes[i]);
	return 0;
}
