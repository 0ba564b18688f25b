// SPDX-License-Identifier: GPL-2.0-only
/* The gate's list, and the decisions that follow from it. */
#include <endian.h>
#include <sys/stat.h>

#include "support/test.h"

#define CGROUP "/sys/fs/cgroup/rfid-selftest"

FIXTURE(list)
{
	struct rig *rig;
	struct node *node;
};

FIXTURE_SETUP(list)
{
	self->rig = rig_start("m200");
	self->node = node_open(self->rig, GATES);
	ASSERT_EQ(0, set_gate(self->node->fd, RFID_GATE_ALLOW, 0, 10));

	/* Each new tag pushes the last one out, so it can arrive again. */
	set(self->rig, "max_tags", "1");
}

FIXTURE_TEARDOWN(list)
{
	rig_free(self->rig);
}

static const struct rfid_gate_event *decide(FIXTURE_DATA(list) * self,
					    const char *id)
{
	const struct rfid_gate_event *gate;

	report_m200(self->rig, "FEFE", 1, -50);
	next_gate(self->node);
	report_m200(self->rig, id, 3, -50);
	gate = next_gate(self->node);
	if (strcmp(id, id_hex(&gate->id)))
		fail("the decision is about %s, not %s", id_hex(&gate->id), id);
	return gate;
}

static bool allowed(FIXTURE_DATA(list) * self, const char *id)
{
	return decide(self, id)->decision == RFID_DECISION_ALLOW;
}

static int load(const struct node *node, const struct rfid_list *list)
{
	return ERRNO(ioctl(node->fd, RFID_IOC_LOAD_LIST, list));
}

/* Twelve-byte ids that end in the numbers from @first on. */
static struct rfid_list numbered_list(u32 first, u32 count)
{
	u8 *ids = calloc(count, 13);

	if (!ids)
		fail("out of memory");
	for (u32 i = 0; i < count; i++) {
		u32 number = htobe32(first + i);

		ids[13 * i] = 12;
		memcpy(ids + 13 * i + 9, &number, sizeof(number));
	}
	return (struct rfid_list){
		.ids = (uintptr_t)ids,
		.ids_size = 13 * count,
		.id_count = count,
	};
}

TEST_F(list, modes)
{
	const struct rfid_gate_event *gate;

	EXPECT_FALSE(allowed(self, "0102"));
	ASSERT_EQ(0, load_ids(self->node->fd, "0102 FEFE", 0));
	gate = decide(self, "0102");
	EXPECT_EQ(RFID_GATE_SOURCE_DRIVER, gate->source);
	EXPECT_EQ(RFID_GATE_FIRED, gate->flags);
	EXPECT_EQ(3, gate->antenna);
	EXPECT_LE(self->node->buffer->header.time_ns, gate->decided_ns);
	EXPECT_EQ(0, decide(self, "0103")->flags);

	set(self->rig, "gate_mode", "alarm");
	gate = decide(self, "0102");
	EXPECT_EQ(RFID_DECISION_ALLOW, gate->decision);
	EXPECT_EQ(0, gate->flags | gate->alarm);
	gate = decide(self, "0103");
	EXPECT_EQ(RFID_DECISION_DENY, gate->decision);
	EXPECT_EQ(RFID_GATE_FIRED, gate->flags);
	EXPECT_EQ(1, gate->alarm);
	EXPECT_EQ(6, counter(self->rig, "allowed"));
	EXPECT_EQ(4, counter(self->rig, "denied"));
	EXPECT_EQ(4, counter(self->rig, "pulses"));

	set(self->rig, "gate_mode", "off");
	report_many(self->rig, 1, 2);
	settle(self->rig);
	EXPECT_FALSE(has_record(self->node));
	EXPECT_TRUE(line_is_idle(self->rig));
}

