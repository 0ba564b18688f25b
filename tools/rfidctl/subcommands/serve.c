// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl serve: keep a reader attached as its file in /etc/rfid says. */
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sysexits.h>
#include <unistd.h>

#include "proto/proto.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/attachment.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/failure.h"
#include "rfidctl/shared/load_list.h"
#include "rfidctl/shared/plan.h"
#include "rfidctl/shared/subcommand.h"

struct service {
	char path[PATH_MAX];
	struct plan plan; /* in force; its ids are freed once loaded */
	bool ready;

	/* As attached, which a reload cannot change. */
	char port[PATH_MAX];
	unsigned int protocol;
	unsigned int baud;
};

/* The protocol of sd_notify(3): one datagram. */
static void notify_systemd(const char *state)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t len = path ? strlen(path) : 0;
	int fd;

	if (!len || len >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, len);
	if (*path == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0 ||
	    sendto(fd, state, strlen(state), 0, (struct sockaddr *)&address,
		   offsetof(struct sockaddr_un, sun_path) + len) < 0)
		fail_errno("cannot notify systemd");
	if (fd >= 0)
		close(fd);
}

static int set_gate(struct rfid_reader *reader, const struct config *config,
		    enum rfid_gate_mode mode)
{
	struct rfid_gate_config gate = {
		.mode = mode,
		.relay = config->values[CONFIG_GATE_RELAY].number,
		.pulse_ms = config->values[CONFIG_GATE_PULSE_MS].number,
	};

	if (rfid_reader_set_gate(reader, &gate))
		return fail_errno("cannot set up the gate");
	return EXIT_SUCCESS;
}

