// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl door: working a door by hand, through the gate. */
#include <errno.h>

#include "rfidctl/shared/calls.h"
#include "rfidctl/shared/doors.h"
#include "rfidctl/shared/gate_limits.h"
#include "rfidctl/shared/row.h"

#define UNCHANGED (-1)

/* Beside enum rfid_door_action. */
enum {
	STATUS = RFID_DOOR_CLOSED + 1,
	WIRE,
	ACTIONS
};

struct input_change {
	int input;
	int low;
};

struct order {
	struct call_options options;
	unsigned int action;
	unsigned int pulse_ms;
	struct input_change exit, contact;
	int held_ms;
	bool rewires;
};

static const char *const levels[] = { "high", "low" };

static void out_wiring(struct out *out, const struct rfid_door_wiring *wiring)
{
	if (wiring->exit_input) {
		out_uint(out, "exit_input", wiring->exit_input);
		out_string(out, "exit_level",
			   levels[!!(wiring->polarity & RFID_DOOR_EXIT_LOW)]);
	}
	if (wiring->contact_input) {
		out_uint(out, "contact_input", wiring->contact_input);
		out_string(
			out, "contact_level",
			levels[!!(wiring->polarity & RFID_DOOR_CONTACT_LOW)]);
	}
	if (wiring->held_ms)
		out_uint(out, "held_open_ms", wiring->held_ms);
}

static void print_door(const struct call_options *options,
		       const struct rfid_info *info,
		       const struct rfid_door_status *door)
{
	struct out out = begin_result(options, "door", OUT_LINE);
	char device[32];

	snprintf(device, sizeof(device), "rfid%u", info->device);
	out_string(&out, "device", device);
	if (*info->name)
		out_string(&out, "name", info->name);
	if (door_address(door) != RFID_ADDRESS_ANY)
		out_uint(&out, "address", door_address(door));
	out_string(&out, "mode",
		   door->mode && door->mode < ARRAY_SIZE(action_names) ?
			   action_names[door->mode] :
			   "unknown");
	out_bool(&out, "unlocked", door->state & RFID_DOOR_IS_UNLOCKED);
	if (door->state & (RFID_DOOR_IS_OPEN | RFID_DOOR_IS_CLOSED)) {
		out_bool(&out, "open", door->state & RFID_DOOR_IS_OPEN);
		out_bool(&out, "forced_open",
			 door->state & RFID_DOOR_IS_FORCED_OPEN);
		out_bool(&out, "held_open",
			 door->state & RFID_DOOR_IS_HELD_OPEN);
	}
	out_bool(&out, "silent", door->state & RFID_DOOR_IS_SILENT);
	out_bool(&out, "faulty", door->state & RFID_DOOR_IS_FAULTY);
	out_wiring(&out, &door->wiring);
	out_end(&out);
}

/* Keeps only the door at @address, or all for RFID_ADDRESS_ANY. */
static int get_doors(struct rfid_reader *reader, int address,
		     struct rfid_doors *doors)
{
	if (rfid_reader_get_doors(reader, doors))
		return -1;
	if (address == RFID_ADDRESS_ANY)
		return 0;
	for (unsigned int i = 0; i < doors->count; i++) {
		if (door_address(&doors->doors[i]) == address) {
			doors->doors[0] = doors->doors[i];
			doors->count = 1;
			return 0;
		}
	}
	errno = ENXIO;
	return -1;
}

static int show(struct rfid_reader *reader, const struct rfid_info *info,
		const struct call_options *options)
{
	struct rfid_doors doors;

	if (get_doors(reader, options->address, &doors))
		return fail_door(reader, options->address);
	for (unsigned int i = 0; i < doors.count; i++)
		print_door(options, info, &doors.doors[i]);
	return EXIT_SUCCESS;
}

static void change_input(const struct input_change *change, uint8_t *input,
			 uint16_t *polarity, unsigned int low)
{
	if (change->input != UNCHANGED)
		*input = change->input;
	if (change->low != UNCHANGED)
		*polarity = change->low ? *polarity | low : *polarity & ~low;
}

static int wire(struct rfid_reader *reader, const struct rfid_info *info,
		const struct order *order)
{
	int address = order->options.address;
	struct rfid_door_wiring *wiring;
	struct rfid_doors doors;

	if (get_doors(reader, address, &doors))
		return fail_door(reader, address);
	if (doors.count > 1) {
		errno = EDESTADDRREQ;
		return fail_door(reader, address);
	}
	wiring = &doors.doors[0].wiring;
	change_input(&order->exit, &wiring->exit_input, &wiring->polarity,
		     RFID_DOOR_EXIT_LOW);
	change_input(&order->contact, &wiring->contact_input, &wiring->polarity,
		     RFID_DOOR_CONTACT_LOW);
	if (order->held_ms != UNCHANGED)
		wiring->held_ms = order->held_ms;
	if (wiring->exit_input && wiring->exit_input == wiring->contact_input)
		return fail("input %u cannot be both button and contact",
			    wiring->exit_input);

	if (rfid_reader_wire_door(reader, wiring))
		return errno == EOPNOTSUPP ?
			       fail("%s has no such input",
				    protocol_name(info->protocol)) :
			       fail_door(reader, address);
	if ((wiring->exit_input || wiring->contact_input) &&
	    !(info->flags & RFID_INFO_SCANNING))
		note("inputs are read only during the scan; run 'rfidctl scan rfid%u on'",
		     info->device);
	return EXIT_SUCCESS;
}

static bool is_held(struct rfid_reader *reader, int address)
{
	struct rfid_doors doors;

	return !get_doors(reader, address, &doors) && doors.count == 1 &&
	       doors.doors[0].mode == RFID_DOOR_HOLD;
}

