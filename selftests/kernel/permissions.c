// SPDX-License-Identifier: GPL-2.0-only
/* Who may attach, listen and send, and what never leaves the kernel. */
#include <ftw.h>
#include <linux/capability.h>
#include <sched.h>

#include "support/test.h"

#define SECRET "5EC2E7C0FFEE"

static void keep_capabilities(u32 mask)
{
	struct __user_cap_header_struct header = {
		.version = _LINUX_CAPABILITY_VERSION_3
	};
	struct __user_cap_data_struct data[2] = { { mask, mask, 0 } };

	MUST(syscall(SYS_capset, &header, data));
}

static void enter_namespaces(void)
{
	become_nobody();
	MUST(unshare(CLONE_NEWUSER | CLONE_NEWNET));
}

TEST(attaching_needs_cap_net_admin)
{
	struct rig *rig = rig_wire(LINE_PTY);

	keep_capabilities(CAP_TO_MASK(CAP_NET_ADMIN));
	EXPECT_EQ(0, set_ldisc(rig->tty, RFID_LDISC_DEFAULT));
	rig_detach(rig);
	keep_capabilities(0);
	EXPECT_EQ(EPERM, set_ldisc(rig->tty, RFID_LDISC_DEFAULT));
	EXPECT_FALSE(exists("/dev/rfid0"));
}

TEST(a_user_namespace_does_not_allow_attaching)
{
	struct rig *rig = rig_wire(LINE_PTY);

	enter_namespaces();
	EXPECT_EQ(EPERM, set_ldisc(rig->tty, RFID_LDISC_DEFAULT));
}

TEST(a_read_only_file_changes_nothing)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open_with(rig, O_RDONLY, READS);
	struct rfid_pulse pulse = { .relay = 1, .pulse_ms = 1000 };
	struct ruled_list list;
	struct call call;

	call_prepare(&call, node->fd, M200_INFO, "");
	EXPECT_EQ(EBADF, call_run(&call));
	EXPECT_EQ(EBADF, ERRNO(ioctl(node->fd, RFID_IOC_PULSE, &pulse)));
	EXPECT_EQ(EBADF,
		  ERRNO(ioctl(node->fd, RFID_IOC_AWAIT_RELEASE, &pulse)));
	EXPECT_EQ(EBADF, send_command(node->fd, 0, M200_INFO, ""));
	EXPECT_EQ(EBADF, node_ioctl(node, RFID_IOC_SCAN, 1));
	EXPECT_EQ(EBADF, node_ioctl(node, RFID_IOC_CLAIM, 1));
	EXPECT_EQ(EBADF, set_gate(node->fd, RFID_GATE_ALARM, 1, 1000));
	EXPECT_EQ(EBADF, load_ids(node->fd, "01", 0));
	EXPECT_EQ(EBADF, node_ioctl(node, RFID_IOC_SELECT, SENT));
	rules_begin(&list);
	EXPECT_EQ(EBADF, rules_load(node->fd, &list));
	EXPECT_EQ(EBADF, rules_get(node->fd, &list));
	EXPECT_EQ(EBADF, work_door(node->fd, ONLY_DOOR, RFID_DOOR_HOLD, 0));
	EXPECT_EQ(EBADF,
		  wire_door(node->fd, ONLY_DOOR,
			    (struct rfid_door_wiring){ .exit_input = 1 }));
	EXPECT_EQ(RFID_DOOR_AUTO, door_status(node->fd, 0).mode);
	EXPECT_STREQ("off", get(rig, "gate_mode"));
	EXPECT_TRUE(line_is_idle(rig));
}

TEST(a_file_that_cannot_read_gets_no_events_and_no_tags)
{
	struct node *node = node_open_with(rig_start("m200"), O_WRONLY, 0);
	struct rfid_backlog backlog = { .size = RFID_RECORD_MAX };
	struct rfid_present present = { .count = 1 };

	EXPECT_EQ(EBADF,
		  ERRNO(ioctl(node->fd, RFID_IOC_READ_BACKLOG, &backlog)));
	EXPECT_EQ(EBADF,
		  ERRNO(ioctl(node->fd, RFID_IOC_GET_PRESENT, &present)));
}

static struct rig *start_with_secret_tag(void)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, 0);

	set(rig, "depart_ms", "600000");
	if (load_ids(node->fd, SECRET, 0) ||
	    set_gate(node->fd, RFID_GATE_ALLOW, 0, 10))
		fail("cannot set up the gate");
	report_m200(rig, SECRET, 1, -50);
	settle(rig);
	node_close(node);
	return rig;
}

