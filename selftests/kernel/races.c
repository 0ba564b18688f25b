// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everything at once against a device that keeps coming and going. The kernel's
 * own checkers find most faults here; the tests add that no call hangs or gives
 * an undocumented error, that no record is torn, and that nothing is left over.
 */
#include <stdatomic.h>

#include "support/test.h"

#define NODE "/dev/rfid0"
#define SYSFS "/sys/class/rfid/rfid0/"

/* Shared by all the processes of a test. */
struct arena {
	struct rig rig;
	atomic_uint steps[16];
	atomic_uint records;
	atomic_uint replies;
};

static struct arena *arena;
static struct dice dice;
static atomic_uint *steps; /* of this process's role */

static const char *pick(const char *const *choices)
{
	u32 count = 0;

	while (choices[count])
		count++;
	return choices[dice_below(&dice, count)];
}

/* False once the device is gone. */
static bool tolerate(int error, const char *what)
{
	static const int documented[] = {
		0,	    EAGAIN, ETIMEDOUT, ETIME,	  EBADMSG,
		EREMOTEIO,  EBUSY,  ECOMM,     ECANCELED, ENOPROTOOPT,
		EOPNOTSUPP, EACCES, ENOLCK,    ENXIO,	  EDESTADDRREQ,
	};

	for (size_t i = 0; i < ARRAY_SIZE(documented); i++)
		if (error == documented[i])
			return true;
	if (error != ENODEV)
		fail("%s: %s", what, strerror(error));
	return false;
}

static bool tolerate_ioctl(int fd, unsigned long request, u32 value)
{
	return tolerate(ERRNO(ioctl(fd, request, &value)), "ioctl");
}

static void use_node(bool (*step)(int fd), int flags)
{
	int fd = open(NODE, O_RDWR | flags);

	if (fd < 0) {
		if (errno != ENOENT && errno != ENXIO && errno != ENODEV)
			fail("open: %m");
		return;
	}
	tolerate_ioctl(fd, RFID_IOC_SELECT, EVERYTHING);
	while (step(fd) && dice_below(&dice, 8))
		++*steps;
	close(fd);
}

/* Positions only rise, and no event is torn. */
static bool look_at_doors(int fd)
{
	u64 room[RFID_RECORD_MAX / sizeof(u64)];
	struct rfid_backlog backlog = { .events = (uintptr_t)room,
					.size = sizeof(room) };
	struct rfid_present present = { .visits = (uintptr_t)room, .count = 8 };
	u64 seq = 0;

	MUST(ioctl(fd, RFID_IOC_READ_BACKLOG, &backlog));
	for (u32 at = 0; at < backlog.size;) {
		const struct rfid_record *header =
			&kept_record((void *)((u8 *)room + at))->header;

		at += sizeof(struct rfid_kept) + header->size;
		if (at > backlog.size || header->seq <= seq ||
		    header->type < RFID_RECORD_GATE ||
		    header->type > RFID_RECORD_DEVICE)
			fail("a torn event: %s",
			     to_hex(header, sizeof(*header)));
		seq = header->seq;
	}
	return tolerate(ERRNO(ioctl(fd, RFID_IOC_GET_PRESENT, &present)),
			"present") &&
	       tolerate(ERRNO(ioctl(fd, RFID_IOC_GET_DOORS, room)), "doors");
}

static bool read_step(int fd)
{
	union record buffer[2];
	ssize_t len;
	u64 seq = 0;

	if (!dice_below(&dice, 4))
		tolerate_ioctl(fd, RFID_IOC_SET_QUEUE_SIZE,
			       RFID_QUEUE_MIN << dice_below(&dice, 4));
	if (!dice_below(&dice, 4))
		look_at_doors(fd);
	if (dice_below(&dice, 2))
		poll_one(fd, POLLIN, -1);
	len = read(fd, buffer, sizeof(buffer));
	for (ssize_t at = 0; at < len; arena->records++) {
		const struct rfid_record *header = (void *)((u8 *)buffer + at);

		at += header->size;
		if (header->size < sizeof(*header) || at > len ||
		    header->type > RFID_RECORD_JUNK ||
		    (header->type != RFID_RECORD_LOST && header->seq <= seq))
			fail("a torn record: %s",
			     to_hex(header, sizeof(*header)));
		seq = header->seq;
	}
	return tolerate(ERRNO(len), "read");
}

static bool request_step(int fd)
{
	struct call call;
	int error;

	if (!dice_below(&dice, 4))
		tolerate_ioctl(fd, RFID_IOC_CLAIM, dice_below(&dice, 2));
	call_prepare(&call, fd, 0x70 + dice_below(&dice, 3), "");
	call.request.timeout_ms = 1 << dice_below(&dice, 9);
	error = call_run(&call);
	arena->replies += !error;
	return tolerate(error, "request");
}

