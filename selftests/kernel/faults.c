// SPDX-License-Identifier: GPL-2.0-only
/* Each allocation and each copy from or to user space fails in turn. */
#include <glob.h>
#include <libgen.h>

#include "support/test.h"

#define DEBUG "/sys/kernel/debug/"

FIXTURE(fault)
{
	struct rig *rig;
	struct node *node;
	int fail_nth;
};

FIXTURE_SETUP(fault)
{
	ASSERT_EQ(0, write_text(DEBUG "failslab/ignore-gfp-wait", "N"));
	ASSERT_EQ(0, write_text(DEBUG "failslab/verbose", "0"));
	ASSERT_EQ(0, write_text(DEBUG "fail_page_alloc/ignore-gfp-wait", "N"));
	ASSERT_EQ(0, write_text(DEBUG "fail_page_alloc/min-order", "0"));
	ASSERT_EQ(0, write_text(DEBUG "fail_page_alloc/verbose", "0"));
	ASSERT_EQ(0, write_text(DEBUG "fail_usercopy/verbose", "0"));

	/* A failed page fault would kill the test instead of a call. */
	MUST(mlockall(MCL_CURRENT | MCL_FUTURE));
	self->fail_nth = MUST(open("/proc/thread-self/fail-nth", O_RDWR));
	self->rig = rig_start("m200");
	self->node = node_open(self->rig, READS | GATES);
}

FIXTURE_TEARDOWN_PARENT(fault)
{
	write_text(DEBUG "failslab/probability", "0");
	module_reload("");
}

typedef FIXTURE_DATA(fault) state;

static void arm(const state *self, unsigned int nth)
{
	const char *number = text("%u", nth);

	MUST(pwrite(self->fail_nth, number, strlen(number), 0));
}

/* True if the fault was injected. */
static bool disarm(const state *self)
{
	char left[16] = "";

	/* If the count runs out in here, the call under test was over. */
	if (pread(self->fail_nth, left, sizeof(left) - 1, 0) < 0)
		return false;
	while (pwrite(self->fail_nth, "0", 1, 0) < 0)
		;
	return left[0] == '0';
}

/* Gives how often @attempt failed. @check gets each result. */
static unsigned int fail_in_turn(state *self, int (*attempt)(state *self),
				 void (*check)(state *self, int error))
{
	unsigned int failures = 0;
	bool injected = true;

	for (unsigned int nth = 1; injected; nth++) {
		int error;

		arm(self, nth);
		error = attempt(self);
		injected = disarm(self);
		if (error &&
		    (!injected ||
		     (error != ENOMEM && error != EFAULT && error != ENOBUFS)))
			fail("fault %u gave: %s", nth, strerror(error));
		failures += !!error;
		check(self, error);
	}
	return failures;
}

static int attach(state *self)
{
	return set_ldisc(self->rig->tty, RFID_LDISC_DEFAULT);
}

static void check_attached(state *self, int error)
{
	if (exists("/sys/class/rfid/rfid0") != !error)
		fail("attaching gave %d, and sysfs disagrees", error);
	if (!error) {
		set(self->rig, "protocol", "m200");
		report(self->rig, 1);
		AWAIT(counter(self->rig, "arrivals"));
	}
	rig_detach(self->rig);
}

TEST_F_TIMEOUT(fault, attach, LONG_TIMEOUT)
{
	node_close(self->node);
	rig_detach(self->rig);
	EXPECT_LT(3, fail_in_turn(self, attach, check_attached));
}

static void check_reading(state *self, int error)
{
	report(self->rig, 1);
	if (report_number(&next_read(self->node)->id) != 1)
		fail("the wrong tag was read");
}

static int open_and_close(state *self)
{
	int fd = open("/dev/rfid0", O_RDWR);

	return fd < 0 ? errno : close(fd);
}

TEST_F(fault, open)
{
	EXPECT_LT(1, fail_in_turn(self, open_and_close, check_reading));
}

/* A larger queue would survive any single fault, by falling back to vmalloc. */
static int resize_queue(state *self)
{
	return node_ioctl(self->node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MIN);
}

TEST_F(fault, resize_queue)
{
	EXPECT_LT(0, fail_in_turn(self, resize_queue, check_reading));
}

static int resize_table(state *self)
{
	static bool large;

	large = !large;
	return try_set(self->rig, "max_tags", large ? "1000" : "10");
}

