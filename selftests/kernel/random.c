// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random arguments to every call. RFID_SEED picks another sequence. */
#include "support/test.h"

#define PAGE 4096

static struct dice dice;
static u8 *page; /* the page behind it is not mapped */

FIXTURE(random)
{
	struct rig *rig;
	struct node *node;
};

FIXTURE_SETUP(random)
{
	dice.state = test_seed();
	page = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
		    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	ASSERT_NE(MAP_FAILED, page);
	ASSERT_EQ(0, mprotect(page + PAGE, PAGE, PROT_NONE));
	self->rig = rig_start("m200");
	self->node = node_open_with(self->rig, O_RDWR | O_NONBLOCK, EVERYTHING);
	MUST(fcntl(self->rig->far_end, F_SETFL, O_NONBLOCK));
}

/* Whatever was done to it, the device still works. */
FIXTURE_TEARDOWN(random)
{
	struct node *node = node_open(self->rig, READS);

	set(self->rig, "protocol", "m200");
	set(self->rig, "echo", "0");
	set(self->rig, "gap_ms", "0");
	set(self->rig, "frame_timeout_ms", "60000");
	report(self->rig, 123456);
	while (report_number(&next_read(node)->id) != 123456)
		;
	rig_free(self->rig);
}

static u32 odd_number(void)
{
	switch (dice_below(&dice, 4)) {
	case 0:
		return dice_below(&dice, 4);
	case 1:
		return dice_below(&dice, 300);
	case 2:
		return (1U << dice_below(&dice, 32)) - dice_below(&dice, 2);
	default:
		return ~0U - dice_below(&dice, 16);
	}
}

static u64 odd_pointer(void)
{
	switch (dice_below(&dice, 8)) {
	case 0:
		return odd_number();
	case 1:
		return ~0ULL - odd_number();
	case 2:
		return (uintptr_t)page + PAGE - dice_below(&dice, 64);
	default:
		return (uintptr_t)page;
	}
}

/* Pure noise fails the first check, so good arguments are spoilt a little. */
static void spoil(void *argument, size_t len)
{
	for (u32 count = dice_below(&dice, 3); count && len >= 4; count--) {
		u32 value = odd_number();

		memcpy((u8 *)argument + 4 * dice_below(&dice, len / 4), &value,
		       4);
	}
}

union argument {
	u32 number;
	struct rfid_info info;
	struct rfid_request request;
	struct rfid_gate_config gate;
	struct rfid_list list;
	struct rfid_pulse pulse;
	struct rfid_rules rules;
	struct rfid_door_command command;
	struct rfid_door_wiring wiring;
	struct rfid_doors doors;
	struct rfid_backlog backlog;
	struct rfid_present present;
};

static void make_list(struct rfid_list *list)
{
	struct rfid_prefix *prefixes = (void *)(page + PAGE / 2);

	list->id_count = dice_below(&dice, 20);
	for (u32 i = 0; i < list->id_count; i++) {
		page[list->ids_size] = 1 + dice_below(&dice, RFID_ID_MAX);
		list->ids_size += 1 + page[list->ids_size];
	}
	list->prefix_count = dice_below(&dice, 3);
	for (u32 i = 0; i < list->prefix_count; i++)
		prefixes[i] = (struct rfid_prefix){ .bits = odd_number() };
	list->ids = odd_pointer();
	list->prefixes = (uintptr_t)prefixes;
	spoil(page, list->ids_size);
}

static void make_rules(struct rfid_rules *rules)
{
	static struct ruled_list list;

	rules_begin(&list);
	rules_add_set(&list, NUMBERS(odd_number(), odd_number()));
	rules_add_id(&list, "01", GRANTS({ .hours = 1 }, { .doors = 1 }));
	rules_add_id(&list, "02", NULL, 0);
	rules_add_prefix(&list, "30",
			 GRANTS({ odd_number(), odd_number(), 1, 0 }));
	spoil(list.ids, list.rules.list.ids_size);
	spoil(list.sets, list.rules.set_words * sizeof(u32));
	*rules = list.rules;
}

