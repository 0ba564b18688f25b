// SPDX-License-Identifier: GPL-2.0-only
/* The settings in /sys/class/rfid/rfidN. */

#include <linux/ctype.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "device.h"

#define MBM_PER_DBM 100
#define FLOOR_MIN_DBM (-200)
#define FLOOR_MAX_DBM 100
#define SEPARATORS " ,\t\r\n"

/* @show and @store run with the device's lock; @store gets trimmed text. */
struct setting {
	struct device_attribute attribute;
	ssize_t (*show)(struct rfid_device *dev, const struct setting *setting,
			char *text);
	int (*store)(struct rfid_device *dev, const struct setting *setting,
		     char *text);

	/* For numbers. */
	size_t offset;
	u32 min;
	u32 max;
	void (*changed)(struct rfid_device *dev);
};

static const char *const mode_names[] = {
	[RFID_GATE_OFF] = "off",
	[RFID_GATE_ALLOW] = "allow",
	[RFID_GATE_ALARM] = "alarm",
};

static const char *const air_names[] = {
	[RFID_AIR_ISO14443A] = "iso14443a",
	[RFID_AIR_ISO15693] = "iso15693",
};

static ssize_t setting_show(struct device *device,
			    struct device_attribute *attribute, char *text)
{
	const struct setting *setting =
		container_of(attribute, struct setting, attribute);
	struct rfid_device *dev = to_rfid_device(device);
	ssize_t len = rfid_device_lock(dev);

	if (len)
		return len;
	len = setting->show(dev, setting, text);
	rfid_device_unlock(dev);
	return len;
}

static ssize_t setting_store(struct device *device,
			     struct device_attribute *attribute,
			     const char *text, size_t len)
{
	const struct setting *setting =
		container_of(attribute, struct setting, attribute);
	struct rfid_device *dev = to_rfid_device(device);
	char *copy = kmemdup_nul(text, len, GFP_KERNEL);
	int err;

	if (!copy)
		return -ENOMEM;
	err = rfid_device_lock(dev);
	if (!err) {
		err = setting->store(dev, setting, strim(copy));
		rfid_device_unlock(dev);
	}
	kfree(copy);
	return err ?: (ssize_t)len;
}

/* Decimal, or hex after 0x. A leading zero does not make it octal. */
static int parse_number(const char *text, u32 min, u32 max, u32 *value)
{
	unsigned int base = strncasecmp(text, "0x", 2) ? 10 : 16;

	if (kstrtou32(text, base, value) || *value < min || *value > max)
		return -EINVAL;
	return 0;
}

static char *next_word(char **text)
{
	*text = *text ? *text + strspn(*text, SEPARATORS) : NULL;
	return *text && **text ? strsep(text, SEPARATORS) : NULL;
}

static u32 *number_of(struct rfid_device *dev, const struct setting *setting)
{
	return (void *)dev + setting->offset;
}

static ssize_t number_show(struct rfid_device *dev,
			   const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%u\n", *number_of(dev, setting));
}

static ssize_t mask_show(struct rfid_device *dev, const struct setting *setting,
			 char *text)
{
	return sysfs_emit(text, "0x%x\n", *number_of(dev, setting));
}

static int number_store(struct rfid_device *dev, const struct setting *setting,
			char *text)
{
	u32 value;
	int err = parse_number(text, setting->min, setting->max, &value);

	if (err || value == *number_of(dev, setting))
		return err;
	*number_of(dev, setting) = value;
	if (setting->changed)
		setting->changed(dev);
	return 0;
}

/* A shorter time may already have run out. */
static void tick_now(struct rfid_device *dev)
{
	rfid_tick_at(dev, 0);
}

static ssize_t protocol_show(struct rfid_device *dev,
			     const struct setting *setting, char *text)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);

	return sysfs_emit(text, "%s\n", proto ? proto->name : "auto");
}

static int protocol_store(struct rfid_device *dev,
			  const struct setting *setting, char *text)
{
	return rfid_device_set_protocol(dev, text);
}

static ssize_t name_show(struct rfid_device *dev, const struct setting *setting,
			 char *text)
{
	return sysfs_emit(text, "%s\n", dev->name);
}

