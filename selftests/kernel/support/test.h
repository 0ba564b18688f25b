/* SPDX-License-Identifier: GPL-2.0-only */
/* What every test program includes. */
#ifndef SELFTESTS_TEST_H
#define SELFTESTS_TEST_H

#include <fcntl.h>
#include <kselftest_harness.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>

#include "door.h"
#include "gate.h"
#include "genl.h"
#include "module.h"
#include "reader.h"

/* Guests are emulated, and may share their host with a build. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 120
#define LONG_TIMEOUT rounds(600, 7200)

#define NS_PER_MS 1000000ULL

/* For tests that change the module: however they end, it is loaded afresh. */
#define MODULE_FIXTURE(name)          \
	FIXTURE(name){};              \
	FIXTURE_SETUP(name)           \
	{                             \
	}                             \
	FIXTURE_TEARDOWN_PARENT(name) \
	{                             \
		module_reload("");    \
	}                             \
	FIXTURE_DATA(name)

#endif
