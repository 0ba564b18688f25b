// SPDX-License-Identifier: GPL-2.0-only
/* The settings in /sys/class/rfid/rfidN, as text. */

#include <linux/ctype.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "device/device.h"
#include "sysfs.h"

#define MBM_PER_DBM 100
#define FLOOR_MIN_DBM (-200)
#define FLOOR_MAX_DBM 100
#define FLOOR_OFF S32_MIN
#define SEPARATORS " ,\t\r\n"

/* @store gets trimmed text. */
struct setting {
	struct device_attribute attribute;
	ssize_t (*show)(const struct rfid_status *status,
			const struct setting *setting, char *text);
	int (*store)(struct rfid_device *dev, const struct setting *setting,
		     char *text);
	enum rfid_setting number;
	size_t offset; /* of a number in the status that is no setting */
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
	struct rfid_status status;

	return rfid_device_get_status(rfid_device_of(device), &status) ?:
		       setting->show(&status, setting, text);
}

static ssize_t setting_store(struct device *device,
			     struct device_attribute *attribute,
			     const char *text, size_t len)
{
	const struct setting *setting =
		container_of(attribute, struct setting, attribute);
	char *copy = kmemdup_nul(text, len, GFP_KERNEL);
	int err;

	if (!copy)
		return -ENOMEM;
	err = setting->store(rfid_device_of(device), setting, strim(copy));
	kfree(copy);
	return err ?: (ssize_t)len;
}

/* Decimal, or hex after 0x. A leading zero does not make it octal. */
static int parse_number(const char *text, u32 *value)
{
	unsigned int base = strncasecmp(text, "0x", 2) ? 10 : 16;

	return kstrtou32(text, base, value) ? -EINVAL : 0;
}

static char *next_word(char **text)
{
	*text = *text ? *text + strspn(*text, SEPARATORS) : NULL;
	return *text && **text ? strsep(text, SEPARATORS) : NULL;
}

static ssize_t number_show(const struct rfid_status *status,
			   const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%u\n", status->settings[setting->number]);
}

static ssize_t mask_show(const struct rfid_status *status,
			 const struct setting *setting, char *text)
{
	return sysfs_emit(text, "0x%x\n", status->settings[setting->number]);
}

static ssize_t count_show(const struct rfid_status *status,
			  const struct setting *setting, char *text)
{
	const u32 *count = (const void *)status + setting->offset;

	return sysfs_emit(text, "%u\n", *count);
}

static int number_store(struct rfid_device *dev, const struct setting *setting,
			char *text)
{
	u32 value;

	return parse_number(text, &value) ?:
		       rfid_device_set(dev, setting->number, value);
}

static ssize_t protocol_show(const struct rfid_status *status,
			     const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%s\n",
			  rfid_protocol_name(status->info.protocol));
}

static int protocol_store(struct rfid_device *dev,
			  const struct setting *setting, char *text)
{
	return rfid_device_set_protocol(dev, text);
}

static ssize_t name_show(const struct rfid_status *status,
			 const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%s\n", status->info.name);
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
	return i < RFID_NAME_SIZE ? rfid_device_set_name(dev, text) : -EINVAL;
}

static ssize_t tty_show(const struct rfid_status *status,
			const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%s\n", status->info.tty);
}

static ssize_t state_show(const struct rfid_status *status,
			  const struct setting *setting, char *text)
{
	bool silent = status->info.flags & RFID_INFO_SILENT;

	return sysfs_emit(text, "%s\n", silent ? "silent" : "ok");
}

static ssize_t addresses_show(const struct rfid_status *status,
			      const struct setting *setting, char *text)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < status->address_count; i++)
		len += sysfs_emit_at(text, len, "%s%u", i ? " " : "",
				     status->addresses[i]);
	return len + sysfs_emit_at(text, len, "\n");
}

