// SPDX-License-Identifier: GPL-2.0-only
/* The calls of transfer.h, and what holds for all calls on a handle. */
#include <rfidtty/control.h>
#include <rfidtty/transfer.h>

#include "support/typed.h"

#define STORED 200
#define FILE_SIZE 1300

struct progress {
	size_t done;
	size_t total;
	size_t cancel_at; /* or 0 */
};

FIXTURE(transfer)
{
	struct simulator sim;
	uint8_t file[FILE_SIZE];
};

FIXTURE_SETUP(transfer)
{
	for (size_t i = 0; i < FILE_SIZE; i++)
		self->file[i] = i * 7 + i / 256;
	simulator_start(&self->sim, RFID_PROTOCOL_CL7206, "");
}

FIXTURE_TEARDOWN(transfer)
{
	simulator_stop(&self->sim);
}

static bool follow(size_t done, size_t total, void *context)
{
	struct progress *progress = context;

	progress->done = done;
	progress->total = total;
	return !progress->cancel_at || done < progress->cancel_at;
}

/* Counts the tags for as long as their numbers run on from 1. */
static void count_in_order(const struct rfid_record *record, void *context)
{
	const struct rfid_tag *tag =
		&((const struct rfid_tag_record *)record)->tag;
	int *count = context;

	if (tag->id.bytes[11] == *count + 1 && tag->flags & RFID_TAG_STORED)
		++*count;
}

TEST_F(transfer, the_cache_is_replayed_once)
{
	struct rfid_reader *reader = self->sim.reader;
	int count = 0;

	TELL("store 200");
	EXPECT_EQ(STORED,
		  rfid_reader_replay_cache(reader, count_in_order, &count));
	EXPECT_EQ(STORED, count);
	LOGS("acknowledged 200");
	EXPECT_EQ(0, rfid_reader_replay_cache(reader, count_in_order, &count));
}

TEST_F(transfer, the_whitelist_goes_up_and_comes_down)
{
	static const size_t sizes[] = { FILE_SIZE, 512, 0 };
	struct rfid_reader *reader = self->sim.reader;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct progress up = {}, down = {};
		size_t len;
		void *got;

		SUCCEEDS(rfid_reader_upload_whitelist(reader, self->file,
						      sizes[i], follow, &up));
		EXPECT_EQ(sizes[i], up.done);
		EXPECT_EQ(sizes[i], up.total);
		got = rfid_reader_download_whitelist(reader, &len, follow,
						     &down);
		SUCCEEDS(got ? 0 : -1);
		ASSERT_EQ(sizes[i], len);
		EXPECT_EQ(len, down.done);
		EXPECT_EQ(0, memcmp(self->file, got, len));
		free(got);
	}
}

TEST_F(transfer, firmware_is_closed_only_when_whole)
{
	struct rfid_reader *reader = self->sim.reader;
	struct progress cancelled = { .cancel_at = 512 };

	REFUSED(EINVAL,
		rfid_reader_upload_firmware(reader, RFID_FIRMWARE_APPLICATION,
					    self->file, 0, NULL, NULL));
	ENDS_WITH(ECANCELED,
		  rfid_reader_upload_firmware(reader, RFID_FIRMWARE_APPLICATION,
					      self->file, FILE_SIZE, follow,
					      &cancelled));
	EXPECT_EQ(2, simulator_commands(&self->sim));

	SUCCEEDS(rfid_reader_upload_firmware(reader, RFID_FIRMWARE_APPLICATION,
					     self->file, FILE_SIZE, NULL,
					     NULL));
	LOGS("command 0400 FFFFFFFF");
	LOGS("firmware 1300");
	SUCCEEDS(rfid_reader_upload_firmware(reader, RFID_FIRMWARE_RF_MODULE,
					     self->file, 256, NULL, NULL));
	LOGS("command 0401 FFFFFFFF");
	LOGS("firmware 256");
}

TEST_F(transfer, a_named_command_gives_its_reply)
{
	struct rfid_values *request =
		rfid_values_new(RFID_PROTOCOL_CL7206, "get-power");
	struct rfid_values *reply = rfid_reader_run(self->sim.reader, request);
	double dbm = 0;

	SUCCEEDS(reply ? 0 : -1);
	SUCCEEDS(rfid_values_get_number(reply, "power", 3, &dbm));
	EXPECT_EQ(30, (int)dbm);
	ENDS_WITH(ENOENT, rfid_values_get_number(reply, "power", 4, &dbm));
	REFUSED(EINVAL, rfid_reader_run(self->sim.reader, reply) ? 0 : -1);
	rfid_values_free(reply);
	rfid_values_free(request);
}

TEST_F(transfer, the_scan_pauses_for_a_command_that_it_would_block)
{
	struct rfid_values *request =
		rfid_values_new(RFID_PROTOCOL_CL7206, "get-band");
	struct rfid_values *reply;

	simulator_start(&self->sim, RFID_PROTOCOL_CL7206,
			"--quirk busy-rejects");
	SUCCEEDS(rfid_reader_set_scan(self->sim.reader, true));
	LOGS("scan on");
	reply = rfid_reader_run(self->sim.reader, request);
	SUCCEEDS(reply ? 0 : -1);
	LOGS("scan on");
	rfid_values_free(reply);
	rfid_values_free(request);
}

TEST_F(transfer, a_request_for_another_protocol_is_not_sent)
{
	struct rfid_values *request =
		rfid_values_new(RFID_PROTOCOL_M200, "factory-reset");

	REFUSED(ECANCELED, rfid_reader_run(self->sim.reader, request) ? 0 : -1);
	rfid_values_free(request);
}

TEST_F(transfer, an_address_chooses_one_reader_of_a_bus)
{
	struct rfid_reader *reader;
	int mbm;

	simulator_start(&self->sim, RFID_PROTOCOL_R2000,
			"--address 3 --address 4");
	reader = self->sim.reader;
	ENDS_WITH(EINVAL, rfid_reader_set_address(reader, 256));
	SUCCEEDS(rfid_reader_set_address(reader, 4));
	SUCCEEDS(rfid_reader_set_power(reader, 0, 1100));
	SUCCEEDS(rfid_reader_get_power(reader, 0, &mbm));
	EXPECT_EQ(1100, mbm);
	SUCCEEDS(rfid_reader_set_address(reader, 3));
	SUCCEEDS(rfid_reader_get_power(reader, 0, &mbm));
	EXPECT_EQ(2600, mbm);
}

TEST_F(transfer, an_inventory_tries_three_times)
{
	struct rfid_device_list *devices;

	TELL("mute");
	SUCCEEDS(rfid_reader_set_timeout_ms(self->sim.reader, 20));
	ENDS_WITH(ETIMEDOUT,
		  rfid_reader_take_inventory(self->sim.reader, 0) ? 0 : -1);
	devices = rfid_device_list_new();
	ASSERT_NE(NULL, devices);
	EXPECT_EQ(3U, rfid_device_list_get_counter(devices, 0,
						   RFID_COUNTER_SENT_FRAMES));
	rfid_device_list_free(devices);
}

TEST_HARNESS_MAIN
