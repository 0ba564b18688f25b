// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl serve: keep a reader attached as its file in /etc/rfid says. */
#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <sysexits.h>
#include <unistd.h>

#include "fittings.h"
#include "list_keeper.h"
#include "locks.h"
#include "notify.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/attachment.h"
#include "rfidctl/shared/doors.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/load_list.h"
#include "rfidctl/shared/plan.h"
#include "rfidctl/shared/plan_warnings.h"
#include "rfidctl/shared/print.h"
#include "rfidctl/shared/reload.h"
#include "rfidctl/shared/subcommand.h"
#include "settings.h"

#define RETRY_SECONDS 2

struct service {
	const char *name;
	char path[PATH_MAX];
	struct config config; /* in force */
	struct next_list first_list;
	struct list_keeper keeper;
	struct locks locks;
	bool ready;

	/* Our own, as the last events are read after the detach. */
	struct rfid_reader *reader;
	unsigned int device;

	int epoll;
	int retry_timer;
	int reload_socket;

	/* As attached, which a reload cannot change. */
	char port[PATH_MAX];
	unsigned int protocol;
	unsigned int baud;
};

static bool read_config(struct config *config, const char *path)
{
	struct problem problem;

	if (config_read_file(config, path, &problem)) {
		alert("%s: %s", path, problem.text);
		config_free(config);
		return false;
	}
	warn_of_config(config, path);
	return true;
}

static void retry_later(const struct service *service)
{
	struct itimerspec when = { .it_value.tv_sec = RETRY_SECONDS };

	timerfd_settime(service->retry_timer, 0, &when, NULL);
}

static struct fittings fittings_of(const struct service *service, bool retrying)
{
	return (struct fittings){ service->reader, service->device,
				  &service->config, retrying };
}

/* False if something can never be done. @old may be NULL. */
static bool fit_doors(const struct service *service, const struct config *old,
		      bool retrying)
{
	struct fittings fittings = fittings_of(service, retrying);
	unsigned int outcomes = fit_inputs(&fittings, old) |
				fit_leds(&fittings, old) |
				fit_power(&fittings, RFID_ADDRESS_ANY);

	if (outcomes & FIT_LATER)
		retry_later(service);
	return !(outcomes & FIT_REFUSED);
}

static void follow_device(const struct service *service,
			  const struct rfid_device_record *record)
{
	struct fittings fittings = fittings_of(service, false);
	int address = record->fields & RFID_HAS_ADDRESS ? record->address :
							  RFID_ADDRESS_ANY;

	note_state(record);
	if (record->state == RFID_STATE_PROTOCOL)
		fit_doors(service, NULL, false);
	/* It may have been replaced, or have lost its power with its supply. */
	if (record->state == RFID_STATE_BACK &&
	    fit_power(&fittings, address) & FIT_LATER)
		retry_later(service);
}

static void follow(struct service *service, const struct rfid_record *record)
{
	const struct rfid_gate_record *gate = (const void *)record;

	if (record->type == RFID_RECORD_LOST)
		locks_recover(&service->locks, service->reader);
	else if (record->type == RFID_RECORD_DEVICE)
		follow_device(service, (const void *)record);
	else if (gate->gate.source == RFID_GATE_SOURCE_USER &&
		 gate->gate.fields & RFID_HAS_UID)
		locks_follow(&service->locks, &gate->gate);
}

static void catch_up(struct service *service)
{
	const struct rfid_record *record;

	while (rfid_reader_read(service->reader, &record, 1, 0) > 0)
		follow(service, record);
	if (!locks_save(&service->locks))
		retry_later(service);
}

static int watch(const struct service *service, int fd)
{
	struct epoll_event event = { .events = EPOLLIN };

	return fd < 0 ? 0 :
			epoll_ctl(service->epoll, EPOLL_CTL_ADD, fd, &event);
}

static int start_watching(struct service *service)
{
	char node[32];

	snprintf(node, sizeof(node), "rfid%u", service->device);
	service->reader = open_reader(node, RFID_OPEN_WRITE);
	if (!service->reader)
		return EXIT_FAILURE;
	service->reload_socket = reload_listen(service->name);
	if (rfid_reader_select(service->reader,
			       RFID_SELECT(RFID_RECORD_GATE) |
				       RFID_SELECT(RFID_RECORD_DEVICE)) ||
	    watch(service, rfid_reader_get_fd(service->reader)) ||
	    watch(service, service->reload_socket) ||
	    watch(service, service->retry_timer) ||
	    watch(service, service->keeper.clock) ||
	    watch(service, service->keeper.edits))
		return fail_errno("cannot watch %s", node);
	return EXIT_SUCCESS;
}

