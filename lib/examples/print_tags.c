// SPDX-License-Identifier: LGPL-2.1-or-later
/* Scans with one reader, and prints each tag that comes into view. */
#include <rfidtty.h>
#include <stdio.h>

#define BATCH 16

static void print_arrival(const struct rfid_tag_record *record)
{
	const struct rfid_tag *tag = &record->tag;

	for (int i = 0; i < tag->id.len; i++)
		printf("%02X", tag->id.bytes[i]);
	if (tag->fields & RFID_HAS_RSSI)
		printf(" at %.1f dBm", tag->rssi_mbm / 100.0);
	putchar('\n');
}

int main(int argc, char **argv)
{
	const char *name = argc > 1 ? argv[1] : "rfid0";
	const struct rfid_record *records[BATCH];
	struct rfid_reader *reader;
	int count;

	reader = rfid_reader_open(name, RFID_OPEN_WRITE);
	if (!reader ||
	    rfid_reader_select(reader, RFID_SELECT(RFID_RECORD_ARRIVE)) ||
	    rfid_reader_set_scan(reader, true))
		goto failed;

	while ((count = rfid_reader_read(reader, records, BATCH,
					 RFID_WAIT_FOREVER)) > 0) {
		for (int i = 0; i < count; i++) {
			if (records[i]->type == RFID_RECORD_ARRIVE)
				print_arrival((const void *)records[i]);
			else if (records[i]->type == RFID_RECORD_LOST)
				puts("some were missed");
		}
		fflush(stdout);
	}
failed:
	perror(name);
	rfid_reader_close(reader); /* which ends the scan */
	return 1;
}