static void make_door_argument(unsigned long request, union argument *argument)
{
	if (request == RFID_IOC_LOAD_RULES) {
		make_rules(&argument->rules);
	} else if (request == RFID_IOC_GET_RULES) {
		argument->rules.list.ids = odd_pointer();
		argument->rules.list.prefixes = odd_pointer();
		argument->rules.sets = odd_pointer();
		argument->rules.list.ids_size = odd_number();
		argument->rules.list.prefix_count = odd_number();
		argument->rules.set_words = odd_number();
	} else if (request == RFID_IOC_WORK_DOOR) {
		argument->command.action = dice_below(&dice, 10);
	} else if (request == RFID_IOC_READ_BACKLOG) {
		argument->backlog.position = odd_number();
		argument->backlog.events = odd_pointer();
		argument->backlog.size = odd_number();
	} else if (request == RFID_IOC_GET_PRESENT) {
		argument->present.visits = odd_pointer();
		argument->present.count = odd_number();
	}
}

static void make_argument(unsigned long request, union argument *argument)
{
	memset(argument, 0, sizeof(*argument));
	if (request == RFID_IOC_REQUEST) {
		argument->request.command.command = odd_number();
		argument->request.data = odd_pointer();
		argument->request.data_len = odd_number();
		argument->request.reply = odd_pointer();
		argument->request.reply_size = PAGE;
	} else if (request == RFID_IOC_SET_GATE) {
		argument->gate.mode = dice_below(&dice, 3);
		argument->gate.pulse_ms = odd_number();
	} else if (request == RFID_IOC_LOAD_LIST) {
		make_list(&argument->list);
	} else if (request == RFID_IOC_AWAIT_RELEASE) {
		argument->pulse.relay = dice_below(&dice, 4);
		argument->pulse.reply = odd_pointer();
		argument->pulse.reply_size = PAGE;
	} else {
		make_door_argument(request, argument);
	}
	spoil(argument, _IOC_SIZE(request));

	/* Nobody answers, so doors get no relay to wait for. */
	if (request == RFID_IOC_SET_GATE && argument->gate.relay <= 2)
		argument->gate.relay = 0;
	/* Likewise, keep the wait short, and repeats from waiting. */
	if (request == RFID_IOC_REQUEST) {
		argument->request.timeout_ms = 1;
		if (dice_below(&dice, 64))
			argument->request.command.flags |=
				RFID_COMMAND_NO_REPLY;
	}
}

static void drain(int fd)
{
	while (read(fd, page, PAGE) > 0)
		;
}

TEST_F_TIMEOUT(random, ioctls, LONG_TIMEOUT)
{
	static const unsigned long requests[] = {
		RFID_IOC_GET_INFO,	 RFID_IOC_SELECT,
		RFID_IOC_SET_QUEUE_SIZE, RFID_IOC_GET_GATE,
		RFID_IOC_REQUEST,	 RFID_IOC_CLAIM,
		RFID_IOC_SCAN,		 RFID_IOC_SET_GATE,
		RFID_IOC_LOAD_LIST,	 RFID_IOC_AWAIT_RELEASE,
		RFID_IOC_LOAD_RULES,	 RFID_IOC_GET_RULES,
		RFID_IOC_WORK_DOOR,	 RFID_IOC_WIRE_DOOR,
		RFID_IOC_GET_DOORS,	 RFID_IOC_READ_BACKLOG,
		RFID_IOC_GET_PRESENT,
	};
	unsigned int passed[ARRAY_SIZE(requests)] = {};
	unsigned int refused[ARRAY_SIZE(requests)] = {};

	/* The claim keeps the scan's unanswered commands out of the way. */
	ASSERT_EQ(0, node_ioctl(self->node, RFID_IOC_CLAIM, 1));
	set(self->rig, "gate_relay", "0");
	for (unsigned int i = 0; i < rounds(5000, 200000); i++) {
		u32 which = dice_below(&dice, ARRAY_SIZE(requests));
		unsigned long request = requests[which];
		union argument argument;
		void *pointer = &argument;

		make_argument(request, &argument);
		if (!dice_below(&dice, 16))
			pointer = page + PAGE - dice_below(&dice, 4);
		if (!dice_below(&dice, 32))
			request ^= 1U << dice_below(&dice, 32);
		if (ioctl(self->node->fd, request, pointer))
			refused[which]++;
		else
			passed[which]++;
		if (request == RFID_IOC_SCAN || request == RFID_IOC_CLAIM)
			node_ioctl(self->node, request,
				   request == RFID_IOC_CLAIM);
		drain(self->rig->far_end);
	}
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++) {
		EXPECT_LT(0, passed[i]);
		EXPECT_LT(0, refused[i]);
	}
}

