// SPDX-License-Identifier: GPL-2.0-only
/* The files in sysfs, and the module's parameters. */
#include <linux/netlink.h>
#include <sys/socket.h>

#include "support/test.h"

/* Values are separated by '|'. Each good one reads back as it was written. */
static const struct {
	const char *name;
	const char *initial;
	const char *good;
	const char *bad;
} settings[] = {
	{ "protocol", "auto", "cr802-alt|auto|m200", "m20|m200x|1" },
	{ "name", "", "a|Gate_2.in-bound", "-a|.|a b|a/b|\xC3\xA4" },
	{ "gap_ms", "0", "1|10000|0", "10001|-1|x" },
	{ "frame_timeout_ms", "0", "1|60000|0", "60001|1s" },
	{ "echo", "0", "1|0", "2" },
	{ "scan", "0", "1|0", "2" },
	{ "poll_ms", "50", "0|60000", "60001|" },
	{ "silence_ms", "3000", "100|600000", "99|600001" },
	{ "antennas", "0x1", "0xf|0xffffffff", "0" },
	{ "addresses", "", "1|1 2 200|", "65536|1 x|-1" },
	{ "air", "", "iso14443a|iso15693|iso14443a iso15693|", "gen3" },
	{ "depart_ms", "1000", "1|86400000", "0|86400001" },
	{ "min_reads", "1", "1000000|1", "0|1000001" },
	{ "rssi_floor", "off", "-200|100|off", "-201|101|on" },
	{ "max_tags", "16384", "1|1048576", "0|1048577" },
	{ "antennas_outside", "0x0", "0x3|0x0", "x" },
	{ "antennas_inside", "0x0", "0xc|0x0", "-1" },
	{ "gate_mode", "off", "allow|alarm|off", "on|1" },
	{ "gate_relay", "1", "0|2", "-1|x" },
	{ "gate_pulse_ms", "1000", "10|60000", "9|60001" },
};

TEST(defaults_and_ranges)
{
	struct rig *rig = rig_wire(LINE_PTY);

	ASSERT_EQ(0, set_ldisc(rig->tty, RFID_LDISC_DEFAULT));
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		const char *name = settings[i].name, *value, *last = NULL;
		char *values = strdupa(settings[i].good);

		EXPECT_STREQ(settings[i].initial, get(rig, name))
		{
			TH_LOG("%s", name);
		}
		while ((value = strsep(&values, "|"))) {
			set(rig, name, value);
			EXPECT_STREQ(value, get(rig, name))
			{
				TH_LOG("%s", name);
			}
			last = value;
		}
		values = strdupa(settings[i].bad);
		while ((value = strsep(&values, "|"))) {
			EXPECT_EQ(EINVAL, try_set(rig, name, value))
			{
				TH_LOG("%s = %s", name, value);
			}
		}
		EXPECT_NE(0, try_set(rig, name, text("1%0100d", 0)))
		{
			TH_LOG("%s", name);
		}
		EXPECT_STREQ(last, get(rig, name))
		{
			TH_LOG("%s", name);
		}
	}
}

TEST(up_to_32_addresses)
{
	struct rig *rig = rig_start("cr802");
	char list[256] = "1";

	set(rig, "addresses", "0x10, 2,3");
	EXPECT_STREQ("16 2 3", get(rig, "addresses"));
	for (int i = 2; i <= 32; i++)
		strcat(list, text(" %d", i));
	set(rig, "addresses", list);
	EXPECT_EQ(EINVAL, try_set(rig, "addresses", text("%s 33", list)));
	EXPECT_STREQ(list, get(rig, "addresses"));
}

TEST(naming_a_reader_tells_udev)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK,
				       .nl_groups = 1 };
	int fd = MUST(socket(AF_NETLINK, SOCK_RAW, NETLINK_KOBJECT_UEVENT));
	struct rig *rig = rig_start("m200");
	char event[2048] = "";

	MUST(bind(fd, (struct sockaddr *)&address, sizeof(address)));
	set(rig, "name", "dock-4");
	ASSERT_LT(0, recv(fd, event, sizeof(event) - 1, MSG_DONTWAIT));
	EXPECT_EQ(0, strncmp(event, "change@", 7));
	EXPECT_STREQ("/rfid0", strrchr(event, '/'));
}

MODULE_FIXTURE(parameters);

TEST_F(parameters, protocol_is_that_of_new_attachments)
{
	struct rig *rig = rig_wire(LINE_PTY);

	EXPECT_STREQ("auto", read_text(PARAMETERS "protocol"));
	EXPECT_EQ(0, write_text(PARAMETERS "protocol", "cr802\n"));
	EXPECT_EQ(EINVAL, write_text(PARAMETERS "protocol", "cr80"));
	EXPECT_STREQ("cr802", read_text(PARAMETERS "protocol"));
	ASSERT_EQ(0, set_ldisc(rig->tty, RFID_LDISC_DEFAULT));
	EXPECT_STREQ("cr802", get(rig, "protocol"));
}

TEST_F(parameters, another_number)
{
	struct rig *rig = rig_wire(LINE_PTY);

	module_reload("ldisc=28 protocol=m200");
	EXPECT_EQ(EINVAL, set_ldisc(rig->tty, RFID_LDISC_DEFAULT));
	ASSERT_EQ(0, set_ldisc(rig->tty, 28));
	EXPECT_STREQ("m200", get(rig, "protocol"));
}

TEST_F(parameters, bad_values_refuse_the_module)
{
	ASSERT_EQ(0, module_unload());

	/* Number 0 would replace N_TTY under every terminal. */
	EXPECT_NE(0, module_load("ldisc=0"));
	EXPECT_NE(0, module_load("ldisc=31"));
	EXPECT_NE(0, module_load("protocol=none"));
	EXPECT_FALSE(exists("/sys/class/rfid"));
}

TEST_F(parameters, the_module_stays_while_it_is_used)
{
	struct rig *rig = rig_start("m200");
	struct node *node = node_open(rig, 0);

	EXPECT_EQ(EWOULDBLOCK, module_unload());
	rig_free(rig);
	EXPECT_EQ(EWOULDBLOCK, module_unload());
	node_close(node);
	AWAIT(!module_unload());
}

TEST_HARNESS_MAIN
