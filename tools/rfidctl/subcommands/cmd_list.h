/* SPDX-License-Identifier: GPL-2.0-only */
/* What rfidctl cmd --list prints. */
#ifndef RFIDCTL_CMD_LIST_H
#define RFIDCTL_CMD_LIST_H

#include <rfidtty/commands.h>

void list_commands(unsigned int protocol, bool json);
void describe_command(unsigned int protocol, const struct rfid_cmd *cmd,
		      bool json);

#endif