/* The addresses may date from a protocol that has them, and then do not fit. */
static bool tolerate_close(int error, const char *what)
{
	return error == EINVAL || tolerate(error, what);
}

static bool pulse_step(int fd)
{
	struct rfid_pulse pulse = { .relay = 1,
				    .pulse_ms = 10,
				    .timeout_ms = 1 };

	if (!tolerate_close(ERRNO(ioctl(fd, RFID_IOC_PULSE, &pulse)), "pulse"))
		return false;
	pulse = (struct rfid_pulse){ .relay = 1 };
	return tolerate(ERRNO(ioctl(fd, RFID_IOC_AWAIT_RELEASE, &pulse)),
			"release");
}

static bool door_step(int fd)
{
	struct rfid_door_wiring wiring = { .exit_input = dice_below(&dice, 2),
					   .held_ms = 1 };
	struct ruled_list list;

	rules_begin(&list);
	rules_add_prefix(&list, "30",
			 GRANTS({ .hours = rules_add_set(&list, NUMBERS(1)) }));
	return tolerate(rules_load(fd, &list), "rules") &&
	       tolerate(rules_get(fd, &list), "getting rules") &&
	       tolerate(wire_door(fd, ONLY_DOOR, wiring), "wiring") &&
	       tolerate_close(work_door(fd, ONLY_DOOR,
					1 + dice_below(&dice, RFID_DOOR_CLOSED),
					0),
			      "door");
}

static bool control_step(int fd)
{
	switch (dice_below(&dice, 6)) {
	case 5:
		return door_step(fd);
	case 4:
		return pulse_step(fd);
	case 0:
		return tolerate_ioctl(fd, RFID_IOC_SCAN, dice_below(&dice, 2));
	case 1:
		return tolerate(load_ids(fd, "00000020 01 0203", 0), "load");
	case 2:
		return tolerate(set_gate(fd, dice_below(&dice, 3),
					 dice_below(&dice, 3), 10),
				"gate");
	default:
		return tolerate(send_command(fd, RFID_COMMAND_NO_REPLY, 0x72,
					     "01"),
				"write");
	}
}

static void read_records(void)
{
	use_node(read_step, 0);
}

static void make_requests(void)
{
	use_node(request_step, 0);
}

static void control(void)
{
	use_node(control_step, O_NONBLOCK);
}

static void use_sysfs(void)
{
	const char *number = text("%u", 1 + dice_below(&dice, 40));

	write_text(SYSFS "protocol", pick(ARGV("m200", "m200", "m200", "auto",
					       "cl7206", "rrhfoem04")));
	write_text(pick(ARGV(SYSFS "scan", SYSFS "echo")),
		   pick(ARGV("0", "1")));
	write_text(pick(ARGV(SYSFS "max_tags", SYSFS "depart_ms", SYSFS "name",
			     SYSFS "addresses", SYSFS "frame_timeout_ms")),
		   number);
	read_text(pick(ARGV(SYSFS "present", SYSFS "list_ids", SYSFS "tty",
			    SYSFS "statistics/frames")));
	sleep_ms(10);
}

static void dump(void)
{
	struct genl *genl = genl_try_open();

	if (!genl)
		return;
	genl_ask(genl, RFID_CMD_GET_DEVICE, NLM_F_DUMP, NO_DEVICE);
	genl_drain(genl);
	genl_join(genl, genl->events_group);

	/* Half of these dumps are abandoned. */
	genl_ask(genl, RFID_CMD_GET_PRESENT, NLM_F_DUMP, 0);
	if (dice_below(&dice, 2))
		genl_drain(genl);
	genl_close(genl);
}

static int open_tty(void)
{
	return MUST(open(arena->rig.tty_path, O_RDWR | O_NOCTTY | O_NONBLOCK));
}