static int work(struct rfid_reader *reader, const char *name,
		const struct rfid_info *info, const struct order *order)
{
	int address = order->options.address;
	struct rfid_gate_config gate;

	if (rfid_reader_work_door(reader, address, order->action,
				  order->pulse_ms)) {
		fail_door(reader, address);
		if (order->action == RFID_DOOR_HOLD && is_held(reader, address))
			note("the hold is in force all the same, and opens the door once the reader obeys; 'auto' ends it");
		return EXIT_FAILURE;
	}
	if ((order->action == RFID_DOOR_OPEN ||
	     order->action == RFID_DOOR_HOLD) &&
	    !rfid_reader_get_gate(reader, &gate))
		warn_of_relay_limits(name, info->protocol, gate.relay,
				     order->pulse_ms);
	return EXIT_SUCCESS;
}

static int carry_out(struct rfid_reader *reader, const char *name,
		     const struct order *order)
{
	struct rfid_info info;
	int status;

	if (rfid_reader_select(reader, 0) ||
	    rfid_reader_get_info(reader, &info))
		return fail_errno("%s", name);
	if (order->action == STATUS)
		return show(reader, &info, &order->options);
	status = order->action == WIRE ? wire(reader, &info, order) :
					 work(reader, name, &info, order);
	if (status || !order->options.json)
		return status;
	return show(reader, &info, &order->options);
}

static void take_wiring_option(struct order *order, int option)
{
	order->rewires = true;
	switch (option) {
	case 'e':
		order->exit.input = number_argument("--exit-input", optarg, 0,
						    RFID_DOOR_INPUTS_MAX);
		break;
	case 'E':
		order->exit.low = word_argument("--exit-level", optarg, levels,
						ARRAY_SIZE(levels));
		break;
	case 'c':
		order->contact.input = number_argument(
			"--contact-input", optarg, 0, RFID_DOOR_INPUTS_MAX);
		break;
	case 'C':
		order->contact.low = word_argument("--contact-level", optarg,
						   levels, ARRAY_SIZE(levels));
		break;
	default:
		order->held_ms = duration_argument_ms(
			"--held-open", optarg, 1000, 0, RFID_HELD_MAX_MS);
	}
}

static void take_action(struct order *order, int argc, char **argv)
{
	const char *words[ACTIONS] = { [STATUS] = "status", [WIRE] = "wire" };

	for (unsigned int action = 0; action < STATUS; action++)
		words[action] = action_names[action];
	order->action = action_argument(argc, argv, words, ARRAY_SIZE(words));
	expect_arguments(argc, argv, 0, order->action == RFID_DOOR_OPEN);
	if (argv[optind])
		order->pulse_ms = duration_argument_ms("MS", argv[optind], 1,
						       RFID_PULSE_MIN_MS,
						       RFID_PULSE_MAX_MS);
	if (order->rewires != (order->action == WIRE))
		exit(usage_error(
			"wire and the options for inputs go only together"));
}

static int run_door(int argc, char **argv)
{
	static const struct option known[] = {
		{ "address", required_argument, NULL, OPTION_ADDRESS },
		JSON_OPTION,
		{ "exit-input", required_argument, NULL, 'e' },
		{ "exit-level", required_argument, NULL, 'E' },
		{ "contact-input", required_argument, NULL, 'c' },
		{ "contact-level", required_argument, NULL, 'C' },
		{ "held-open", required_argument, NULL, 'h' },
		{ 0 },
	};
	struct order order = {
		.options = CALL_DEFAULTS,
		.exit = { UNCHANGED, UNCHANGED },
		.contact = { UNCHANGED, UNCHANGED },
		.held_ms = UNCHANGED,
	};
	struct rfid_reader *reader;
	const char *name;
	int option, status;

	while ((option = next_option(argc, argv, known)) != -1)
		if (!call_option(&order.options, option))
			take_wiring_option(&order, option);
	expect_arguments(argc, argv, 2, -1);
	name = argv[optind++];
	take_action(&order, argc, argv);

	reader =
		open_reader(name, order.action == STATUS ? 0 : RFID_OPEN_WRITE);
	if (!reader)
		return EXIT_FAILURE;
	status = carry_out(reader, name, &order);
	rfid_reader_close(reader);
	return status;
}

SUBCOMMAND(
	"door", "open, hold or lock a door, or show its state",
	"rfidctl door [OPTION...] DEV open [MS]\n"
	"rfidctl door [OPTION...] DEV hold|lock|auto|status\n"
	"rfidctl door [OPTION...] DEV exit|opened|closed\n"
	"rfidctl door [OPTION...] DEV wire\n"
	"\n"
	"open gives one pulse, by default the gate's. hold keeps the door open, and lock\n"
	"refuses every badge, both until auto. They work the gate's relay and LED\n"
	"trigger, and each is a gate event with your uid. A detach ends a hold; a lock\n"
	"comes back if 'rfidctl serve' attaches the reader.\n"
	"\n"
	"exit, opened and closed report a button or a contact that is not on the reader.\n"
	"wire names those that are, until the reader is detached.\n"
	"\n"
	"  --address N      which door of a bus; status shows all without it\n"
	"  --json           print the door's state as JSON\n"
	"  --exit-input N   for wire: the input with the exit button; 0 for none\n"
	"  --exit-level L   its level while pressed: high (default) or low\n"
	"  --contact-input N  the input with the door contact; 0 for none\n"
	"  --contact-level L  its level while the door is open: high (default) or low\n"
	"  --held-open S    report a door that is open for longer (30); 0 for no limit\n",
	run_door);
