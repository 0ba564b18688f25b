// SPDX-License-Identifier: LGPL-2.1-or-later
/* Prints the decisions of every gate on this computer. Needs CAP_NET_ADMIN. */
#include <rfidtty.h>
#include <stdio.h>

#define BATCH 16

static void print_decision(const struct rfid_gate_record *record)
{
	const struct rfid_gate_event *gate = &record->gate;

	if (gate->source != RFID_GATE_SOURCE_DRIVER)
		return;
	printf("rfid%u %s ", record->header.device,
	       gate->decision == RFID_DECISION_ALLOW ? "allowed" : "denied");
	for (int i = 0; i < gate->id.len; i++)
		printf("%02X", gate->id.bytes[i]);
	putchar('\n');
}

int main(void)
{
	const struct rfid_record *records[BATCH];
	struct rfid_listener *listener;
	int count;

	listener = rfid_listener_open(RFID_SELECT(RFID_RECORD_GATE));
	if (!listener)
		goto failed;
	fputs("listening\n", stderr);

	while ((count = rfid_listener_read(listener, records, BATCH,
					   RFID_WAIT_FOREVER)) > 0) {
		for (int i = 0; i < count; i++) {
			if (records[i]->type == RFID_RECORD_GATE)
				print_decision((const void *)records[i]);
			else if (records[i]->type == RFID_RECORD_LOST)
				puts("some were missed");
		}
		fflush(stdout);
	}
failed:
	perror("netlink");
	rfid_listener_close(listener);
	return 1;
}
