// SPDX-License-Identifier: GPL-2.0-only
/* Commands that many readers have. */
#include "../line/output.h"
#include "handlers.h"
#include "power.h"

int setting_get(struct node *node, struct request *request)
{
	const struct command *command = request->command;

	put(&request->out, (u8 *)node->settings + command->offset,
	    command->size);
	return options.family->ok;
}

int setting_set(struct node *node, struct request *request)
{
	const struct command *command = request->command;
	const u8 *value = take(&request->in, command->size);

	if (value[0] < command->lowest || value[0] > command->highest)
		return command->refusal ?: options.family->bad_value;
	memcpy((u8 *)node->settings + command->offset, value, command->size);
	return options.family->ok;
}

int just_succeed(struct node *node, struct request *request)
{
	(void)node;
	(void)request;
	return options.family->ok;
}

int beep(struct node *node, struct request *request)
{
	node_log(node, "beep");
	return just_succeed(node, request);
}

int reboot_silently(struct node *node, struct request *request)
{
	(void)request;
	node_reboot(node);
	return NO_REPLY;
}

int reply_and_reboot(struct node *node, struct request *request)
{
	node_reply(node, request, options.family->ok);
	return reboot_silently(node, request);
}

int reply_and_set_baud(struct node *node, struct request *request,
		       const unsigned int *rates, size_t count, u8 index)
{
	if (index >= count || !rates[index])
		return request->command->refusal ?: options.family->bad_value;
	node_reply(node, request, options.family->ok);
	line_set_baud(rates[index]);
	return NO_REPLY;
}

u8 baud_index(const unsigned int *rates, size_t count, u8 fallback)
{
	for (size_t i = 0; i < count; i++)
		if (rates[i] == options.baud)
			return i;
	return fallback;
}
