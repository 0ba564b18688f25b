// SPDX-License-Identifier: GPL-2.0-only
/* The settings of the CL7206's RF module. */
#include "cl7206.h"

#define POWER_MAX 36

bool cl7206_take_options(struct cursor *in, u8 *block, const u8 *sizes,
			 size_t count)
{
	while (in->left) {
		u8 pid = take8(in);
		u8 *field = block;

		if (pid < 1 || pid > count)
			return false;
		for (int i = 1; i < pid; i++)
			field += sizes[i - 1];
		memcpy(field, take(in, sizes[pid - 1]), sizes[pid - 1]);
	}
	return !in->ran_out;
}

int cl7206_abilities(struct node *node, struct request *request)
{
	(void)node;
	PUT(&request->out, 0, POWER_MAX, PORTS);
	cl7206_put_var(&request->out, (const u8[]){ 0, 1, 2, 3, 4 }, 5);
	cl7206_put_var(&request->out, (const u8[]){ 0, 1 }, 2);
	return OK;
}

int cl7206_set_power(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 power[PORTS];

	memcpy(power, settings->power, sizeof(power));
	while (request->in.left) {
		u8 antenna = take8(&request->in), dbm = take8(&request->in);

		if (request->in.ran_out)
			return MISSING;
		if (antenna < 1 || antenna > PORTS)
			return 1;
		if (dbm > POWER_MAX)
			return 2;
		power[antenna - 1] = dbm;
	}
	memcpy(settings->power, power, sizeof(power));
	return OK;
}

int cl7206_get_power(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	for (int i = 0; i < PORTS; i++)
		PUT(&request->out, i + 1, settings->power[i]);
	return OK;
}

int cl7206_set_channels(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 automatic = take8(&request->in);
	struct cursor list;

	if (automatic > 1)
		return 3;
	if (request->in.left) {
		if (take8(&request->in) != 1)
			return 3;
		list = cl7206_take_var(&request->in);
		if (!took_all(&request->in) || !list.left ||
		    list.left > sizeof(settings->channels))
			return 2;
		settings->channel_count = list.left;
		memcpy(settings->channels, list.next, list.left);
	}
	settings->channels_auto = automatic;
	return OK;
}

int cl7206_get_channels(struct node *node, struct request *request)
{
	const struct settings *settings = node->settings;

	put8(&request->out, settings->channels_auto);
	cl7206_put_var(&request->out, settings->channels,
		       settings->channel_count);
	return OK;
}

int cl7206_set_filter(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 filter[sizeof(settings->filter)];

	memcpy(filter, settings->filter, sizeof(filter));
	if (!cl7206_take_options(&request->in, filter, (const u8[]){ 2, 1 }, 2))
		return FAILED;
	memcpy(settings->filter, filter, sizeof(filter));
	return OK;
}

int cl7206_set_baseband(struct node *node, struct request *request)
{
	static const u8 highest[] = { 3, 15, 3, 2 };
	struct settings *settings = node->settings;
	u8 values[sizeof(settings->baseband)];

	memcpy(values, settings->baseband, sizeof(values));
	if (!cl7206_take_options(&request->in, values,
				 (const u8[]){ 1, 1, 1, 1 }, 4))
		return 5;
	/* A speed of 255 is automatic. */
	for (size_t i = values[0] == 255; i < sizeof(values); i++)
		if (values[i] > highest[i])
			return i + 1;
	memcpy(settings->baseband, values, sizeof(values));
	return OK;
}

int cl7206_set_auto_idle(struct node *node, struct request *request)
{
	struct settings *settings = node->settings;
	u8 values[sizeof(settings->auto_idle)];

	memcpy(values, settings->auto_idle, sizeof(values));
	values[0] = take8(&request->in);
	if (values[0] > 1)
		return 1;
	if (!cl7206_take_options(&request->in, values + 1, (const u8[]){ 2 },
				 1))
		return 2;
	memcpy(settings->auto_idle, values, sizeof(values));
	return OK;
}
