// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <linux/uleds.h>

#include "gate.h"
#include "reader.h"

#define LOCK "rfid-selftest-lock"

struct node *gate_start(const struct rig *rig, u32 relay, u32 pulse_ms)
{
	const char *ids = text("%s %s %s", tag_hex(rig, 1), tag_hex(rig, 2),
			       tag_hex(rig, 3));
	struct node *node = node_open(rig, GATES);

	if (load_ids(node->fd, ids, 0) ||
	    set_gate(node->fd, RFID_GATE_ALLOW, relay, pulse_ms))
		fail("cannot set up the gate: %m");
	set(rig, "depart_ms", "86400000");
	return node;
}

struct node *gate_hold_open(struct rig *rig)
{
	struct node *node = gate_start(rig, 1, RFID_PULSE_MAX_MS);

	report(rig, 1);
	if (strcmp(RELAY_CLOSE, hear_data(rig, CL7206_OUTPUTS)))
		fail("the relay was not closed");
	reply(rig, CL7206_OUTPUTS, 0, "00");
	settle(rig);
	return node;
}

int lock_connect(const struct rig *rig)
{
	struct uleds_user_dev led = { .name = LOCK, .max_brightness = 1 };
	int fd;

	if (!exists("/dev/uleds") && run_program(ARGV("modprobe", "uleds")))
		fail("this kernel has no uleds");
	fd = MUST(open("/dev/uleds", O_RDWR | O_CLOEXEC));
	write_all(fd, &led, sizeof(led));
	errno = write_text("/sys/class/leds/" LOCK "/trigger",
			   text("rfid%u-gate", rig->index));
	if (errno)
		fail("cannot choose the trigger: %m");
	return fd;
}

bool lock_is_open(void)
{
	const char *brightness =
		read_text("/sys/class/leds/" LOCK "/brightness");

	if (!brightness)
		fail("cannot read the LED: %m");
	return strcmp(brightness, "0");
}
