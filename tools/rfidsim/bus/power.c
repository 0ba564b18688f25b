// SPDX-License-Identifier: GPL-2.0-only
/* Starting and restarting a reader. */
#include "power.h"
#include "stream.h"

static void boot(struct node *node)
{
	const struct family *family = options.family;

	memset(node->state, 0, family->state_size);
	node->boot_ns = now_ns();
	node->polled = false;
	if (family->boot)
		family->boot(node);
	if (options.unasked && !family->unasked)
		stream_start(node, NULL, 0, 0);
}

void node_reboot(struct node *node)
{
	stream_stop(node);
	for (int relay = 1; relay <= RELAYS_MAX; relay++)
		relay_set(node, relay, false, 0);
	node_log(node, "rebooted");
	boot(node);
}

void nodes_start(void)
{
	struct node *node;

	for (unsigned int i = 0; (node = node_at(i)); i++)
		boot(node);
}