/* Only then may the relay be touched unasked: it could be a lamp's. */
static bool relay_is_a_doors(const struct service *service)
{
	const struct config *config = &service->config;
	bool has_button = config->values[CONFIG_EXIT_INPUT].number;

	for (unsigned int i = 0; i < config->door_count; i++)
		has_button |= config->doors[i].values[CONFIG_EXIT_INPUT].number;
	return has_button || service->locks.on_record ||
	       config->values[CONFIG_GATE_MODE].number != RFID_GATE_OFF;
}

static int set_up(struct rfid_reader *reader, unsigned int device,
		  void *context)
{
	struct service *service = context;
	const struct config *config = &service->config;
	const struct config_value *values = config->values;

	service->device = device;
	locks_read(&service->locks, service->name);
	if (start_watching(service) || write_settings(device, config, NULL) ||
	    set_gate(reader, config, RFID_GATE_OFF))
		return EXIT_FAILURE;
	if (relay_is_a_doors(service))
		release_relay(reader, config);
	fit_doors(service, NULL, false);
	/* The list comes first, or an alarm would sound for every tag. */
	if (locks_restore(&service->locks, reader) ||
	    load_list(reader, &service->first_list.list) ||
	    set_gate(reader, config, values[CONFIG_GATE_MODE].number) ||
	    set_setting(device, "scan", values[CONFIG_SCAN].text))
		return EXIT_FAILURE;
	list_keeper_loaded(&service->keeper, reader, config,
			   &service->first_list);
	service->ready = true;
	notify_systemd("READY=1");
	return EXIT_SUCCESS;
}

static bool differs(const struct config *config, const struct config *old,
		    enum config_key key)
{
	return strcmp(config->values[key].text, old->values[key].text);
}

/* A door that joins the bus starts unlocked. */
static int change_settings(struct service *service, const struct config *to,
			   const struct config *from)
{
	int status = write_settings(service->device, to, from);

	if (differs(to, from, CONFIG_ADDRESSES) &&
	    locks_restore(&service->locks, service->reader))
		return EXIT_FAILURE;
	return status;
}

/* The list is last among the steps that can fail, as it cannot be undone. */
static int swap_plan(struct service *service, const struct config *config,
		     const struct list *list)
{
	const struct config *old = &service->config;
	struct rfid_reader *reader = service->reader;
	int mode = config->values[CONFIG_GATE_MODE].number;

	/* No list is judged by the other mode, and no door before its lock. */
	bool pause = differs(config, old, CONFIG_GATE_MODE) ||
		     differs(config, old, CONFIG_ADDRESSES);

	/* A list that neither file names came from "allow load", and stays. */
	bool has_list = config->values[CONFIG_LIST].text ||
			old->values[CONFIG_LIST].text;

	if (set_gate(reader, config, pause ? RFID_GATE_OFF : mode) ||
	    change_settings(service, config, old) ||
	    (has_list && load_list(reader, list))) {
		change_settings(service, old, config);
		set_gate(reader, old, old->values[CONFIG_GATE_MODE].number);
		fit_doors(service, NULL, true);
		return EXIT_FAILURE;
	}
	if (pause)
		set_gate(reader, config, mode);
	set_setting(service->device, "scan", config->values[CONFIG_SCAN].text);
	return EXIT_SUCCESS;
}

static bool needs_restart(const struct service *service,
			  const struct config_value *values)
{
	return strcmp(service->port, values[CONFIG_PORT].text) ||
	       service->protocol != values[CONFIG_PROTOCOL].number ||
	       service->baud != values[CONFIG_BAUD].number;
}