static void change_termios(void)
{
	int tty = open(arena->rig.tty_path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios termios;

	/* A hang-up makes any of these fail. */
	if (!tcgetattr(tty, &termios)) {
		cfmakeraw(&termios);
		cfsetspeed(&termios, dice_below(&dice, 2) ? B9600 : B115200);
		tcsetattr(tty, TCSANOW, &termios);
	}
	tcflush(tty, TCIOFLUSH);
	close(tty);
	sleep_ms(5);
}

static void play_reader(void)
{
	u8 wire[4 * RFID_FRAME_MAX];
	size_t len = 0;

	while (read(arena->rig.far_end, wire, sizeof(wire)) > 0)
		;
	for (int i = 0; i < 3; i++) {
		len += build_report(&arena->rig, dice_below(&dice, 50),
				    wire + len);
		len += build_frame(&arena->rig, 0x70 + i, 0, "", wire + len);
	}
	len += build_frame(&arena->rig, M200_RELAY_1, 0, "", wire + len);
	len -= dice_below(&dice, 4) ? 0 : 3;
	if (write(arena->rig.far_end, wire, len) < 0)
		sleep_ms(5);
}

/* The first few can keep every request from being answered. */
#define SPOILERS 3

static void (*const roles[])(void) = {
	control,      use_sysfs,     change_termios, play_reader, read_records,
	read_records, make_requests, make_requests,  dump,
};

static pid_t start_role(unsigned int role)
{
	pid_t pid;

	dice.state = dice_roll(&dice);
	steps = &arena->steps[role];
	pid = start_child();
	while (!pid) {
		roles[role]();
		++*steps;
		sleep_ms(2);
	}
	return pid;
}

FIXTURE(race)
{
	pid_t pids[ARRAY_SIZE(roles)];
};

FIXTURE_VARIANT(race)
{
	enum line line;
};

FIXTURE_VARIANT_ADD(race, pty){ LINE_PTY };
FIXTURE_VARIANT_ADD(race, uart){ LINE_UART };

FIXTURE_SETUP(race)
{
	arena = mmap(NULL, sizeof(*arena), PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	ASSERT_NE(MAP_FAILED, arena);
	arena->rig = *rig_wire(variant->line);
	arena->rig.protocol = "m200";
	MUST(fcntl(arena->rig.far_end, F_SETFL, O_NONBLOCK));
	dice.state = test_seed();
	for (size_t i = 0; i < ARRAY_SIZE(roles); i++)
		self->pids[i] = start_role(i);
}

/* The module unloads only if every file and attachment let go of it. */
FIXTURE_TEARDOWN_PARENT(race)
{
	module_reload("");
}

static int attach(void)
{
	int tty = open_tty();

	errno = set_ldisc(tty, RFID_LDISC_DEFAULT);
	if (errno)
		fail("cannot attach: %m");
	write_text(SYSFS "protocol", "m200");
	return tty;
}

static void detach(int tty)
{
	if (set_ldisc(tty, N_TTY))
		fail("cannot detach: %m");
	close(tty);
}

static void hang_up(int tty)
{
	MUST(ioctl(tty, TIOCVHANGUP));
	close(tty);
}

static void await_rise(const atomic_uint *count)
{
	unsigned int before = *count;

	AWAIT(*count != before);
}

/* With the device there, every role has to get on, and then be killable. */
static void check_progress(const pid_t *pids)
{
	int tty = attach();

	for (size_t i = 0; i < SPOILERS; i++) {
		await_rise(&arena->steps[i]);
		kill_child(pids[i]);
	}
	set(&arena->rig, "scan", "0");
	set(&arena->rig, "echo", "0");
	set(&arena->rig, "gate_mode", "off");
	set(&arena->rig, "protocol", "m200");
	await_rise(&arena->records);
	await_rise(&arena->replies);
	for (size_t i = SPOILERS; i < ARRAY_SIZE(roles); i++)
		await_rise(&arena->steps[i]);
	for (size_t i = SPOILERS; i < ARRAY_SIZE(roles); i++)
		kill_child(pids[i]);
	/* Or closing it waits for output that nobody will read. */
	MUST(tcflush(arena->rig.far_end, TCOFLUSH));
	detach(tty);
	note("%u records read, %u requests answered", arena->records,
	     arena->replies);
}

TEST_F_TIMEOUT(race, attach_detach_and_kill, LONG_TIMEOUT)
{
	u64 end_ms = now_ms() + 10000;

	/* A faster guest gets more rounds. */
	for (unsigned int i = 0; i < rounds(12, 1000) || now_ms() < end_ms;
	     i++) {
		unsigned int victim = dice_below(&dice, ARRAY_SIZE(roles));
		int tty = attach();

		sleep_ms(dice_below(&dice, 40));
		if (i % 4 == 0) {
			kill_child(self->pids[victim]);
			self->pids[victim] = start_role(victim);
		}
		if (dice_below(&dice, 2))
			hang_up(tty);
		else
			detach(tty);
	}
	check_progress(self->pids);
	EXPECT_FALSE(exists(NODE));
}

TEST_F_TIMEOUT(race, unload, LONG_TIMEOUT)
{
	for (unsigned int i = 0; i < rounds(2, 50); i++) {
		pid_t remover;
		int tty = attach();

		remover = start_child();
		if (!remover) {
			AWAIT(!module_unload());
			_exit(0);
		}
		sleep_ms(dice_below(&dice, 40));
		detach(tty);

		/* This attachment meets the module on its way out. */
		tty = open_tty();
		set_ldisc(tty, RFID_LDISC_DEFAULT);
		detach(tty);
		ASSERT_EQ(0, finish_child(remover));
		ASSERT_EQ(0, module_load(""));
	}
	check_progress(self->pids);
}

TEST_HARNESS_MAIN