static int addresses_store(struct rfid_device *dev,
			   const struct setting *setting, char *text)
{
	u16 addresses[RFID_LISTED_MAX];
	unsigned int count = 0, i;
	const char *word;
	u32 address;

	while ((word = next_word(&text))) {
		if (count == ARRAY_SIZE(addresses) ||
		    parse_number(word, &address) || address > U16_MAX)
			return -EINVAL;
		for (i = 0; i < count; i++)
			if (addresses[i] == address)
				return -EINVAL;
		addresses[count++] = address;
	}
	return rfid_device_set_addresses(dev, addresses, count);
}

static ssize_t air_show(const struct rfid_status *status,
			const struct setting *setting, char *text)
{
	unsigned int air;
	int len = 0;

	for (air = 0; air < ARRAY_SIZE(air_names); air++)
		if (status->settings[RFID_SET_AIR] & BIT(air))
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
	return rfid_device_set(dev, RFID_SET_AIR, mask);
}

static ssize_t rssi_floor_show(const struct rfid_status *status,
			       const struct setting *setting, char *text)
{
	s32 floor_mbm = status->settings[RFID_SET_FLOOR_MBM];

	if (floor_mbm == FLOOR_OFF)
		return sysfs_emit(text, "off\n");
	return sysfs_emit(text, "%d\n", floor_mbm / MBM_PER_DBM);
}

static int rssi_floor_store(struct rfid_device *dev,
			    const struct setting *setting, char *text)
{
	int dbm;

	if (!strcmp(text, "off"))
		return rfid_device_set(dev, RFID_SET_FLOOR_MBM, FLOOR_OFF);
	if (kstrtoint(text, 10, &dbm) || dbm < FLOOR_MIN_DBM ||
	    dbm > FLOOR_MAX_DBM)
		return -EINVAL;
	return rfid_device_set(dev, RFID_SET_FLOOR_MBM, dbm * MBM_PER_DBM);
}

static ssize_t gate_mode_show(const struct rfid_status *status,
			      const struct setting *setting, char *text)
{
	return sysfs_emit(text, "%s\n", mode_names[status->gate.mode]);
}

static int gate_mode_store(struct rfid_device *dev,
			   const struct setting *setting, char *text)
{
	int mode = sysfs_match_string(mode_names, text);

	return mode < 0 ? mode : rfid_device_set(dev, RFID_SET_GATE_MODE, mode);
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
#define NUMBER(name, id) READ_WRITE(name, number_show, number_store, RFID_SET_##id)
#define MASK(name, id) READ_WRITE(name, mask_show, number_store, RFID_SET_##id)
#define COUNT(name, member) \
	READ_ONLY(name, count_show, .offset = offsetof(struct rfid_status, member))

static struct attribute *settings[] = {
	READ_WRITE(protocol, protocol_show, protocol_store),
	READ_WRITE(name, name_show, name_store),
	READ_ONLY(tty, tty_show),
	READ_ONLY(state, state_show),
	NUMBER(gap_ms, GAP_MS),
	NUMBER(frame_timeout_ms, FRAME_TIMEOUT_MS),
	NUMBER(echo, ECHO),

	NUMBER(scan, SCAN),
	NUMBER(poll_ms, POLL_MS),
	NUMBER(silence_ms, SILENCE_MS),
	MASK(antennas, ANTENNAS),
	READ_WRITE(addresses, addresses_show, addresses_store),
	READ_WRITE(air, air_show, air_store),

	NUMBER(depart_ms, DEPART_MS),
	NUMBER(min_reads, MIN_READS),
	READ_WRITE(rssi_floor, rssi_floor_show, rssi_floor_store),
	NUMBER(max_tags, MAX_TAGS),
	MASK(antennas_outside, ANTENNAS_OUTSIDE),
	MASK(antennas_inside, ANTENNAS_INSIDE),
	COUNT(present, present),

	READ_WRITE(gate_mode, gate_mode_show, gate_mode_store),
	NUMBER(gate_relay, GATE_RELAY),
	NUMBER(gate_pulse_ms, GATE_PULSE_MS),
	COUNT(list_ids, gate.list_ids),
	COUNT(list_prefixes, gate.list_prefixes),
	NULL,
};

const struct attribute_group rfid_settings_group = {
	.attrs = settings,
};
