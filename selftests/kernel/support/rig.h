/* SPDX-License-Identifier: GPL-2.0-only */
/* An attached tty whose far end the test holds. It needs only libc. */
#ifndef SELFTESTS_RIG_H
#define SELFTESTS_RIG_H

#include <linux/rfid.h>
#include <pthread.h>

#include "base.h"

#define UART "/dev/ttyS1"
#define UART_FAR_END "/dev/ttyS2"
#define FTDI "/dev/ttyUSB0"
#define FTDI_FAR_END "/dev/ttyS3"
#define PARAMETERS "/sys/module/n_rfid/parameters/"

#define FRAMES RFID_SELECT(RFID_RECORD_FRAME)
#define READS RFID_SELECT(RFID_RECORD_READ)
#define ARRIVALS RFID_SELECT(RFID_RECORD_ARRIVE)
#define DEPARTURES RFID_SELECT(RFID_RECORD_DEPART)
#define GATES RFID_SELECT(RFID_RECORD_GATE)
#define INPUTS RFID_SELECT(RFID_RECORD_INPUT)
#define STATES RFID_SELECT(RFID_RECORD_DEVICE)
#define SENT RFID_SELECT(RFID_RECORD_SENT)
#define JUNK RFID_SELECT(RFID_RECORD_JUNK)
#define EVERYTHING (RFID_SELECT_EVENTS | FRAMES | SENT | JUNK)

enum line {
	LINE_PTY,
	LINE_UART,
	LINE_FTDI, /* already plugged in */
};

struct rig {
	int tty;
	int far_end; /* where the reader would be */
	char tty_path[32];
	u32 index; /* N of rfidN */
	const char *protocol; /* what the test plays */
	struct ear *ear; /* reader.c's */
};

/* Opens both ends of a raw, empty line. */
struct rig *rig_wire(enum line line);
struct rig *rig_wire_ports(const char *path, const char *far_path);
/* Another process has the far end. */
struct rig *rig_wire_near_end(const char *path);

/* Long stalls of the guest must not cut frames, so the timeout is a minute. */
void rig_attach(struct rig *rig, const char *protocol);

struct rig *rig_start_on(enum line line, const char *protocol);
struct rig *rig_start(const char *protocol); /* on a pty */
void rig_detach(struct rig *rig);
void rig_hang_up(struct rig *rig);
void rig_close_tty(struct rig *rig);
void rig_free(struct rig *rig); /* closes both ends */

/*
 * Emulated lines ignore their speed, but the driver allows for the time that
 * bytes take at it: here, 33 ms each. That outlasts a stall of the guest.
 */
void rig_slow_down(const struct rig *rig);

int set_ldisc(int tty, int ldisc); /* 0 or an errno */
const char *node_path(const struct rig *rig);
const char *sysfs_path(const struct rig *rig, const char *name);

int try_set(const struct rig *rig, const char *name, const char *value);
void set(const struct rig *rig, const char *name, const char *value);
const char *get(const struct rig *rig, const char *name);
u64 get_number(const struct rig *rig, const char *name);
u64 counter(const struct rig *rig, const char *name);

/* Sends bytes from the far end. */
void say(const struct rig *rig, const void *bytes, size_t len);
void say_hex(const struct rig *rig, const char *hex);

/* The same, and waits until the driver has them. */
void say_piece(const struct rig *rig, const void *bytes, size_t len);

/* The next @len bytes that reach the far end, in hex. */
const char *hear_hex(const struct rig *rig, size_t len);

union record {
	struct rfid_record header;
	struct rfid_lost_record lost;
	struct rfid_frame_record frame;
	struct rfid_tag_record tag;
	struct rfid_visit_record visit;
	struct rfid_gate_record gate;
	struct rfid_input_record input;
	struct rfid_device_record device;
	u8 room[RFID_RECORD_MAX];
};

/* An open /dev/rfidN. A record lasts until the next one is asked for. */
struct node {
	int fd;
	size_t used;
	size_t len;
	union record buffer[8];
};

struct node *node_open_with(const struct rig *rig, int flags, u32 select);
struct node *node_open(const struct rig *rig, u32 select); /* to write, too */
void node_close(struct node *node);
int node_ioctl(const struct node *node, unsigned long request, u32 value);
struct rfid_info node_info(const struct node *node);

bool has_record(const struct node *node);
const union record *next_or_end(struct node *node); /* NULL after a detach */
const union record *next_record(struct node *node);

/* These fail the test if a record of another type comes first. */
const union record *next_of(struct node *node, enum rfid_record_type type);
const struct rfid_frame_record *next_frame(struct node *node);
const struct rfid_tag *next_read(struct node *node);
const struct rfid_tag *next_arrival(struct node *node);
const struct rfid_visit *next_departure(struct node *node);
const struct rfid_gate_event *next_gate(struct node *node);
enum rfid_state next_state(struct node *node);

const char *id_hex(const struct rfid_id *id);
const char *data_hex(const struct rfid_frame_record *frame);

/* write() to the broadcast address; gives 0 or an errno. */
int send_command(int fd, u16 flags, u16 command, const char *hex);

/* A request. If the test has to answer it, it runs in a thread. */
struct call {
	struct rfid_request request;
	union record reply;
	u8 data[RFID_DATA_MAX];
	int fd;
	int error;
	pthread_t thread;
	_Atomic pid_t tid;
};

void call_prepare(struct call *call, int fd, u16 command, const char *hex);
int call_run(struct call *call); /* 0 or an errno, as call_finish() */
void call_start(struct call *call);
void call_await_sleep(const struct call *call);
int call_finish(struct call *call);

/* Loads ids, given in hex and separated by spaces; gives 0 or an errno. */
int load_ids(int fd, const char *ids, u32 tail_bytes);
int set_gate(int fd, enum rfid_gate_mode mode, u32 relay, u32 pulse_ms);

#endif