TEST_F(fault, resize_table)
{
	EXPECT_LT(1, fail_in_turn(self, resize_table, check_reading));
	EXPECT_EQ(0, counter(self->rig, "untracked"));
}

static int load_list(state *self)
{
	static const struct rfid_prefix prefix = { 8, { 0x30 } };
	static const u8 ids[] = { 1, 2, 1, 3 };
	struct rfid_list list = {
		.ids = (uintptr_t)ids,
		.prefixes = (uintptr_t)&prefix,
		.ids_size = 4,
		.id_count = 2,
		.prefix_count = 1,
	};

	return ERRNO(ioctl(self->node->fd, RFID_IOC_LOAD_LIST, &list));
}

static void check_list(state *self, int error)
{
	if (get_number(self->rig, "list_ids") != (error ? 1 : 2) ||
	    get_number(self->rig, "list_prefixes") != (error ? 0 : 1))
		fail("loading gave %d, and the list disagrees", error);
	load_ids(self->node->fd, "01", 0);
}

TEST_F(fault, load_list)
{
	ASSERT_EQ(0, load_ids(self->node->fd, "01", 0));
	EXPECT_LT(3, fail_in_turn(self, load_list, check_list));
}

static int load_rules(state *self)
{
	struct ruled_list list;

	rules_begin(&list);
	rules_add_id(&list, "02",
		     GRANTS({ .doors = rules_add_set(&list, NUMBERS(1)) }));
	rules_add_id(&list, "03", NULL, 0);
	rules_add_prefix(&list, "30", NULL, 0);
	return rules_load(self->node->fd, &list);
}

static int get_rules(state *self)
{
	struct ruled_list list;

	return rules_get(self->node->fd, &list);
}

TEST_F(fault, rules)
{
	ASSERT_EQ(0, load_ids(self->node->fd, "01", 0));
	EXPECT_LT(6, fail_in_turn(self, load_rules, check_list));
	ASSERT_EQ(0, load_rules(self));
	EXPECT_LT(3, fail_in_turn(self, get_rules, check_reading));
}

static int see_doors(state *self)
{
	union {
		struct rfid_doors doors;
		u8 room[RFID_RECORD_MAX];
	} out;
	struct rfid_backlog backlog = { .events = (uintptr_t)&out,
					.size = sizeof(out) };
	struct rfid_present present = { .visits = (uintptr_t)&out, .count = 1 };
	int fd = self->node->fd;

	return ERRNO(ioctl(fd, RFID_IOC_GET_DOORS, &out))		 ?:
		       ERRNO(ioctl(fd, RFID_IOC_READ_BACKLOG, &backlog)) ?:
		       ERRNO(ioctl(fd, RFID_IOC_GET_PRESENT, &present));
}

TEST_F(fault, seeing_doors)
{
	EXPECT_LT(7, fail_in_turn(self, see_doors, check_reading));
}

static int lock_door(state *self)
{
	return wire_door(self->node->fd, ONLY_DOOR, (struct rfid_door_wiring){}) ?:
		       work_door(self->node->fd, ONLY_DOOR, RFID_DOOR_LOCK, 0);
}

static void check_door(state *self, int error)
{
	if ((door_status(self->node->fd, 0).mode == RFID_DOOR_LOCK) != !error)
		fail("locking gave %d, and the door disagrees", error);
	work_door(self->node->fd, ONLY_DOOR, RFID_DOOR_AUTO, 0);
}

TEST_F(fault, working_doors)
{
	EXPECT_LT(1, fail_in_turn(self, lock_door, check_door));
}

static int write_command(state *self)
{
	return send_command(self->node->fd, RFID_COMMAND_NO_REPLY, M200_LEVELS,
			    "01");
}

static int request(state *self)
{
	struct call call;

	call_prepare(&call, self->node->fd, M200_LEVELS, "01");
	call.request.command.flags = RFID_COMMAND_NO_REPLY;
	return call_run(&call);
}

static void check_line(state *self, int error)
{
	if (send_command(self->node->fd, RFID_COMMAND_NO_REPLY, M200_INFO, ""))
		fail("the line is stuck: %m");
	if (!error)
		hear_data(self->rig, M200_LEVELS);
	skip_to(self->rig, M200_INFO);
}

