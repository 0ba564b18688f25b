/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the CL7206 share. */
#ifndef SIM_CL7206_H
#define SIM_CL7206_H

#include "common.h"
#include "../tags/gen2.h"

/* A handler's status is sent as the only byte, unless it has put data. */
#define OK 0
#define FAILED 1
/* Sent as message 1000 instead. */
#define REJECT(error) (0x100 | (error))
#define MISSING REJECT(6)

#define TAG_REPORT 0x1200
#define PORTS 4
#define US_PER_S 1000000
#define CACHE_MAX 2000
#define WHITELIST_MAX 65536

enum {
	ALL_OPTIONS,
	UNKNOWN_OPTION,
	NO_END_AFTER_STOP,
	BUSY_REJECTS,
	REJECTS_BAD_CRC,
	ONE_ANTENNA,
};

struct sighting {
	u32 sequence;
	u64 time_us;
	u16 pc;
	u8 antenna;
	s8 rssi_dbm;
	u8 id_len;
	u8 id[RFID_ID_MAX];
};

struct trigger {
	u8 start;
	u8 stop;
	u16 delay;
	u8 report;
	u8 command_len;
	u8 command[255];
};

struct settings {
	u8 ip[12];
	u8 mac[6];
	u8 role[9];
	struct trigger triggers[PORTS];
	u8 wiegand[3];
	u64 clock_offset_us;
	u8 rs485_baud;
	u8 cache_on;
	u8 cache_time[2];
	u8 buzzer_owner;
	u8 match_action[3];
	u8 ping[5];
	u8 dhcp;

	u8 power[PORTS];
	u8 band;
	u8 channels_auto;
	u8 channel_count;
	u8 channels[50];
	u8 antennas;
	u8 filter[3];
	u8 baseband[4];
	u8 auto_idle[3];

	u64 firmware_digests[2];
	u32 sequence;
	unsigned int cached;
	struct sighting cache[CACHE_MAX];
	size_t whitelist_len;
	u8 whitelist[WHITELIST_MAX];
};

/* Memory that an inventory reads along with each EPC. */
struct extra_read {
	bool wanted;
	bool up_to;
	struct gen2_access access;
};

struct state {
	struct extra_read extra[GEN2_BANKS];
	u32 link_number;

	struct {
		u16 code;
		u32 chunks;
		size_t len;
		u64 digest;
		u8 bytes[WHITELIST_MAX];
	} upload;
};

/* cl7206_fields.c */

u64 cl7206_clock_us(const struct node *node);
void cl7206_put_time(struct payload *out, u64 time_us);
/* Takes a field that starts with its length. */
struct cursor cl7206_take_var(struct cursor *in);
void cl7206_put_var(struct payload *out, const void *bytes, size_t len);
u8 cl7206_raw_rssi(int dbm);
void cl7206_put_sighting(struct payload *out, const struct sighting *sighting,
			 bool cached);

/* cl7206_tags.c */

void cl7206_report(struct node *node, struct tag *tag);
bool cl7206_withholds(struct node *node, struct tag *tag);
int cl7206_inventory(struct node *node, struct request *request);
int cl7206_stop(struct node *node, struct request *request);
int cl7206_write(struct node *node, struct request *request);
int cl7206_lock(struct node *node, struct request *request);
int cl7206_kill(struct node *node, struct request *request);

/* cl7206_store.c */

/* Numbers the sighting and keeps it, dropping the oldest if need be. */
void cl7206_cache(struct node *node, struct sighting *sighting);
int cl7206_replay(struct node *node, struct request *request);
int cl7206_clear(struct node *node, struct request *request);
int cl7206_acknowledge(struct node *node, struct request *request);
int cl7206_download(struct node *node, struct request *request);
int cl7206_upload(struct node *node, struct request *request);

/* cl7206_radio.c */

int cl7206_abilities(struct node *node, struct request *request);
int cl7206_set_power(struct node *node, struct request *request);
int cl7206_get_power(struct node *node, struct request *request);
int cl7206_set_channels(struct node *node, struct request *request);
int cl7206_get_channels(struct node *node, struct request *request);
int cl7206_set_filter(struct node *node, struct request *request);
int cl7206_set_baseband(struct node *node, struct request *request);
int cl7206_set_auto_idle(struct node *node, struct request *request);
/*
 * Copies options, whose PIDs count from 1, into a block of @count fields of
 * these sizes. Returns false, with the block half done, if one does not fit.
 */
bool cl7206_take_options(struct cursor *in, u8 *block, const u8 *sizes,
			 size_t count);

#endif