/* Puts the file and its list in force, and hands the old settings back. */
static bool take_over(struct service *service, struct config *old)
{
	struct next_list next;
	struct config config;

	if (!read_config(&config, service->path))
		return false;
	if (!list_keeper_read(&service->keeper, &config, false, &next)) {
		config_free(&config);
		return false;
	}
	catch_up(service);
	if (swap_plan(service, &config, &next.list)) {
		next_list_free(&next);
		config_free(&config);
		return false;
	}
	*old = service->config;
	service->config = config;
	list_keeper_loaded(&service->keeper, service->reader, &config, &next);
	return true;
}

static bool reload(void *context)
{
	struct service *service = context;
	struct config old;
	bool whole;

	/* Even if the file is refused: "rfidctl set" may have brought a door back. */
	catch_up(service);
	whole = !locks_restore(&service->locks, service->reader);
	if (!take_over(service, &old)) {
		alert("not reloaded: the old settings and list stay in force");
		if (!service->keeper.fell_back)
			notify_systemd(
				"STATUS=The last reload failed; see the journal");
		return false;
	}
	whole &= fit_doors(service, &old, false);
	config_free(&old);
	if (needs_restart(service, service->config.values))
		note("%s: warning: a new port, protocol or baud takes effect only on a restart",
		     service->path);
	note("reloaded %s%s", service->path,
	     whole ? "" : ", except for what was refused");
	notify_systemd(
		whole ? "STATUS=" :
			"STATUS=A part of the last reload failed; see the journal");
	return whole;
}

static void work(void *context)
{
	struct service *service = context;
	uint64_t expiries;

	catch_up(service);
	if (read(service->retry_timer, &expiries, sizeof(expiries)) > 0)
		fit_doors(service, NULL, true);
	list_keeper_work(&service->keeper, service->reader, &service->config);
	reload_answer(service->reload_socket, reload, service);
}

static int attach(struct service *service)
{
	const struct config_value *values = service->config.values;
	int status;

	snprintf(service->port, sizeof(service->port), "%s",
		 values[CONFIG_PORT].text);
	service->protocol = values[CONFIG_PROTOCOL].number;
	service->baud = values[CONFIG_BAUD].number;
	service->epoll = epoll_create1(EPOLL_CLOEXEC);
	service->retry_timer =
		timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	service->reload_socket = -1;
	if (service->epoll < 0 || service->retry_timer < 0)
		return fail_errno("cannot wait for events");

	status = attach_and_wait(&(struct attach_options){
		.tty = service->port,
		.protocol = service->protocol,
		.baud = service->baud,
		.name = service->name,
		.echo = values[CONFIG_ECHO].number,
		.setup = set_up,
		.reload = reload,
		.work = work,
		.work_fd = service->epoll,
		.context = service,
	});
	reload_stop_listening(service->name, service->reload_socket);
	if (service->ready) {
		catch_up(service);
		list_keeper_follow_edits(&service->keeper, &service->config);
	}
	rfid_reader_close(service->reader);
	close(service->retry_timer);
	close(service->epoll);
	/* An unplug is no failure of the service: udev starts it again. */
	return service->ready ? EXIT_SUCCESS : status;
}

static int run_serve(int argc, char **argv)
{
	static const struct option known[] = { { 0 } };
	static struct service service;
	int status;

	next_option(argc, argv, known);
	expect_arguments(argc, argv, 1, 1);
	service.name = argv[optind];
	if (!config_path(service.path, service.name) ||
	    !read_config(&service.config, service.path))
		return EX_CONFIG;

	status = list_keeper_open(&service.keeper, service.name, service.path);
	if (!status && !list_keeper_read(&service.keeper, &service.config, true,
					 &service.first_list))
		status = EX_CONFIG;
	if (!status) {
		status = attach(&service);
		if (!service.ready)
			next_list_free(&service.first_list);
	}
	list_keeper_close(&service.keeper);
	config_free(&service.config);
	return status;
}

SUBCOMMAND(
	"serve", "attach a reader as /etc/rfid/NAME.conf says",
	"rfidctl serve NAME\n"
	"\n"
	"Attaches the port, applies the settings, loads the list, and stays until it is\n"
	"ended or the port goes away. 'rfidctl config reload' or SIGHUP reads the file\n"
	"and the list again. After a mistake in the list it starts from the last good\n"
	"one, and a door that was locked is locked again; both are kept in /var/lib/rfid.\n"
	"A mistake that it cannot get round gives exit status 78. See rfid.conf(5).\n",
	run_serve);