/* udev makes a path of it. */
static int name_store(struct rfid_device *dev, const struct setting *setting,
		      char *text)
{
	size_t i;

	for (i = 0; text[i]; i++)
		if (!(isascii(text[i]) && isalnum(text[i])) &&
		    !(i && strchr("-_.", text[i])))
			return -EINVAL;
	if (i >= sizeof(dev->name))
		return -EINVAL;
	strscpy(dev->name, text, sizeof(dev->name));
	return kobject_uevent(&dev->device.kobj, KOBJ_CHANGE);
}

static ssize_t tty_show(struct rfid_device *dev, const struct setting *setting,
			char *text)
{
	return sysfs_emit(text, "%s\n", dev->tty);
}

static ssize_t state_show(struct rfid_device *dev,
			  const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%s\n", rfid_scan_silent(dev) ? "silent" : "ok");
}

static ssize_t scan_show(struct rfid_device *dev, const struct setting *setting,
			 char *text)
{
	return sysfs_emit(text, "%d\n", rfid_scan_wanted(&dev->scanner));
}

static int scan_store(struct rfid_device *dev, const struct setting *setting,
		      char *text)
{
	u32 on;
	int err = parse_number(text, 0, 1, &on);

	if (err)
		return err;
	dev->scanner.kept_on = on;
	rfid_scan_demand_changed(dev);
	return 0;
}

static ssize_t addresses_show(struct rfid_device *dev,
			      const struct setting *setting, char *text)
{
	const struct rfid_node *nodes = dev->scanner.nodes;
	unsigned int i;
	int len = 0;

	for (i = 0; i < dev->scanner.count && nodes[i].target.addressed; i++)
		len += sysfs_emit_at(text, len, "%s%u", i ? " " : "",
				     nodes[i].target.address);
	return len + sysfs_emit_at(text, len, "\n");
}

static int addresses_store(struct rfid_device *dev,
			   const struct setting *setting, char *text)
{
	const struct rfid_proto *proto = rfid_device_proto(dev);
	u32 max = proto ? proto->address_max : U16_MAX;
	u16 addresses[RFID_ADDRESSES_MAX];
	unsigned int count = 0, i;
	const char *word;
	u32 address;

	while ((word = next_word(&text))) {
		if (count == ARRAY_SIZE(addresses) || !max ||
		    parse_number(word, 0, max, &address))
			return -EINVAL;
		for (i = 0; i < count; i++)
			if (addresses[i] == address)
				return -EINVAL;
		addresses[count++] = address;
	}
	rfid_scan_set_addresses(dev, addresses, count);
	return 0;
}

static ssize_t air_show(struct rfid_device *dev, const struct setting *setting,
			char *text)
{
	unsigned int air;
	int len = 0;

	for (air = 0; air < ARRAY_SIZE(air_names); air++)
		if (dev->scanner.air & BIT(air))
			len += sysfs_emit_at(text, len, "%s%s", len ? " " : "",
					     air_names[air]);
	return len + sysfs_emit_at(text, len, "\n");
}

static int air_store(struct rfid_device *dev, const struct setting *setting,
		     char *text)
{
	const char *word;
	u32 mask = 0;

	while ((word = next_word(&text))) {
		unsigned int air = 0;

		while (!air_names[air] || strcmp(word, air_names[air]))
			if (++air == ARRAY_SIZE(air_names))
				return -EINVAL;
		mask |= BIT(air);
	}
	if (mask != dev->scanner.air) {
		dev->scanner.air = mask;
		rfid_scan_reset(dev);
	}
	return 0;
}

static ssize_t rssi_floor_show(struct rfid_device *dev,
			       const struct setting *setting, char *text)
{
	if (dev->presence.floor_mbm == RFID_RSSI_FLOOR_OFF)
		return sysfs_emit(text, "off\n");
	return sysfs_emit(text, "%d\n", dev->presence.floor_mbm / MBM_PER_DBM);
}

static int rssi_floor_store(struct rfid_device *dev,
			    const struct setting *setting, char *text)
{
	int dbm;

	if (!strcmp(text, "off")) {
		dev->presence.floor_mbm = RFID_RSSI_FLOOR_OFF;
		return 0;
	}
	if (kstrtoint(text, 10, &dbm) || dbm < FLOOR_MIN_DBM ||
	    dbm > FLOOR_MAX_DBM)
		return -EINVAL;
	dev->presence.floor_mbm = dbm * MBM_PER_DBM;
	return 0;
}

static int max_tags_store(struct rfid_device *dev,
			  const struct setting *setting, char *text)
{
	u32 max_tags;

	return parse_number(text, 1, RFID_TAGS_MAX, &max_tags) ?:
		       rfid_presence_resize(dev, max_tags);
}