TEST_F(list, the_whole_id_and_its_length_are_compared)
{
	static const char *const neighbours[] = {
		"130057A8B3", "120057A8B2",   "120057A8",
		"0057A8B3",   "120057A8B300", "00120057A8B3",
	};
	char longest[2 * RFID_ID_MAX + 1];

	strcpy(longest, text("%0124d", 7));
	ASSERT_EQ(0, load_ids(self->node->fd,
			      text("120057A8B3 00 %s 00", longest), 0));
	EXPECT_EQ(3, get_number(self->rig, "list_ids"));
	EXPECT_TRUE(allowed(self, "120057A8B3"));
	for (size_t i = 0; i < ARRAY_SIZE(neighbours); i++)
		EXPECT_FALSE(allowed(self, neighbours[i]));
	EXPECT_TRUE(allowed(self, "00"));
	EXPECT_FALSE(allowed(self, "0000"));
	EXPECT_TRUE(allowed(self, longest));
	longest[2 * RFID_ID_MAX - 1] = '8';
	EXPECT_FALSE(allowed(self, longest));
}

TEST_F(list, printed_numbers_match_the_tail)
{
	ASSERT_EQ(0, load_ids(self->node->fd, "57A8B3 0000B3", 3));
	EXPECT_TRUE(allowed(self, "120057A8B3"));
	EXPECT_TRUE(allowed(self, "57A8B3"));
	EXPECT_FALSE(allowed(self, "57A8B300"));
	EXPECT_FALSE(allowed(self, "B3"));
	EXPECT_EQ(EINVAL, load_ids(self->node->fd, "57A8B3 01", 3));
}

TEST_F(list, prefixes_count_bits)
{
	struct rfid_prefix rules[] = { { 12, { 0x30, 0x30 } },
				       { 24, { 0xE2 } } };
	struct rfid_list list = { .prefixes = (uintptr_t)rules,
				  .prefix_count = 2 };

	ASSERT_EQ(0, load(self->node, &list));
	EXPECT_EQ(2, get_number(self->rig, "list_prefixes"));
	EXPECT_TRUE(allowed(self, "303F0102"));
	EXPECT_FALSE(allowed(self, "302F0102"));
	EXPECT_TRUE(allowed(self, "E20000"));
	EXPECT_FALSE(allowed(self, "E200"));
}

TEST_F(list, a_failed_load_leaves_the_old_list)
{
	static const struct rfid_prefix empty = { 0 }, wide = { .bits = 497 };
	static const struct rfid_prefix dirty = { 4, { 0x18 } };
	static const u8 good[] = { 1, 7, 1, 8 }, none[] = { 0 },
			big[64] = { 63 };
	const u64 ids = (uintptr_t)good;
	const struct {
		int error;
		struct rfid_list list;
	} cases[] = {
		{ EINVAL, { .ids = ids, .ids_size = 3, .id_count = 2 } },
		{ EINVAL, { .ids = ids, .ids_size = 4, .id_count = 1 } },
		{ EINVAL, { .ids = ids, .ids_size = 4, .id_count = 3 } },
		{ EINVAL, { .ids = ids, .ids_size = 4 } },
		{ EINVAL, { .ids = ids, .ids_size = ~0U, .id_count = 2 } },
		{ EINVAL,
		  { .ids = (uintptr_t)none, .ids_size = 1, .id_count = 1 } },
		{ EINVAL,
		  { .ids = (uintptr_t)big, .ids_size = 64, .id_count = 1 } },
		{ EINVAL,
		  { .prefixes = (uintptr_t)&empty, .prefix_count = 1 } },
		{ EINVAL, { .prefixes = (uintptr_t)&wide, .prefix_count = 1 } },
		{ EINVAL,
		  { .prefixes = (uintptr_t)&dirty, .prefix_count = 1 } },
		{ EINVAL, { .tail_bytes = RFID_ID_MAX + 1 } },
		{ EINVAL, { .reserved[3] = 1 } },
		{ E2BIG,
		  { .ids = ids, .ids_size = 4000000, .id_count = 1000001 } },
		{ E2BIG, { .prefix_count = RFID_LIST_PREFIXES_MAX + 1 } },
		{ EFAULT, { .ids_size = 2, .id_count = 1 } },
		{ EFAULT, { .prefix_count = 1 } },
	};

	ASSERT_EQ(0, load_ids(self->node->fd, "0102", 0));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(cases[i].error, load(self->node, &cases[i].list))
		{
			TH_LOG("case %zu", i);
		}
	}
	EXPECT_TRUE(allowed(self, "0102"));
	EXPECT_FALSE(allowed(self, "07"));

	ASSERT_EQ(0, load_ids(self->node->fd, "", 0));
	EXPECT_FALSE(allowed(self, "0102"));
}

