// SPDX-License-Identifier: GPL-2.0-only
/* Starting, killing and restarting a reader. */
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

static void halt(struct node *node)
{
	timer_stop(&node->startup);
	stream_stop(node);
	for (int relay = 1; relay <= RELAYS_MAX; relay++)
		relay_set(node, relay, false, 0);
}

void node_kill(struct node *node)
{
	halt(node);
	if (!node->dead)
		node_log(node, "dead");
	node->dead = true;
	node->deaths++;
	node->busy = 0;
}

static void come_back(struct timer *timer)
{
	struct node *node = container_of(timer, struct node, startup);

	node->dead = false;
	node_log(node, "rebooted");
	boot(node);
}

void node_reboot(struct node *node)
{
	if (!node->timing.startup_ms) {
		halt(node);
		come_back(&node->startup);
		return;
	}
	node_kill(node);
	node->startup.fire = come_back;
	timer_after_ms(&node->startup, node->timing.startup_ms);
}

void nodes_start(void)
{
	struct node *node;

	for (unsigned int i = 0; (node = node_at(i)); i++)
		boot(node);
}
