// SPDX-License-Identifier: LGPL-2.1-or-later
/* The gate's settings. */
#include <sys/ioctl.h>

#include "../base/private.h"

int rfid_reader_get_gate(struct rfid_reader *reader,
			 struct rfid_gate_config *config)
{
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_GET_GATE, config);
}

int rfid_reader_set_gate(struct rfid_reader *reader,
			 const struct rfid_gate_config *config)
{
	return ioctl(rfid_reader_get_fd(reader), RFID_IOC_SET_GATE, config);
}