TEST_F(fault, sending)
{
	EXPECT_LT(1, fail_in_turn(self, write_command, check_line));
	EXPECT_LT(1, fail_in_turn(self, request, check_line));
}

static int pulse(state *self)
{
	union record reply;
	struct rfid_pulse pulse = {
		.relay = 1,
		.pulse_ms = 1000,
		.timeout_ms = 1,
		.reply = (uintptr_t)&reply,
		.reply_size = sizeof(reply),
	};
	int error = ERRNO(ioctl(self->node->fd, RFID_IOC_PULSE, &pulse));

	/* Nobody reads the close: it times out, or is taken back. */
	return error == ECOMM || error == ETIMEDOUT ? 0 : error;
}

static void check_info(state *self, int error)
{
	if (node_info(self->node).protocol != RFID_PROTOCOL_M200)
		fail("the device is not as it was");
}

TEST_F(fault, pulse)
{
	EXPECT_LT(1, fail_in_turn(self, pulse, check_info));
}

static int give_name(state *self)
{
	static unsigned int number;

	return try_set(self->rig, "name", text("door%u", number++));
}

TEST_F(fault, name)
{
	EXPECT_LT(1, fail_in_turn(self, give_name, check_reading));
}

static int give_addresses(state *self)
{
	return try_set(self->rig, "addresses", "1 2");
}

static void check_addresses(state *self, int error)
{
	if (strcmp(get(self->rig, "addresses"), error ? "" : "1 2"))
		fail("setting them gave %d, and the addresses disagree", error);
	set(self->rig, "addresses", "");
}

TEST_F(fault, addresses)
{
	EXPECT_LT(3, fail_in_turn(self, give_addresses, check_addresses));
}

/* Received bytes and the driver's timer are handled by unbound workers. */
static void tell_workers(const char *file, const char *value)
{
	glob_t names;

	if (glob("/proc/[0-9]*/comm", 0, NULL, &names))
		fail("cannot list the processes");
	for (size_t i = 0; i < names.gl_pathc; i++) {
		const char *name = read_text(names.gl_pathv[i]);

		if (name && !strncmp(name, "kworker/u", 9))
			write_text(text("%s/%s", dirname(names.gl_pathv[i]),
					file),
				   value);
	}
	globfree(&names);
}

/* Sends new tags; a file needs no allocation, so it gets them all. */
static void deliver(state *self, u32 count)
{
	u32 first = counter(self->rig, "tags") + 1;

	report_many(self->rig, first, count);
	for (u32 i = 0; i < count; i++)
		if (report_number(&next_read(self->node)->id) != first + i)
			fail("tag %u is missing", first + i);
}

TEST_F_TIMEOUT(fault, events_are_delivered_or_counted, LONG_TIMEOUT)
{
	struct genl *genl = genl_open();
	u64 tags;

	set(self->rig, "depart_ms", "86400000");
	ASSERT_EQ(0, genl_join(genl, genl->reads_group));
	for (int nth = 1; nth <= 8; nth++) {
		tell_workers("fail-nth", text("%d", nth));
		deliver(self, 4);
	}
	tell_workers("fail-nth", "0");

	/* Then every allocation fails, until the spare entries are used up. */
	ASSERT_EQ(0, write_text(DEBUG "failslab/task-filter", "Y"));
	ASSERT_EQ(0, write_text(DEBUG "failslab/times", "-1"));
	ASSERT_EQ(0, write_text(DEBUG "failslab/probability", "100"));
	while (!counter(self->rig, "untracked")) {
		ASSERT_GT(5000, counter(self->rig, "tags"));
		tell_workers("make-it-fail", "1");
		deliver(self, 100);
	}
	tell_workers("make-it-fail", "0");
	deliver(self, 1);

	tags = counter(self->rig, "tags");
	EXPECT_EQ(tags, counter(self->rig, "arrivals") +
				counter(self->rig, "untracked"));
	EXPECT_LT(0, counter(self->rig, "lost_netlink"));
	for (u64 i = counter(self->rig, "lost_netlink"); i < tags; i++)
		genl_expect(genl, RFID_CMD_READ);
	EXPECT_EQ(tags, genl_number(genl, RFID_A_TYPE_SEQ));
}

int main(int argc, char **argv)
{
	if (exists(DEBUG "failslab"))
		return test_harness_run(argc, argv);
	puts("1..0 # SKIP only the debug kernel has fault injection");
	return 0;
}