TEST_F(list, a_million_ids)
{
	struct rfid_list list = numbered_list(1, RFID_LIST_IDS_MAX);
	long before = kernel_memory_kib();

	ASSERT_EQ(0, load(self->node, &list));
	EXPECT_EQ(RFID_LIST_IDS_MAX, get_number(self->rig, "list_ids"));
	EXPECT_GE(48 * RFID_LIST_IDS_MAX / 1024, kernel_memory_kib() - before);
	for (u32 number = 1; number <= RFID_LIST_IDS_MAX; number += 111111)
		EXPECT_TRUE(allowed(self, text("%024X", number)));
	EXPECT_FALSE(allowed(self, text("%024X", 0)));
	EXPECT_FALSE(allowed(self, text("%024X", RFID_LIST_IDS_MAX + 1)));

	ASSERT_EQ(0, load_ids(self->node->fd, "", 0));
	AWAIT(kernel_memory_kib() < before + 4096);
}

static void overspend(const struct node *node, const struct rfid_list *list)
{
	if (write_text(CGROUP "/cgroup.procs", "0"))
		fail("cannot join " CGROUP);
	if (load(node, list) != ENOMEM)
		fail("a list past the limit was not refused");
	if (node_ioctl(node, RFID_IOC_SET_QUEUE_SIZE, RFID_QUEUE_MAX) != ENOMEM)
		fail("a queue past the limit was not refused");
	_exit(0);
}

TEST_F(list, memory_is_charged_to_the_caller)
{
	struct rfid_list list = numbered_list(1, RFID_LIST_IDS_MAX);
	pid_t child;

	ASSERT_EQ(0, write_text("/sys/fs/cgroup/cgroup.subtree_control",
				"+memory"));
	ASSERT_EQ(0, mkdir(CGROUP, 0755));
	ASSERT_EQ(0, write_text(CGROUP "/memory.max", "4M"));
	ASSERT_EQ(0, load_ids(self->node->fd, "0102", 0));
	child = start_child();
	if (!child)
		overspend(self->node, &list);
	EXPECT_EQ(0, finish_child(child));
	AWAIT(!rmdir(CGROUP));
	EXPECT_TRUE(allowed(self, "0102"));
}

static void swap_lists(const struct node *node)
{
	struct rfid_list lists[] = { numbered_list(1, 200),
				     numbered_list(199, 50) };

	for (int i = 0; i < 1000; i++)
		if (load(node, &lists[i % 2]))
			fail("cannot load a list: %m");
	_exit(0);
}

TEST_F(list, swapping_never_refuses_a_tag_on_both_lists)
{
	struct rfid_list first = numbered_list(199, 2);
	unsigned int decisions = 0;
	pid_t child;
	int status;

	ASSERT_EQ(0, load(self->node, &first));
	child = start_child();
	if (!child)
		swap_lists(self->node);
	do {
		for (int i = 0; i < 20; i++)
			report_m200(self->rig, text("%024X", 199 + i % 2), 1,
				    -50);
		for (int i = 0; i < 20; i++, decisions++)
			ASSERT_EQ(RFID_DECISION_ALLOW,
				  next_gate(self->node)->decision);
	} while (!MUST(waitpid(child, &status, WNOHANG)));
	EXPECT_EQ(0, status);
	note("%u decisions during 1000 swaps", decisions);
}

