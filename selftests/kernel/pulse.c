// SPDX-License-Identifier: GPL-2.0-only
/* RFID_IOC_PULSE and RFID_IOC_AWAIT_RELEASE. */
#include "support/test.h"

FIXTURE(pulse)
{
	struct rig *rig;
	struct node *node;
	struct rfid_pulse pulse;
	union record reply;
	unsigned long request;
	pthread_t thread;
	_Atomic pid_t tid;
	int error;
};

typedef FIXTURE_DATA(pulse) state;

FIXTURE_SETUP(pulse)
{
	self->rig = rig_start("cl7206");
	self->node = node_open(self->rig, GATES);
	self->pulse = (struct rfid_pulse){
		.relay = 1,
		.pulse_ms = 100,
		.timeout_ms = RFID_TIMEOUT_MAX_MS,
		.reply = (uintptr_t)&self->reply,
		.reply_size = sizeof(self->reply),
	};
}

FIXTURE_TEARDOWN(pulse)
{
	/* With the far end gone first, nothing waits for a release. */
	close(self->rig->far_end);
}

static void *call(void *context)
{
	state *self = context;

	self->tid = gettid();
	self->error = ERRNO(ioctl(self->node->fd, self->request, &self->pulse));
	return NULL;
}

static void start(state *self, unsigned long request)
{
	self->request = request;
	self->tid = 0;
	if (request == RFID_IOC_AWAIT_RELEASE) {
		self->pulse.pulse_ms = 0;
		self->pulse.timeout_ms = 0;
	}
	if (pthread_create(&self->thread, NULL, call, self))
		fail("cannot start a thread");
}

static int finish(state *self)
{
	pthread_join(self->thread, NULL);
	return self->error;
}

static void close_relay(state *self)
{
	start(self, RFID_IOC_PULSE);
	if (strcmp(RELAY_CLOSE, hear_data(self->rig, CL7206_OUTPUTS)))
		fail("that was no close");
	reply(self->rig, CL7206_OUTPUTS, 0, "00");
	errno = finish(self);
	if (errno)
		fail("the pulse failed: %m");
}

TEST_F(pulse, the_driver_ends_it_with_the_file_closed)
{
	u64 start_ms = now_ms();

	close_relay(self);
	EXPECT_STREQ("00", data_hex(&self->reply.frame));
	node_close(self->node);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(self->rig, CL7206_OUTPUTS));
	EXPECT_LE(start_ms + 100, now_ms());
}

TEST_F(pulse, a_refusal_comes_with_its_reply_and_is_released)
{
	start(self, RFID_IOC_PULSE);
	hear_data(self->rig, CL7206_OUTPUTS);
	reply(self->rig, CL7206_OUTPUTS, 0, "01");
	EXPECT_EQ(EREMOTEIO, finish(self));
	EXPECT_STREQ("01", data_hex(&self->reply.frame));
	EXPECT_EQ(EREMOTEIO, next_gate(self->node)->error);
	EXPECT_STREQ(RELAY_RELEASE, hear_data(self->rig, CL7206_OUTPUTS));
}

TEST_F(pulse, a_release_that_fails_is_told_and_repeated)
{
	close_relay(self);
	start(self, RFID_IOC_AWAIT_RELEASE);
	EXPECT_EQ(ETIMEDOUT, finish(self));
	for (int i = 0; i < 3; i++)
		EXPECT_STREQ(RELAY_RELEASE,
			     hear_data(self->rig, CL7206_OUTPUTS));
}

TEST_F(pulse, refusals_do_not_end_the_releases_of_a_close_that_may_have_worked)
{
	self->pulse.timeout_ms = 1;
	start(self, RFID_IOC_PULSE);
	EXPECT_STREQ(RELAY_CLOSE, hear_data(self->rig, CL7206_OUTPUTS));
	finish(self);
	/* The first refusal may be the close's, and then it is asked again. */
	for (int i = 0; i < 7; i++) {
		EXPECT_STREQ(RELAY_RELEASE,
			     hear_data(self->rig, CL7206_OUTPUTS));
		reply(self->rig, CL7206_OUTPUTS, 0, "01");
	}
}