TEST_F_TIMEOUT(random, writes_reads_and_noise, LONG_TIMEOUT)
{
	unsigned int written = 0;

	for (unsigned int i = 0; i < rounds(1500, 100000); i++) {
		struct rfid_command command = {
			.flags = RFID_COMMAND_NO_REPLY,
			.command = odd_number(),
		};
		size_t len = sizeof(command) + odd_number() % 1100;
		const struct rfid_proto *proto;
		ssize_t done;

		proto = rfid_proto_by_id(i / 50 %
					 (RFID_PROTOCOL_EM4100_NOCHECK + 1));
		if (i % 50 == 0)
			set(self->rig, "protocol",
			    proto ? proto->name : "auto");
		dice_fill(&dice, page, len);
		if (write(self->rig->far_end, page, len % 128) < 0)
			ASSERT_EQ(EAGAIN, errno);
		spoil(&command, sizeof(command));
		memcpy(page, &command, sizeof(command));
		done = write(self->node->fd, (void *)(uintptr_t)odd_pointer(),
			     len);
		ASSERT_TRUE(done == -1 || done == (ssize_t)len);
		written += done > 0;

		len = odd_number() % PAGE;
		done = read(self->node->fd, (void *)(uintptr_t)odd_pointer(),
			    len);
		ASSERT_TRUE(done == -1 ||
			    (done <= (ssize_t)len && done % 8 == 0));
		drain(self->rig->far_end);
	}
	EXPECT_LT(0, written);
}

TEST_F_TIMEOUT(random, netlink, LONG_TIMEOUT)
{
	struct genl *genl = genl_open();
	unsigned int answers = 0;

	set(self->rig, "depart_ms", "600000");
	report_many(self->rig, 1, 3);
	for (unsigned int i = 0; i < rounds(1500, 100000); i++) {
		struct {
			struct nlattr header;
			u32 value;
		} attributes[4] = { { { 8, RFID_A_DEVICE },
				      self->rig->index } };
		u32 len = dice_below(&dice, 2) ?
				  8 :
				  dice_below(&dice, sizeof(attributes));

		spoil(attributes, len);
		genl_send(genl,
			  dice_below(&dice, 2) ? dice_below(&dice, 3) :
						 odd_number(),
			  dice_below(&dice, 2) ? NLM_F_DUMP : 0, attributes,
			  len);
		answers += genl_drain(genl);
	}
	EXPECT_LT(0, answers);
}

TEST_F_TIMEOUT(random, sysfs, LONG_TIMEOUT)
{
	static const char *const names[] = {
		"protocol",
		"name",
		"gap_ms",
		"frame_timeout_ms",
		"echo",
		"scan",
		"poll_ms",
		"silence_ms",
		"antennas",
		"addresses",
		"air",
		"depart_ms",
		"min_reads",
		"rssi_floor",
		"max_tags",
		"antennas_outside",
		"antennas_inside",
		"gate_mode",
		"gate_relay",
		"gate_pulse_ms",
	};
	static const char letters[] = "0011223456789xXaf-+, \t\n";
	unsigned int accepted = 0;

	for (unsigned int i = 0; i < rounds(600, 20000); i++) {
		u32 len = dice_below(&dice, i % 8 ? 6 : PAGE - 1);

		for (u32 at = 0; at < len; at++)
			page[at] =
				letters[dice_below(&dice, sizeof(letters) - 1)];
		page[len] = '\0';
		accepted += !try_set(self->rig, names[i % ARRAY_SIZE(names)],
				     (char *)page);
		report(self->rig, i);
		drain(self->rig->far_end);
	}
	EXPECT_LT(0, accepted);
}

TEST_HARNESS_MAIN
