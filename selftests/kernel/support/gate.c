// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <linux/uinput.h>
#include <linux/uleds.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include "gate.h"
#include "reader.h"

#define LOCK "rfid-selftest-lock"

static char lock_name[LED_MAX_NAME_SIZE];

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

/* The debug kernel has uleds. */
static int make_user_led(void)
{
	struct uleds_user_dev led = { .name = LOCK, .max_brightness = 1 };
	int fd = MUST(open("/dev/uleds", O_RDWR | O_CLOEXEC));

	write_all(fd, &led, sizeof(led));
	strcpy(lock_name, LOCK);
	return fd;
}

/* Debian's kernels do not, but make an LED of each light on an input device. */
static int make_input_led(void)
{
	struct uinput_setup setup = { .name = LOCK };
	char input[32];
	int fd;

	if (!exists("/dev/uinput") && run_program(ARGV("modprobe", "uinput")))
		fail("this kernel has neither uleds nor uinput");
	fd = MUST(open("/dev/uinput", O_RDWR | O_CLOEXEC));
	MUST(ioctl(fd, UI_SET_EVBIT, EV_LED));
	MUST(ioctl(fd, UI_SET_LEDBIT, LED_MISC));
	MUST(ioctl(fd, UI_DEV_SETUP, &setup));
	MUST(ioctl(fd, UI_DEV_CREATE));
	MUST(ioctl(fd, UI_GET_SYSNAME(sizeof(input)), input));
	snprintf(lock_name, sizeof(lock_name), "%s::misc", input);
	return fd;
}

static const char *lock_file(const char *name)
{
	return text("/sys/class/leds/%s/%s", lock_name, name);
}

int lock_connect_to(const char *trigger)
{
	int fd = exists("/dev/uleds") ? make_user_led() : make_input_led();

	errno = write_text(lock_file("trigger"), trigger);
	if (errno)
		fail("cannot choose the trigger: %m");
	return fd;
}

int lock_connect(const struct rig *rig)
{
	return lock_connect_to(text("rfid%u-gate", rig->index));
}

bool lock_is_open(void)
{
	const char *brightness = read_text(lock_file("brightness"));

	if (!brightness)
		fail("cannot read the LED: %m");
	return strcmp(brightness, "0");
}