TEST_F(pulse, a_short_one_does_not_cut_a_long_one)
{
	self->pulse.pulse_ms = RFID_PULSE_MAX_MS;
	close_relay(self);
	self->pulse.pulse_ms = RFID_PULSE_MIN_MS;
	close_relay(self);
	EXPECT_EQ(NULL, hear_within(self->rig, 200));
}

TEST_F(pulse, a_detach_wakes_the_waiter)
{
	self->pulse.pulse_ms = RFID_PULSE_MAX_MS;
	close_relay(self);
	start(self, RFID_IOC_AWAIT_RELEASE);
	AWAIT(self->tid && sleeps_in(self->tid, SYS_ioctl));
	rig_detach(self->rig);
	EXPECT_EQ(ENODEV, finish(self));
	EXPECT_STREQ(RELAY_RELEASE, hear_data(self->rig, CL7206_OUTPUTS));
}

static void on_signal(int signal)
{
}

TEST_F(pulse, a_signal_does_not_close_twice)
{
	struct sigaction action = { .sa_handler = on_signal,
				    .sa_flags = SA_RESTART };

	MUST(sigaction(SIGUSR1, &action, NULL));
	start(self, RFID_IOC_PULSE);
	EXPECT_STREQ(RELAY_CLOSE, hear_data(self->rig, CL7206_OUTPUTS));
	pthread_kill(self->thread, SIGUSR1);
	EXPECT_EQ(EINTR, finish(self));
	reply(self->rig, CL7206_OUTPUTS, 0, "00");
	EXPECT_STREQ(RELAY_RELEASE, hear_data(self->rig, CL7206_OUTPUTS));
}

TEST_F(pulse, on_a_bus_each_reader_is_addressed)
{
	unsigned int closed = 0;

	set(self->rig, "addresses", "3 5");
	self->pulse.pulse_ms = RFID_PULSE_MAX_MS;
	start(self, RFID_IOC_PULSE);
	for (int i = 0; i < 2; i++) {
		const struct heard *heard = hear(self->rig);

		EXPECT_STREQ(RELAY_CLOSE, heard->data);
		closed |= 1 << heard->address;
		reply_from(self->rig, heard->address, CL7206_OUTPUTS, 0, "00");
	}
	EXPECT_EQ(0, finish(self));
	EXPECT_EQ(1 << 3 | 1 << 5, closed);
}

#define EXPECT_REFUSED(error, request, member, value)                          \
	do {                                                                   \
		struct rfid_pulse bad = self->pulse;                           \
		bad.member = (value);                                          \
		EXPECT_EQ(error, ERRNO(ioctl(self->node->fd, request, &bad))); \
	} while (0)

TEST_F(pulse, bad_arguments_send_nothing)
{
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, flags, RFID_COMMAND_NO_REPLY);
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, address, 1);
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, relay, 0);
	EXPECT_REFUSED(EOPNOTSUPP, RFID_IOC_PULSE, relay, 5);
	EXPECT_REFUSED(EOPNOTSUPP, RFID_IOC_PULSE, relay, 257);
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, pulse_ms, RFID_PULSE_MIN_MS - 1);
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, pulse_ms, RFID_PULSE_MAX_MS + 1);
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, timeout_ms,
		       RFID_TIMEOUT_MAX_MS + 1);
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, reserved[4], 1);
	EXPECT_REFUSED(EMSGSIZE, RFID_IOC_PULSE, reply_size,
		       RFID_RECORD_MAX - 1);
	EXPECT_REFUSED(ECANCELED, RFID_IOC_PULSE, protocol, RFID_PROTOCOL_M200);
	EXPECT_REFUSED(EINVAL, RFID_IOC_AWAIT_RELEASE, pulse_ms, 100);
	self->pulse.flags = RFID_COMMAND_HAS_ADDRESS;
	EXPECT_REFUSED(EINVAL, RFID_IOC_PULSE, address, 256);
	EXPECT_EQ(EFAULT, ERRNO(ioctl(self->node->fd, RFID_IOC_PULSE, NULL)));
	set(self->rig, "protocol", "auto");
	EXPECT_REFUSED(ENOPROTOOPT, RFID_IOC_PULSE, relay, 1);
	EXPECT_EQ(0, counter(self->rig, "sent_bytes"));
}

TEST_HARNESS_MAIN