TEST(others_get_no_id_from_the_node_or_netlink)
{
	struct rig *rig = start_with_secret_tag();
	struct genl *genl;

	become_nobody();
	EXPECT_EQ(EACCES, ERRNO(open(node_path(rig), O_RDONLY)));
	genl = genl_open();
	EXPECT_EQ(EPERM, genl_join(genl, genl->reads_group));
	EXPECT_EQ(EPERM, genl_join(genl, genl->events_group));
	genl_ask(genl, RFID_CMD_GET_PRESENT, NLM_F_DUMP, rig->index);
	EXPECT_EQ(0, genl_drain(genl));
	EXPECT_EQ(EPERM, genl->error);

	/* Devices and their counters are public. */
	genl_ask(genl, RFID_CMD_GET_DEVICE, NLM_F_DUMP, NO_DEVICE);
	EXPECT_EQ(1, genl_drain(genl));
}

TEST(a_namespace_s_root_gets_no_id_from_netlink)
{
	struct rig *rig = start_with_secret_tag();
	struct node *node = node_open(rig, READS);
	struct genl *outer = genl_open(), *inner;

	enter_namespaces();
	EXPECT_EQ(EPERM, genl_join(outer, outer->reads_group));
	genl_ask(outer, RFID_CMD_GET_PRESENT, NLM_F_DUMP, rig->index);
	EXPECT_EQ(0, genl_drain(outer));

	/* The family is not there, but its numbers can be guessed. */
	EXPECT_EQ(NULL, genl_try_open());
	inner = genl_socket();
	inner->family = outer->family;
	genl_ask(inner, RFID_CMD_GET_PRESENT, NLM_F_DUMP, rig->index);
	EXPECT_EQ(0, genl_drain(inner));
	genl_join(inner, outer->reads_group);
	report_many(rig, 1, 2);
	next_read(node);
	next_read(node);
	EXPECT_EQ(0, poll_one(inner->fd, POLLIN, 0));
}

static unsigned int files_seen;

static int is_open_to_abuse(const char *path, const struct stat *status,
			    int type, struct FTW *walk)
{
	const char *value;

	if (type != FTW_F)
		return 0;
	files_seen++;
	value = read_text(path);
	if ((value && strcasestr(value, SECRET)) || !access(path, W_OK))
		fail("%s gives the id away or is writable", path);
	return 0;
}

TEST(sysfs_shows_others_no_id_and_takes_no_setting)
{
	struct rig *rig = start_with_secret_tag();
	char *directory = strdupa(sysfs_path(rig, "."));

	become_nobody();
	EXPECT_EQ(0, nftw(directory, is_open_to_abuse, 8, FTW_PHYS));
	EXPECT_LT(50, files_seen);
	EXPECT_EQ(0, nftw(PARAMETERS, is_open_to_abuse, 8, FTW_PHYS));
}

MODULE_FIXTURE(module);

TEST_F(module, joining_before_it_is_loaded_gives_no_id)
{
	struct genl *genl = genl_open(), *early;
	struct rig *rig;

	AWAIT(!module_unload());
	MUST(seteuid(NOBODY));
	early = genl_socket();
	genl_join(early, genl->reads_group);
	genl_join(early, genl->events_group);
	MUST(seteuid(0));
	ASSERT_EQ(0, module_load(""));
	ASSERT_EQ(genl->reads_group, genl_open()->reads_group);

	rig = start_with_secret_tag();
	EXPECT_EQ(0, poll_one(early->fd, POLLIN, 0));
	rig_free(rig);
}

TEST_F(module, public_events_lets_anyone_listen)
{
	struct genl *genl;
	struct rig *rig;

	module_reload("public_events=1");
	rig = start_with_secret_tag();
	become_nobody();
	genl = genl_open();
	genl_ask(genl, RFID_CMD_GET_PRESENT, NLM_F_DUMP, rig->index);
	EXPECT_EQ(1, genl_drain(genl));
	ASSERT_EQ(0, genl_join(genl, genl->reads_group));
	report(rig, 1);
	genl_expect(genl, RFID_CMD_READ);
}

