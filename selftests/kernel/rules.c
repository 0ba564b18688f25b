// SPDX-License-Identifier: GPL-2.0-only
/* Lists with rules: what the driver grants, why it denies, and what it refuses. */
#include <time.h>

#include "support/test.h"

#define GRANTED (-1)
#define NOON 1800000000U
#define HOUR 3600U
#define ID "AB01"

FIXTURE(rules)
{
	struct rig *rig;
	struct node *node;
	struct ruled_list list;
	s32 clock_offset;
};

typedef FIXTURE_DATA(rules) state;

static void set_clock(u32 second)
{
	struct timespec time = { .tv_sec = second };

	MUST(clock_settime(CLOCK_REALTIME, &time));
}

FIXTURE_SETUP(rules)
{
	self->clock_offset = time(NULL) - now_ms() / 1000;
	self->rig = rig_start("m200");
	self->node = node_open(self->rig, GATES);
	ASSERT_EQ(0, set_gate(self->node->fd, RFID_GATE_ALLOW, 0, 10));
	set(self->rig, "depart_ms", "1");
	rules_begin(&self->list);
	set_clock(NOON);
}

FIXTURE_TEARDOWN(rules)
{
	set_clock(now_ms() / 1000 + self->clock_offset);
}

static void load(state *self)
{
	errno = rules_load(self->node->fd, &self->list);
	if (errno)
		fail("cannot load the rules: %m");
}

static int present_at(state *self, u16 address, const char *id)
{
	const struct rfid_gate_event *event;

	AWAIT(!get_number(self->rig, "present"));
	reply_from(self->rig, address, M200_INVENTORY, 0,
		   text("FD080100%02zX%s", strlen(id) / 2, id));
	event = next_gate(self->node);
	if (event->flags != (event->decision == RFID_DECISION_ALLOW))
		fail("decision %u with flags %u", event->decision,
		     event->flags);
	return event->decision == RFID_DECISION_ALLOW ? GRANTED : event->denial;
}

static int present(state *self, const char *id)
{
	return present_at(self, 1, id);
}

/* The clock runs on, so the verdict counts only if it has stayed in @second. */
static int present_when(state *self, u32 second, const char *id)
{
	int verdict;

	AWAIT((set_clock(second), verdict = present(self, id),
	       time(NULL) == (time_t)second));
	return verdict;
}

TEST_F(rules, each_denial_says_why)
{
	u16 night = rules_add_set(&self->list,
				  NUMBERS(NOON + 10 * HOUR, NOON + 18 * HOUR));
	u16 doors = rules_add_set(&self->list, NUMBERS(2, 3));

	rules_add_id(&self->list, "AB00", GRANTS({}));
	rules_add_id(&self->list, "AB01", NULL, 0);
	rules_add_id(&self->list, "AB02", GRANTS({ .from = NOON + HOUR }));
	rules_add_id(&self->list, "AB03", GRANTS({ .until = NOON - HOUR }));
	rules_add_id(&self->list, "AB04", GRANTS({ .hours = night }));
	rules_add_id(&self->list, "AB05", GRANTS({ .doors = doors }));
	load(self);
	EXPECT_EQ(6, get_number(self->rig, "list_ids"));
	EXPECT_EQ(GRANTED, present(self, "AB00"));
	EXPECT_EQ(RFID_DENIAL_INACTIVE, present(self, "AB01"));
	EXPECT_EQ(RFID_DENIAL_NOT_YET, present(self, "AB02"));
	EXPECT_EQ(RFID_DENIAL_EXPIRED, present(self, "AB03"));
	EXPECT_EQ(RFID_DENIAL_HOURS, present(self, "AB04"));
	EXPECT_EQ(RFID_DENIAL_DOOR, present(self, "AB05"));
	EXPECT_EQ(GRANTED, present_at(self, 3, "AB05"));
	EXPECT_EQ(RFID_DENIAL_DOOR, present_at(self, 4, "AB05"));
	EXPECT_EQ(RFID_DENIAL_UNLISTED, present(self, "AB06"));
}

