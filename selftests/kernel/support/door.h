/* SPDX-License-Identifier: GPL-2.0-only */
/* The ioctls of rules, doors and the backlog. Each gives 0 or an errno. */
#ifndef SELFTESTS_DOOR_H
#define SELFTESTS_DOOR_H

#include "rig.h"

#define ONLY_DOOR (-1)

/* A list with rules, as it is built. Ids come before prefixes. */
struct ruled_list {
	struct rfid_rules rules;
	u8 ids[2048];
	struct rfid_prefix prefixes[4];
	u32 sets[64];
	u16 set_count;
};

#define GRANTS(...)                                                  \
	(const struct rfid_grant[]){ __VA_ARGS__ },                  \
		sizeof((const struct rfid_grant[]){ __VA_ARGS__ }) / \
			sizeof(struct rfid_grant)
#define NUMBERS(...)                  \
	(const u32[]){ __VA_ARGS__ }, \
		sizeof((const u32[]){ __VA_ARGS__ }) / sizeof(u32)

void rules_begin(struct ruled_list *list); /* with any clock taken as right */
u16 rules_add_set(struct ruled_list *list, const u32 *numbers, size_t count);
void rules_add_id(struct ruled_list *list, const char *hex,
		  const struct rfid_grant *grants, size_t count);
void rules_add_prefix(struct ruled_list *list, const char *hex,
		      const struct rfid_grant *grants, size_t count);
int rules_load(int fd, const struct ruled_list *list);
int rules_get(int fd, struct ruled_list *list);

int work_door(int fd, int address, enum rfid_door_action action, u32 pulse_ms);
int wire_door(int fd, int address, struct rfid_door_wiring wiring);
struct rfid_door_status door_status(int fd, unsigned int place);

/* The next event at or after @position, which it moves on; NULL if none. */
const struct rfid_kept *next_kept(int fd, u64 *position);

static inline const union record *kept_record(const struct rfid_kept *kept)
{
	return (const void *)(kept + 1);
}

#endif
