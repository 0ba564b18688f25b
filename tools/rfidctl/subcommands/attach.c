// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl attach: holds a port for as long as its reader should exist. */
#include <string.h>

#include "rfidctl/shared/args.h"
#include "rfidctl/shared/attachment.h"
#include "rfidctl/shared/subcommand.h"

/* What ldattach would get. */
static unsigned int module_protocol(void)
{
	FILE *parameter = fopen("/sys/module/n_rfid/parameters/protocol", "re");
	int protocol = -1;
	char name[32];

	if (parameter && fscanf(parameter, "%31s", name) == 1)
		protocol = rfid_protocol_from_name(name);
	if (parameter)
		fclose(parameter);
	return protocol < 0 ? RFID_PROTOCOL_AUTO : protocol;
}

static int run_attach(int argc, char **argv)
{
	static const struct option known[] = {
		{ "protocol", required_argument, NULL, 'p' },
		{ "baud", required_argument, NULL, 'b' },
		{ "name", required_argument, NULL, 'n' },
		{ "scan", no_argument, NULL, 's' },
		{ "echo", no_argument, NULL, 'e' },
		{ 0 },
	};
	struct attach_options options = { .protocol = module_protocol() };
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		switch (option) {
		case 'p':
			options.probe = !strcasecmp(optarg, "probe");
			if (!options.probe)
				options.protocol = protocol_argument(optarg);
			break;
		case 'b':
			options.baud =
				number_argument("--baud", optarg, 50, 12000000);
			break;
		case 'n':
			options.name = optarg;
			break;
		case 's':
			options.scan = true;
			break;
		case 'e':
			options.echo = true;
			break;
		}
	}
	expect_arguments(argc, argv, 1, 1);
	options.tty = argv[optind];
	return attach_and_wait(&options);
}

SUBCOMMAND(
	"attach", "turn a serial port into /dev/rfidN",
	"rfidctl attach [--protocol P] [--baud N] [--name NAME] [--scan] [--echo] TTY\n"
	"\n"
	"Prints the new node's path and stays in the foreground. A signal detaches and\n"
	"restores the port (status 0); an unplug or hang-up ends it with status 1.\n"
	"\n"
	"  --protocol P     a protocol; auto, which listens (the default); or probe,\n"
	"                   which asks the reader for its protocol and speed\n"
	"  --baud N         default: the protocol's usual speed, or 115200 for auto\n"
	"  --name NAME      a name for events, and to use as DEV\n"
	"  --scan           keep the scan on\n"
	"  --echo           drop the echo of a two-wire RS-485 line\n",
	run_attach);