TEST_F(rules, limits_are_exact_and_follow_a_clock_that_steps)
{
	u16 hours = rules_add_set(&self->list,
				  NUMBERS(NOON, NOON + HOUR, NOON + 2 * HOUR,
					  NOON + 9 * HOUR));

	rules_add_id(&self->list, ID,
		     GRANTS({ NOON + 60, NOON + 3 * HOUR, hours, 0 }));
	load(self);
	EXPECT_EQ(RFID_DENIAL_EXPIRED, present_when(self, NOON + 3 * HOUR, ID));
	EXPECT_EQ(GRANTED, present_when(self, NOON + 3 * HOUR - 1, ID));
	EXPECT_EQ(GRANTED, present_when(self, NOON + 2 * HOUR, ID));
	EXPECT_EQ(RFID_DENIAL_HOURS,
		  present_when(self, NOON + 2 * HOUR - 1, ID));
	EXPECT_EQ(RFID_DENIAL_HOURS, present_when(self, NOON + HOUR, ID));
	EXPECT_EQ(GRANTED, present_when(self, NOON + HOUR - 1, ID));
	EXPECT_EQ(GRANTED, present_when(self, NOON + 60, ID));
	EXPECT_EQ(RFID_DENIAL_NOT_YET, present_when(self, NOON + 59, ID));
}

TEST_F(rules, a_wrong_clock_stops_only_ids_with_times)
{
	/* The clock cannot be set to before the boot. */
	const u32 wrong[] = { 100 * HOUR, NOON - 1, NOON + HOUR };

	self->list.rules.clock_from = NOON;
	self->list.rules.clock_until = NOON + HOUR;
	rules_add_id(&self->list, ID, GRANTS({ .until = NOON + 9 * HOUR }));
	rules_add_id(&self->list, "AB02", GRANTS({}));
	load(self);
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		EXPECT_EQ(RFID_DENIAL_CLOCK, present_when(self, wrong[i], ID));
		EXPECT_EQ(GRANTED, present_when(self, wrong[i], "AB02"));
	}
	EXPECT_EQ(GRANTED, present_when(self, NOON, ID));
}

TEST_F(rules, grants_add_up_and_the_closest_entry_decides)
{
	u16 second_door = rules_add_set(&self->list, NUMBERS(2));

	rules_add_id(&self->list, ID,
		     GRANTS({ .until = NOON - HOUR },
			    { .doors = second_door }));
	rules_add_id(&self->list, "CD0102", NULL, 0);
	rules_add_prefix(&self->list, "CD", GRANTS({}));
	rules_add_prefix(&self->list, "CD02", GRANTS({ .until = NOON - HOUR }));
	load(self);
	EXPECT_EQ(RFID_DENIAL_DOOR, present(self, ID));
	EXPECT_EQ(GRANTED, present_at(self, 2, ID));
	EXPECT_EQ(GRANTED, present(self, "CD0101"));
	EXPECT_EQ(RFID_DENIAL_INACTIVE, present(self, "CD0102"));
	EXPECT_EQ(RFID_DENIAL_EXPIRED, present(self, "CD0201"));
}

TEST_F(rules, a_reader_without_an_address_is_no_listed_door)
{
	struct rig *rig = rig_start("em4100");
	struct node *node = gate_start(rig, 0, 10);
	u16 doors = rules_add_set(&self->list, NUMBERS(0, 1));

	rules_add_id(&self->list, tag_hex(rig, 1), GRANTS({ .doors = doors }));
	ASSERT_EQ(0, rules_load(node->fd, &self->list));
	report(rig, 1);
	EXPECT_EQ(RFID_DENIAL_DOOR, next_gate(node)->denial);
}

