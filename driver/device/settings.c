// SPDX-License-Identifier: GPL-2.0-only
/* Each setting of a device: its range, its place, and what a change sets off. */

#include <linux/module.h>

#include "private.h"

/* A number with a place of its own in the engine. */
struct number {
	size_t offset;
	u32 min;
	u32 max;
	bool restarts_scan;
};

#define AT(member) offsetof(struct rfid_engine, member)

static const struct number numbers[RFID_SETTINGS] = {
	[RFID_SET_GAP_MS] = { AT(link.rx.gap_ms), 0, 10000 },
	[RFID_SET_FRAME_TIMEOUT_MS] = { AT(link.rx.frame_timeout_ms), 0, 60000 },
	[RFID_SET_ECHO] = { AT(link.rx.echoes), 0, 1 },
	[RFID_SET_SCAN] = { 0, 0, 1 },
	[RFID_SET_POLL_MS] = { AT(bus.settings.poll_ms), 0, 60000 },
	[RFID_SET_SILENCE_MS] = { AT(bus.settings.silence_ms), 100, 600000 },
	[RFID_SET_ANTENNAS] = { AT(bus.settings.antennas), 1, U32_MAX, true },
	[RFID_SET_AIR] = { AT(bus.settings.air), 0, U32_MAX, true },
	[RFID_SET_DEPART_MS] = { AT(gate.presence.depart_ms), 1, 86400000 },
	[RFID_SET_MIN_READS] = { AT(gate.presence.min_reads), 1, 1000000 },
	[RFID_SET_FLOOR_MBM] = { AT(gate.presence.floor_mbm), 0, U32_MAX },
	[RFID_SET_MAX_TAGS] = { AT(gate.presence.max_tags), 1, RFID_TAGS_MAX },
	[RFID_SET_ANTENNAS_OUTSIDE] = { AT(gate.presence.sides.outside), 0,
					U32_MAX },
	[RFID_SET_ANTENNAS_INSIDE] = { AT(gate.presence.sides.inside), 0,
				       U32_MAX },
	[RFID_SET_GATE_MODE] = { AT(gate.mode), 0, U32_MAX },
	[RFID_SET_GATE_RELAY] = { AT(gate.relay), 0, U32_MAX },
	[RFID_SET_GATE_PULSE_MS] = { AT(gate.pulse_ms), 0, U32_MAX },
};

static const struct rfid_proto *default_proto;

const char *rfid_protocol_name(u16 protocol)
{
	const struct rfid_proto *proto = rfid_proto_by_id(protocol);

	return proto ? proto->name : "auto";
}

static int find_proto(const char *text, const struct rfid_proto **proto)
{
	unsigned int id = RFID_PROTOCOL_AUTO;

	do {
		*proto = rfid_proto_by_id(id);
		if (sysfs_streq(text, rfid_protocol_name(id)))
			return 0;
	} while (rfid_proto_by_id(++id));
	return -EINVAL;
}

const struct rfid_proto *rfid_default_proto(void)
{
	return READ_ONCE(default_proto);
}

static int default_proto_set(const char *text, const struct kernel_param *kp)
{
	const struct rfid_proto *proto;
	int err = find_proto(text, &proto);

	if (!err)
		WRITE_ONCE(default_proto, proto);
	return err;
}

static int default_proto_get(char *text, const struct kernel_param *kp)
{
	const struct rfid_proto *proto = rfid_default_proto();

	return sysfs_emit(text, "%s\n", proto ? proto->name : "auto");
}

static const struct kernel_param_ops default_proto_ops = {
	.set = default_proto_set,
	.get = default_proto_get,
};
module_param_cb(protocol, &default_proto_ops, NULL, 0644);
MODULE_PARM_DESC(protocol, "Protocol of new attachments (default auto)");

int rfid_device_set_protocol(struct rfid_device *dev, const char *name)
{
	struct rfid_engine *engine = &dev->engine;
	const struct rfid_proto *proto;
	int err = find_proto(name, &proto);

	if (err)
		return err;
	mutex_lock(&dev->parting_lock);
	err = rfid_device_lock(dev);
	if (err)
		goto unlock;
	engine->vouched_for = proto;
	if (proto != rfid_engine_proto(engine)) {
		rfid_engine_part(engine, RFID_PARTING, -ECANCELED, false);
		rfid_device_await_parted(dev);
		rfid_engine_set_proto(engine, proto);
	}
	rfid_device_unlock(dev);
unlock:
	mutex_unlock(&dev->parting_lock);
	return err;
}

static u32 *number_of(struct rfid_device *dev, enum rfid_setting setting)
{
	return (void *)&dev->engine + numbers[setting].offset;
}

/* With the lock. */
void rfid_device_get_settings(struct rfid_device *dev, u32 *settings)
{
	int i;

	for (i = 0; i < RFID_SETTINGS; i++)
		settings[i] = i == RFID_SET_SCAN ? dev->engine.bus.scan_wanted :
						   *number_of(dev, i);
}

static int set_gate_number(struct rfid_engine *engine, enum rfid_setting setting,
			   u32 value)
{
	struct rfid_gate_config config;

	rfid_gate_get(&engine->gate, &config);
	if (setting == RFID_SET_GATE_MODE)
		config.mode = value;
	else if (setting == RFID_SET_GATE_RELAY)
		config.relay = value;
	else
		config.pulse_ms = value;
	return rfid_engine_set_gate(engine, &config);
}

static int set_number(struct rfid_device *dev, enum rfid_setting setting,
		      u32 value)
{
	struct rfid_engine *engine = &dev->engine;

	switch (setting) {
	case RFID_SET_SCAN:
		dev->scan_kept_on = value;
		rfid_device_update_scan(dev);
		return 0;
	case RFID_SET_MAX_TAGS:
		return rfid_presence_resize(&engine->gate.presence, value);
	case RFID_SET_GATE_MODE:
	case RFID_SET_GATE_RELAY:
	case RFID_SET_GATE_PULSE_MS:
		return set_gate_number(engine, setting, value);
	default:
		break;
	}
	if (value == *number_of(dev, setting))
		return 0;
	*number_of(dev, setting) = value;
	if (numbers[setting].restarts_scan)
		rfid_bus_restart_scan(&engine->bus);
	/* A shorter time may already have run out. */
	rfid_tick_at(&engine->context, 0);
	return 0;
}

int rfid_device_set(struct rfid_device *dev, enum rfid_setting setting,
		    u32 value)
{
	int err;

	if (value < numbers[setting].min || value > numbers[setting].max)
		return -EINVAL;
	err = rfid_device_lock(dev);
	if (err)
		return err;
	err = set_number(dev, setting, value);
	rfid_device_unlock(dev);
	return err;
}

int rfid_device_set_gate(struct rfid_device *dev,
			 const struct rfid_gate_config *config)
{
	int err = rfid_device_lock(dev);

	if (err)
		return err;
	err = rfid_engine_set_gate(&dev->engine, config);
	rfid_device_unlock(dev);
	return err;
}