TEST_F(list, settings_and_list_outlive_their_file)
{
	struct rfid_gate_config config;

	ASSERT_EQ(0, load_ids(self->node->fd, "01 02", 0));
	ASSERT_EQ(0, set_gate(self->node->fd, RFID_GATE_ALARM, 2, 3000));
	EXPECT_EQ(EINVAL, set_gate(self->node->fd, 3, 1, 1000));
	EXPECT_EQ(EINVAL, set_gate(self->node->fd, RFID_GATE_ALLOW, 1,
				   RFID_PULSE_MIN_MS - 1));
	EXPECT_EQ(EINVAL, set_gate(self->node->fd, RFID_GATE_ALLOW, 1,
				   RFID_PULSE_MAX_MS + 1));
	EXPECT_EQ(EOPNOTSUPP,
		  set_gate(self->node->fd, RFID_GATE_ALLOW, 3, 1000));
	node_close(self->node);

	self->node = node_open_with(self->rig, O_RDONLY, 0);
	ASSERT_EQ(0, ioctl(self->node->fd, RFID_IOC_GET_GATE, &config));
	EXPECT_EQ(RFID_GATE_ALARM, config.mode);
	EXPECT_EQ(2, config.relay);
	EXPECT_EQ(3000, config.pulse_ms);
	EXPECT_EQ(2, config.list_ids);
	EXPECT_STREQ("alarm", get(self->rig, "gate_mode"));
}

TEST_F(list, the_reader_s_own_gate_reports)
{
	const struct rfid_gate_event *gate;

	reply(self->rig, M200_GATE, 1, text("10 00 %062d 00000064", 0));
	gate = next_gate(self->node);
	EXPECT_EQ(RFID_GATE_SOURCE_READER, gate->source);
	EXPECT_EQ(RFID_DIRECTION_IN, gate->direction);
	EXPECT_EQ(100000, gate->reader_time_us);
	EXPECT_FALSE(gate->fields & RFID_HAS_ID);

	reply(self->rig, M200_GATE, 1, text("50 02 ABCD%058d 00000064", 0));
	gate = next_gate(self->node);
	EXPECT_EQ(1, gate->alarm);
	EXPECT_STREQ("ABCD", id_hex(&gate->id));
	EXPECT_EQ(0, counter(self->rig, "pulses"));
}

/* The decision on a cr802's label, sent in either order. */
static bool label_allowed(struct rig *rig, struct node *node, const char *entry)
{
	reply(rig, 0x1000, 0, "00 E0FEFEFEFEFEFEFE");
	next_gate(node);
	reply(rig, 0x1000, 0, entry);
	return next_gate(node)->decision == RFID_DECISION_ALLOW;
}

TEST(a_label_may_be_listed_with_e0_last)
{
	struct rig *rig = rig_start("cr802");
	struct node *node = node_open(rig, GATES);

	ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALLOW, 0, 10));
	set(rig, "max_tags", "1");
	ASSERT_EQ(0,
		  load_ids(node->fd, "78563412500104E0 E007000000000001", 0));
	EXPECT_TRUE(label_allowed(rig, node, "00 78563412500104E0"));
	EXPECT_TRUE(label_allowed(rig, node, "00 E004015012345678"));
	EXPECT_TRUE(label_allowed(rig, node, "00 01000000000007E0"));
	EXPECT_FALSE(label_allowed(rig, node, "00 79563412500104E0"));

	/* All labels of that make end so, in the other order. */
	ASSERT_EQ(0, load_ids(node->fd, "500104E0", 4));
	EXPECT_FALSE(label_allowed(rig, node, "00 78563412500104E0"));
}

TEST_F(list, an_epc_that_looks_like_a_label_is_not_turned)
{
	ASSERT_EQ(0, load_ids(self->node->fd, "78563412500104E0", 0));
	EXPECT_TRUE(allowed(self, "78563412500104E0"));
	EXPECT_FALSE(allowed(self, "E004015012345678"));
}

TEST_HARNESS_MAIN