/* Writes what differs from @old, or with NULL what the file sets. */
static int write_settings(unsigned int device, const struct config *config,
			  const struct config *old)
{
	for (enum config_key key = CONFIG_ECHO; key < CONFIG_KEYS; key++) {
		const struct config_value *value = &config->values[key];

		if (old ? !strcmp(value->text, old->values[key].text) :
			  !value->line)
			continue;
		if (set_setting(device, config_key_name(key), value->text))
			return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}

/* A crash or an unplug in mid-pulse may have left such a relay closed. */
static void release_relay(struct rfid_reader *reader,
			  const struct config *config)
{
	const struct config_value *values = config->values;
	const struct rfid_proto *proto =
		rfid_proto_by_id(values[CONFIG_PROTOCOL].number);
	struct rfid_command command = { 0 };
	struct rfid_order order = { 0 };
	unsigned int node = 0;

	if (!proto || !proto->relays || proto->relay_timed ||
	    values[CONFIG_GATE_MODE].number == RFID_GATE_OFF ||
	    !values[CONFIG_GATE_RELAY].number)
		return;
	proto->relay_open(values[CONFIG_GATE_RELAY].number, &order);
	command.protocol = proto->id;
	command.command = order.command;
	command.flags = (order.no_reply ? RFID_COMMAND_NO_REPLY : 0) |
			(config->address_count ? RFID_COMMAND_HAS_ADDRESS : 0);
	do {
		command.address = config->addresses[node];
		/* A reader that is switched off is still worth waiting for. */
		if (rfid_reader_request(reader, &command, order.data, order.len,
					order.timeout_ms, NULL))
			fail_request(reader, "the relay's release");
	} while (++node < config->address_count);
}

static int set_up(struct rfid_reader *reader, unsigned int device,
		  void *context)
{
	struct service *service = context;
	const struct config *config = &service->plan.config;
	const struct config_value *values = config->values;

	if (write_settings(device, config, NULL))
		return EXIT_FAILURE;
	release_relay(reader, config);
	/* The list comes first, or an alarm would sound for every tag. */
	if (load_list(reader, &service->plan.list) ||
	    set_gate(reader, config, values[CONFIG_GATE_MODE].number) ||
	    set_setting(device, "scan", values[CONFIG_SCAN].text))
		return EXIT_FAILURE;
	list_free(&service->plan.list);
	service->ready = true;
	notify_systemd("READY=1");
	return EXIT_SUCCESS;
}

/* The list is last among the steps that can fail, as it cannot be undone. */
static int swap_plan(struct rfid_reader *reader, unsigned int device,
		     const struct plan *plan, const struct config *old)
{
	const struct config *config = &plan->config;
	int mode = config->values[CONFIG_GATE_MODE].number;
	bool same_mode = mode == old->values[CONFIG_GATE_MODE].number;

	/* A list that neither file names came from "allow load", and stays. */
	bool has_list = config->values[CONFIG_LIST].text ||
			old->values[CONFIG_LIST].text;

	/* One mode's list must never be judged by the other mode. */
	if (set_gate(reader, config, same_mode ? mode : RFID_GATE_OFF) ||
	    write_settings(device, config, old) ||
	    (has_list && load_list(reader, &plan->list))) {
		write_settings(device, old, config);
		set_gate(reader, old, old->values[CONFIG_GATE_MODE].number);
		return EXIT_FAILURE;
	}
	if (!same_mode)
		set_gate(reader, config, mode);
	set_setting(device, "scan", config->values[CONFIG_SCAN].text);
	return EXIT_SUCCESS;
}

static bool needs_restart(const struct service *service,
			  const struct config_value *values)
{
	return strcmp(service->port, values[CONFIG_PORT].text) ||
	       service->protocol != values[CONFIG_PROTOCOL].number ||
	       service->baud != values[CONFIG_BAUD].number;
}

static bool try_reload(struct rfid_reader *reader, unsigned int device,
		       struct service *service)
{
	struct plan plan;

	if (!read_plan(&plan, service->path))
		return false;
	if (swap_plan(reader, device, &plan, &service->plan.config)) {
		free_plan(&plan);
		return false;
	}
	if (needs_restart(service, plan.config.values))
		note("%s: warning: a new port, protocol or baud takes effect only on a restart",
		     service->path);
	free_plan(&service->plan);
	service->plan = plan;
	list_free(&service->plan.list);
	return true;
}

static void reload(struct rfid_reader *reader, unsigned int device,
		   void *context)
{
	struct service *service = context;

	if (try_reload(reader, device, service)) {
		note("reloaded %s", service->path);
		notify_systemd("STATUS=");
	} else {
		note("not reloaded: the old settings and list stay in force");
		notify_systemd(
			"STATUS=The last reload failed; see the journal");
	}
}

static int run_serve(int argc, char **argv)
{
	static const struct option known[] = { { 0 } };
	struct service service = { 0 };
	const struct config_value *values = service.plan.config.values;
	int status;

	next_option(argc, argv, known);
	expect_arguments(argc, argv, 1, 1);
	if (!config_path(service.path, argv[optind]) ||
	    !read_plan(&service.plan, service.path))
		return EX_CONFIG;
	snprintf(service.port, sizeof(service.port), "%s",
		 values[CONFIG_PORT].text);
	service.protocol = values[CONFIG_PROTOCOL].number;
	service.baud = values[CONFIG_BAUD].number;

	status = attach_and_wait(&(struct attach_options){
		.tty = service.port,
		.protocol = service.protocol,
		.baud = service.baud,
		.name = argv[optind],
		.echo = values[CONFIG_ECHO].number,
		.setup = set_up,
		.reload = reload,
		.context = &service,
	});
	free_plan(&service.plan);
	/* An unplug is no failure of the service: udev starts it again. */
	return service.ready ? EXIT_SUCCESS : status;
}

SUBCOMMAND(
	"serve", "attach a reader as /etc/rfid/NAME.conf says",
	"rfidctl serve NAME\n"
	"\n"
	"Attaches the port, applies the settings, loads the list, and stays until it is\n"
	"ended or the port goes away. SIGHUP reads the file and the list again.\n"
	"A mistake in either gives exit status 78. See rfid.conf(5).\n",
	run_serve);