TEST_F(rules, the_list_comes_back_as_it_went_in)
{
	struct rfid_rules *given = &self->list.rules;
	struct ruled_list back;
	struct rfid_doors doors;
	u64 before_ns = now_ns();

	ASSERT_EQ(0, rules_get(self->node->fd, &back));
	EXPECT_EQ(0, back.rules.list.ids_size + back.rules.flags);

	rules_add_set(&self->list, NUMBERS(5, 6));
	rules_add_id(&self->list, ID, GRANTS({ 1, 2, 1, 1 }));
	rules_add_prefix(&self->list, "CD", GRANTS({ .from = 3 }));
	given->clock_from = 7;
	load(self);
	ASSERT_EQ(0, rules_get(self->node->fd, &back));
	EXPECT_STREQ(to_hex(self->list.ids, given->list.ids_size),
		     to_hex(back.ids, back.rules.list.ids_size));
	EXPECT_EQ(0, memcmp(self->list.prefixes, back.prefixes,
			    sizeof(back.prefixes)));
	EXPECT_EQ(0, memcmp(self->list.sets, back.sets, sizeof(back.sets)));
	EXPECT_EQ(7, back.rules.clock_from);
	MUST(ioctl(self->node->fd, RFID_IOC_GET_DOORS, &doors));
	EXPECT_EQ(RFID_RULES_GRANTS, doors.list_flags);
	EXPECT_LE(before_ns, doors.list_loaded_ns);

	back.rules.set_words--;
	EXPECT_EQ(ENOSPC, ERRNO(ioctl(self->node->fd, RFID_IOC_GET_RULES,
				      &back.rules)));
	EXPECT_EQ(3, back.rules.set_words);

	ASSERT_EQ(0, load_ids(self->node->fd, "01 0203", 0));
	ASSERT_EQ(0, rules_get(self->node->fd, &back));
	EXPECT_STREQ("0101020203", to_hex(back.ids, back.rules.list.ids_size));
	EXPECT_EQ(0, back.rules.flags);
}

#define EXPECT_REFUSED(error, change)                                     \
	do {                                                              \
		struct ruled_list *list = &self->list, good = self->list; \
		change;                                                   \
		EXPECT_EQ(error, rules_load(self->node->fd, list));       \
		self->list = good;                                        \
	} while (0)

TEST_F(rules, a_bad_list_leaves_the_old_one)
{
	static const struct rfid_grant many[RFID_ID_GRANTS_MAX + 1];

	rules_add_set(&self->list, NUMBERS(5, 6));
	rules_add_id(&self->list, ID, GRANTS({}));
	load(self);
	EXPECT_REFUSED(EINVAL, rules_add_id(list, ID, GRANTS({})));
	EXPECT_REFUSED(EINVAL,
		       rules_add_id(list, "02", GRANTS({ .hours = 2 })));
	EXPECT_REFUSED(EINVAL,
		       rules_add_id(list, "02", GRANTS({ .doors = 2 })));
	EXPECT_REFUSED(E2BIG, rules_add_id(list, "02", many, ARRAY_SIZE(many)));
	EXPECT_REFUSED(EINVAL, (rules_add_prefix(list, "02", NULL, 0),
				rules_add_prefix(list, "02", NULL, 0)));
	EXPECT_REFUSED(EINVAL, (rules_add_prefix(list, "02", NULL, 0),
				list->rules.list.ids_size--));
	EXPECT_REFUSED(EINVAL, rules_add_set(list, NUMBERS(7, 7)));
	EXPECT_REFUSED(EINVAL, list->sets[0] = UINT32_MAX);
	EXPECT_REFUSED(EINVAL, list->rules.set_words--);
	EXPECT_REFUSED(EINVAL, list->rules.list.ids_size--);
	EXPECT_REFUSED(EINVAL, list->rules.list.ids_size++);
	EXPECT_REFUSED(EINVAL, list->rules.flags = 0);
	EXPECT_REFUSED(EINVAL, list->rules.flags = 3);
	EXPECT_REFUSED(EINVAL, list->rules.reserved[5] = 1);
	EXPECT_REFUSED(E2BIG,
		       list->rules.set_words = RFID_LIST_SET_WORDS_MAX + 1);
	EXPECT_REFUSED(EFAULT, list->rules.sets = 8);
	EXPECT_EQ(GRANTED, present(self, ID));
}

TEST_F(rules, sets_are_taken_up_to_their_limit)
{
	static u32 empty_sets[RFID_LIST_SETS_MAX + 1];

	rules_add_id(&self->list, ID, GRANTS({ .hours = RFID_LIST_SETS_MAX }));
	self->list.rules.sets = (uintptr_t)empty_sets;
	self->list.rules.set_words = RFID_LIST_SETS_MAX;
	load(self);
	EXPECT_REFUSED(E2BIG, list->rules.set_words++);
	EXPECT_EQ(RFID_DENIAL_HOURS, present(self, ID));
}

TEST_HARNESS_MAIN