static ssize_t gate_mode_show(struct rfid_device *dev,
			      const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%s\n", mode_names[dev->gate.mode]);
}

static int gate_mode_store(struct rfid_device *dev,
			   const struct setting *setting, char *text)
{
	int mode = sysfs_match_string(mode_names, text);
	struct rfid_gate_config config;

	if (mode < 0)
		return mode;
	rfid_gate_get(dev, &config);
	config.mode = mode;
	return rfid_gate_set(dev, &config);
}

/* In these two, the offset is into struct rfid_gate_config. */
static ssize_t gate_number_show(struct rfid_device *dev,
				const struct setting *setting, char *text)
{
	struct rfid_gate_config config;
	const u32 *value = (void *)&config + setting->offset;

	rfid_gate_get(dev, &config);
	return sysfs_emit(text, "%u\n", *value);
}

static int gate_number_store(struct rfid_device *dev,
			     const struct setting *setting, char *text)
{
	struct rfid_gate_config config;
	u32 *value = (void *)&config + setting->offset;

	rfid_gate_get(dev, &config);
	return parse_number(text, 0, U32_MAX, value) ?:
		       rfid_gate_set(dev, &config);
}

#define READ_WRITE(name, ...)                                                 \
	(&((struct setting){                                                  \
		   .attribute = __ATTR(name, 0644, setting_show, setting_store), \
		   __VA_ARGS__ })                                             \
		  .attribute.attr)
#define READ_ONLY(name, ...)                                            \
	(&((struct setting){                                            \
		   .attribute = __ATTR(name, 0444, setting_show, NULL), \
		   __VA_ARGS__ })                                       \
		  .attribute.attr)
#define AT(member) offsetof(struct rfid_device, member)
#define GATE(member) offsetof(struct rfid_gate_config, member)

static struct attribute *settings[] = {
	READ_WRITE(protocol, protocol_show, protocol_store),
	READ_WRITE(name, name_show, name_store),
	READ_ONLY(tty, tty_show),
	READ_ONLY(state, state_show),
	READ_WRITE(gap_ms, number_show, number_store, AT(rx.gap_ms), 0, 10000,
		   tick_now),
	READ_WRITE(frame_timeout_ms, number_show, number_store,
		   AT(rx.frame_timeout_ms), 0, 60000, tick_now),
	READ_WRITE(echo, number_show, number_store, AT(echo.enabled), 0, 1),

	READ_WRITE(scan, scan_show, scan_store),
	READ_WRITE(poll_ms, number_show, number_store, AT(scanner.poll_ms), 0,
		   60000),
	READ_WRITE(silence_ms, number_show, number_store,
		   AT(scanner.silence_ms), 100, 600000),
	READ_WRITE(antennas, mask_show, number_store, AT(scanner.antennas), 1,
		   U32_MAX, rfid_scan_reset),
	READ_WRITE(addresses, addresses_show, addresses_store),
	READ_WRITE(air, air_show, air_store),

	READ_WRITE(depart_ms, number_show, number_store, AT(presence.depart_ms),
		   1, 86400000, tick_now),
	READ_WRITE(min_reads, number_show, number_store, AT(presence.min_reads),
		   1, 1000000),
	READ_WRITE(rssi_floor, rssi_floor_show, rssi_floor_store),
	READ_WRITE(max_tags, number_show, max_tags_store,
		   AT(presence.max_tags)),
	READ_WRITE(antennas_outside, mask_show, number_store,
		   AT(presence.outside), 0, U32_MAX),
	READ_WRITE(antennas_inside, mask_show, number_store,
		   AT(presence.inside), 0, U32_MAX),
	READ_ONLY(present, number_show, NULL, AT(presence.present)),

	READ_WRITE(gate_mode, gate_mode_show, gate_mode_store),
	READ_WRITE(gate_relay, gate_number_show, gate_number_store,
		   GATE(relay)),
	READ_WRITE(gate_pulse_ms, gate_number_show, gate_number_store,
		   GATE(pulse_ms)),
	READ_ONLY(list_ids, gate_number_show, NULL, GATE(list_ids)),
	READ_ONLY(list_prefixes, gate_number_show, NULL, GATE(list_prefixes)),
	NULL,
};

static const struct attribute_group settings_group = {
	.attrs = settings,
};

const struct attribute_group *rfid_device_groups[] = {
	&settings_group,
	&rfid_counters_group,
	NULL,
};
