/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One attached tty, as the user side sees it. Each call does its own locking, and
 * gives -ENODEV after a detach.
 */
#ifndef RFID_DEVICE_DEVICE_H
#define RFID_DEVICE_DEVICE_H

#include <linux/device.h>
#include <linux/rfid.h>

#define RFID_DEVICES_MAX 256
#define RFID_LISTED_MAX 32

struct rfid_device;
struct rfid_handle;
struct rfid_keeper;
struct rfid_queues;

enum rfid_setting {
	RFID_SET_GAP_MS,
	RFID_SET_FRAME_TIMEOUT_MS,
	RFID_SET_ECHO,
	RFID_SET_SCAN,
	RFID_SET_POLL_MS,
	RFID_SET_SILENCE_MS,
	RFID_SET_ANTENNAS,
	RFID_SET_AIR,
	RFID_SET_DEPART_MS,
	RFID_SET_MIN_READS,
	RFID_SET_FLOOR_MBM, /* an s32; S32_MIN for none */
	RFID_SET_MAX_TAGS,
	RFID_SET_ANTENNAS_OUTSIDE,
	RFID_SET_ANTENNAS_INSIDE,
	RFID_SET_GATE_MODE,
	RFID_SET_GATE_RELAY,
	RFID_SET_GATE_PULSE_MS,
	RFID_SETTINGS
};

/* All that anybody may know of a device, at one moment. */
struct rfid_status {
	struct rfid_info info; /* without what belongs to a file */
	struct rfid_gate_config gate;
	u32 settings[RFID_SETTINGS];
	u32 present;
	unsigned int address_count;
	u16 addresses[RFID_LISTED_MAX];
	u64 counters[RFID_COUNTER_MAX + 1];
};

/* Where a walk through the tags present stands; starts as zeroes. */
struct rfid_walk {
	u32 bucket;
	u32 skip;
};

/* lifetime.c */
int rfid_devices_init(int major, const struct attribute_group **groups);
void rfid_devices_exit(void);
int rfid_devices_accept_ttys(void);
void rfid_devices_refuse_ttys(void);
struct rfid_device *rfid_device_get(u32 index); /* a reference, or NULL */
void rfid_device_put(struct rfid_device *dev);
struct rfid_device *rfid_device_of(struct device *device);
struct rfid_queues *rfid_device_queues(struct rfid_device *dev);
struct rfid_keeper *rfid_device_keeper(struct rfid_device *dev);

/* status.c: these never make the gate wait for their caller. */
int rfid_device_get_status(struct rfid_device *dev, struct rfid_status *status);
int rfid_device_walk(struct rfid_device *dev, struct rfid_walk *walk,
		     int (*visit)(const struct rfid_visit *, void *),
		     void *context);

/* settings.c */
const char *rfid_protocol_name(u16 protocol);
int rfid_device_set_protocol(struct rfid_device *dev, const char *name);
int rfid_device_set(struct rfid_device *dev, enum rfid_setting setting,
		    u32 value);
int rfid_device_set_gate(struct rfid_device *dev,
			 const struct rfid_gate_config *config);

/* naming.c */
int rfid_device_set_name(struct rfid_device *dev, const char *name);
int rfid_device_set_addresses(struct rfid_device *dev, const u16 *addresses,
			      unsigned int count);

/* doors.c */
int rfid_device_load_list(struct rfid_device *dev,
			  const struct rfid_rules *source);
int rfid_device_get_list(struct rfid_device *dev, struct rfid_rules *room);
int rfid_device_wire_door(struct rfid_device *dev,
			  const struct rfid_door_wiring *wiring);
int rfid_device_get_doors(struct rfid_device *dev, struct rfid_doors *doors);

/* handle.c: a file that is open for writing */
struct rfid_handle *rfid_handle_open(struct rfid_device *dev); /* or NULL */
void rfid_handle_close(struct rfid_handle *handle);
int rfid_handle_scan(struct rfid_handle *handle, bool on);
int rfid_handle_claim(struct rfid_handle *handle, bool on, bool nonblock);
bool rfid_handle_has_room(const struct rfid_handle *handle);

/* request.c and pulse.c: the system calls that wait for a reader */
ssize_t rfid_handle_write(struct rfid_handle *handle, const char __user *buffer,
			  size_t len, bool nonblock);
int rfid_handle_request(struct rfid_handle *handle,
			struct rfid_request __user *argument);
int rfid_handle_pulse(struct rfid_handle *handle, bool await_release,
		      const struct rfid_pulse __user *argument);
int rfid_device_work_door(struct rfid_device *dev,
			  const struct rfid_door_command *command);

#endif
