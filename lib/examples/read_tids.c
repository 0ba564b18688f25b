// SPDX-License-Identifier: LGPL-2.1-or-later
/* Prints the EPC of each tag in the field, and the chip's model from its TID. */
#include <errno.h>
#include <rfidtty/control.h>
#include <rfidtty/gen2.h>
#include <stdio.h>
#include <string.h>

static int fail(const struct rfid_reader *reader)
{
	const char *error = rfid_reader_get_error(reader);

	fprintf(stderr, "%s\n", error ? error : strerror(errno));
	return 1;
}

static int print_tag(struct rfid_reader *reader, const struct rfid_id *epc)
{
	uint8_t tid[4];

	if (rfid_gen2_read(reader, epc, 0, RFID_GEN2_BANK_TID, 0, tid, 2))
		return fail(reader);
	for (int i = 0; i < epc->len; i++)
		printf("%02X", epc->bytes[i]);
	printf(" %02X%02X%02X%02X\n", tid[0], tid[1], tid[2], tid[3]);
	return 0;
}

int main(int argc, char **argv)
{
	const char *name = argc > 1 ? argv[1] : "rfid0";
	struct rfid_reader *reader = rfid_reader_open(name, RFID_OPEN_WRITE);
	struct rfid_inventory *tags;
	int status;

	if (!reader) {
		perror(name);
		return 1;
	}
	tags = rfid_reader_take_inventory(reader, 500);
	status = tags ? 0 : fail(reader);
	for (size_t i = 0; tags && i < rfid_inventory_get_count(tags); i++)
		status |= print_tag(reader,
				    &rfid_inventory_get_tag(tags, i, NULL)->id);
	rfid_inventory_free(tags);
	rfid_reader_close(reader);
	return status;
}
