// SPDX-License-Identifier: GPL-2.0-only
/* The host's bytes, as they reach the readers. */
#include "../base/options.h"
#include "input.h"
#include "noise.h"
#include "output.h"
#include "port.h"

#define READ_SIZE 512

void input_service(void (*receive)(const u8 *bytes, size_t len))
{
	u8 bytes[READ_SIZE], garbage[4 * READ_SIZE];
	size_t len = port_read(bytes, sizeof(bytes));
	unsigned int host_speed;

	if (!len)
		return;
	output_turn_round();
	if (options.echo)
		output_echo(bytes, len);
	host_speed = port_wrong_speed();
	if (!host_speed)
		receive(bytes, len);
	else if (options.wrong_speed == WRONG_SPEED_GARBAGE)
		receive(garbage,
			noise_resample(bytes, len, host_speed, options.baud,
				       garbage, sizeof(garbage)));
}