/* At most a line for attaching and one for detaching. */
TEST(ids_keys_and_wire_errors_stay_out_of_the_log)
{
	int all = log_open(), secrets = log_open();
	struct rig *rig = start_with_secret_tag();
	struct node *node = node_open(rig, 0);
	struct dice dice = { test_seed() };
	struct call call;
	u8 noise[4096];

	for (int i = 0; i < 8; i++) {
		dice_fill(&dice, noise, sizeof(noise));
		say_piece(rig, noise, sizeof(noise));
		call_prepare(&call, node->fd, 0x0003 + i, SECRET);
		call.request.timeout_ms = 1;
		EXPECT_NE(0, call_run(&call));
	}
	EXPECT_LT(50, counter(rig, "bad_checks"));
	rig_detach(rig);
	EXPECT_GE(2, log_count(all, "rfid"));
	EXPECT_EQ(0, log_count(secrets, SECRET));
}

#define IS_ZERO(member) all_zero(&(member), sizeof(member))

static bool id_is_clean(const struct rfid_id *id)
{
	return !id->reserved &&
	       all_zero(id->bytes + id->len, RFID_ID_MAX - id->len);
}

static bool name_is_clean(const char *name)
{
	return all_zero(name + strlen(name), RFID_NAME_SIZE - strlen(name));
}

/* For what an m200 reports. */
static bool record_is_clean(const union record *record)
{
	const struct rfid_frame_record *frame = &record->frame;
	const struct rfid_gate_event *gate = &record->gate.gate;
	const struct rfid_visit *visit = &record->visit.visit;
	const struct rfid_tag *tag = &record->tag.tag;

	switch (record->header.type) {
	case RFID_RECORD_FRAME:
	case RFID_RECORD_SENT:
	case RFID_RECORD_JUNK:
		return IS_ZERO(frame->reserved) &&
		       all_zero(frame->bytes + frame->len,
				frame->header.size - sizeof(*frame) -
					frame->len);
	case RFID_RECORD_READ:
	case RFID_RECORD_ARRIVE:
		return IS_ZERO(tag->reserved) && IS_ZERO(tag->tid) &&
		       id_is_clean(&tag->id) &&
		       !(tag->pc | tag->phase | tag->frequency_khz |
			 tag->reader_time_us | tag->reader_seq |
			 tag->read_count | tag->sub_antenna | tag->eas |
			 tag->dsfid | tag->flags);
	case RFID_RECORD_DEPART:
		return IS_ZERO(visit->reserved) && !visit->padding &&
		       id_is_clean(&visit->id);
	case RFID_RECORD_GATE:
		return IS_ZERO(gate->reserved) && id_is_clean(&gate->id) &&
		       !(gate->inputs | gate->error | gate->reader_time_us);
	case RFID_RECORD_DEVICE:
		return IS_ZERO(record->device.reserved) &&
		       name_is_clean(record->device.tty) &&
		       name_is_clean(record->device.name);
	}
	return false;
}

/* The debug kernel fills new stack variables with a pattern. */
TEST(unused_bytes_are_zero)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, EVERYTHING);
	struct rfid_gate_config config;
	const union record *record;
	struct rfid_info info;
	struct call call;
	u32 types = 0;

	set(rig, "name", "a-long-name-that-is-replaced");
	set(rig, "name", "a");
	set(rig, "max_tags", "1");
	ASSERT_EQ(0, set_gate(node->fd, RFID_GATE_ALLOW, 0, 10));
	for (int len = RFID_ID_MAX; len; len--) {
		u8 id[RFID_ID_MAX];

		memset(id, 0xFF, sizeof(id));
		say_hex(rig, "55");
		report_m200(rig, to_hex(id, len), 1, -50);
	}
	call_prepare(&call, node->fd, M200_LEVELS, "");
	call_start(&call);
	hear(rig);
	reply(rig, M200_LEVELS, 0, "01");
	ASSERT_EQ(0, call_finish(&call));
	EXPECT_TRUE(record_is_clean(&call.reply));
	EXPECT_TRUE(all_zero(call.reply.room + call.reply.header.size,
			     RFID_RECORD_MAX - call.reply.header.size));
	info = node_info(node);
	EXPECT_TRUE(IS_ZERO(info.reserved) && name_is_clean(info.tty) &&
		    name_is_clean(info.name));
	MUST(ioctl(node->fd, RFID_IOC_GET_GATE, &config));
	EXPECT_TRUE(IS_ZERO(config.reserved));

	rig_detach(rig);
	while ((record = next_or_end(node))) {
		types |= RFID_SELECT(record->header.type);
		ASSERT_TRUE(record_is_clean(record))
		{
			TH_LOG("%s", to_hex(record, record->header.size));
		}
	}
	EXPECT_EQ(EVERYTHING & ~INPUTS, types);
}

TEST_HARNESS_MAIN
