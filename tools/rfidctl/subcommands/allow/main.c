// SPDX-License-Identifier: GPL-2.0-only
/* rfidctl allow: its options and actions. */
#include <limits.h>
#include <string.h>

#include "allow.h"
#include "rfidctl/shared/args.h"
#include "rfidctl/shared/holders.h"
#include "rfidctl/shared/subcommand.h"

#define ENROL_TIMEOUT_MS 60000

/* Those in lower case say how a list is read, and go with any action. */
static const struct option known[] = {
	{ "column", required_argument, NULL, 'c' },
	{ "id-format", required_argument, NULL, 'f' },
	{ "allow-empty", no_argument, NULL, 'e' },
	{ "extra-columns", required_argument, NULL, 'x' },
	{ "sheet", required_argument, NULL, 'w' },
	{ "json-key", required_argument, NULL, 'k' },
	{ "strip", required_argument, NULL, 's' },
	{ "byte-order", required_argument, NULL, 'b' },
	{ "gs1-filter", required_argument, NULL, 'g' },
	{ "stray-quotes", no_argument, NULL, 'q' },
	{ "allow-zero", no_argument, NULL, 'z' },
	{ "rules", no_argument, NULL, 'r' },
	{ "date-order", required_argument, NULL, 'o' },
	{ "rule-columns", required_argument, NULL, 'u' },
	{ "list", required_argument, NULL, 'L' },
	{ "name", required_argument, NULL, 'N' },
	{ "active", required_argument, NULL, 'A' },
	{ "from", required_argument, NULL, 'F' },
	{ "until", required_argument, NULL, 'U' },
	{ "hours", required_argument, NULL, 'H' },
	{ "doors", required_argument, NULL, 'D' },
	{ "also", no_argument, NULL, 'O' },
	{ "at", required_argument, NULL, 'T' },
	{ "address", required_argument, NULL, 'B' },
	{ "timeout", required_argument, NULL, 'W' },
	{ "names", required_argument, NULL, 'M' },
	{ "json", no_argument, NULL, 'J' },
	{ 0 },
};

enum action {
	LOAD,
	CHECK,
	CLEAR,
	TEST,
	SHOW,
	ADD,
	REMOVE,
	ENROL,
	ACTIONS
};

static const struct {
	const char *name;
	int min, max; /* arguments */
	const char *options; /* those in upper case that it takes */
} actions[ACTIONS] = {
	[LOAD] = { "load", 2, 2, "" },
	[CHECK] = { "check", 1, 1, "" },
	[CLEAR] = { "clear", 1, 1, "" },
	[TEST] = { "test", 2, 2, "TBJ" },
	[SHOW] = { "show", 1, 2, "MJ" },
	[ADD] = { "add", 2, 2, "LNAFUHDO" },
	[REMOVE] = { "remove", 2, 2, "L" },
	[ENROL] = { "enrol", 1, 2, "LNAFUHDBW" },
};

/* Returns what the option takes if @value is not that, or NULL. */
static const char *set_list_option(struct list_options *options, int option,
				   const char *value)
{
	switch (option) {
	case 'f':
		return list_options_set_format(options, value) ?
			       NULL :
			       "--id-format takes hex, decimal or facility";
	case 's':
		return list_options_set_strip(options, value) ?
			       NULL :
			       "--strip takes " LIST_STRIP_NAMES;
	case 'b':
		return list_options_set_order(options, value) ?
			       NULL :
			       "--byte-order takes normal or reversed";
	case 'g':
		return list_options_set_filter(options, value) ?
			       NULL :
			       "--gs1-filter takes 0 to 7";
	case 'o':
		return list_options_set_dates(options, value) ?
			       NULL :
			       "--date-order takes dmy or mdy";
	case 'u':
		options->rule_columns = value;
		return list_fields_valid(value) ?
			       NULL :
			       "--rule-columns takes " LIST_FIELDS_TAKEN;
	case 'c':
		options->column = value;
		break;
	case 'x':
		options->extra_columns = value;
		break;
	case 'w':
		options->sheet = value;
		break;
	case 'k':
		options->json_key = value;
		break;
	case 'q':
		options->stray_quotes = true;
		break;
	case 'z':
		options->allow_zero = true;
		break;
	default:
		options->allow_empty = true;
	}
	return NULL;
}

static void set_cell(struct allow_request *request, const char *what,
		     char *text, enum list_field field)
{
	/* The second would silently take the place of the first. */
	if (request->cells[field])
		exit(usage_error("%s is given twice", what));
	request->cells[field] = cell_argument(what, text, field);
}

static void take_option(struct allow_request *request, int option)
{
	const char *takes;

	switch (option) {
	case 'r':
		request->options.rules = true;
		break;
	case 'L':
		request->list = optarg;
		break;
	case 'N':
		set_cell(request, "--name", optarg, LIST_FIELD_NAME);
		break;
	case 'A':
		set_cell(request, "--active", optarg, LIST_FIELD_ACTIVE);
		break;
	case 'F':
		set_cell(request, "--from", optarg, LIST_FIELD_FROM);
		break;
	case 'U':
		set_cell(request, "--until", optarg, LIST_FIELD_UNTIL);
		break;
	case 'H':
		set_cell(request, "--hours", optarg, LIST_FIELD_HOURS);
		break;
	case 'D':
		set_cell(request, "--doors", optarg, LIST_FIELD_DOORS);
		break;
	case 'O':
		request->also = true;
		break;
	case 'T':
		request->at = optarg;
		break;
	case 'B':
		request->address =
			number_argument("--address", optarg, 0, UINT16_MAX);
		break;
	case 'W':
		request->timeout_ms = duration_argument_ms("--timeout", optarg,
							   1000, 1, INT_MAX);
		break;
	case 'M':
		if (!holders_use_file(optarg))
			exit(EXIT_FAILURE);
		break;
	case 'J':
		request->json = true;
		break;
	default:
		takes = set_list_option(&request->options, option, optarg);
		if (takes)
			exit(usage_error("%s, not \"%s\"", takes, optarg));
		request->options_given = true;
	}
}

static enum action action_argument(const char *word, const bool *given)
{
	enum action action = 0;

	if (!strcmp(word, "enroll"))
		word = "enrol";
	while (action < ACTIONS && strcmp(word, actions[action].name))
		action++;
	if (action == ACTIONS)
		exit(usage_error(
			"\"%s\" is not load, check, clear, test, show, add, remove or enrol",
			word));
	for (const struct option *option = known; option->name; option++)
		if (given[option->val] && option->val <= 'Z' &&
		    !strchr(actions[action].options, option->val))
			exit(usage_error("--%s does not go with %s",
					 option->name, word));
	return action;
}

static int run_allow(int argc, char **argv)
{
	struct allow_request request = { .address = -1,
					 .timeout_ms = ENROL_TIMEOUT_MS };
	bool given[UCHAR_MAX] = { 0 }, only_list;
	enum action action;
	char **words;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		take_option(&request, option);
		given[option] = true;
	}
	expect_arguments(argc, argv, 1, -1);
	action = action_argument(argv[optind++], given);
	only_list = request.list && action != ENROL && argc - optind == 1;
	expect_arguments(argc, argv, actions[action].min - only_list,
			 actions[action].max);
	expect_in_order(request.cells[LIST_FIELD_FROM],
			request.cells[LIST_FIELD_UNTIL]);
	words = argv + optind;

	switch (action) {
	case LOAD:
		return allow_load(&request, words[0], words[1]);
	case CHECK:
		return allow_load(&request, NULL, words[0]);
	case CLEAR:
		return allow_clear(words[0]);
	case TEST:
		return allow_test(&request, words[0], words[1]);
	case SHOW:
		return allow_show(&request, words[0], words[1]);
	case ENROL:
		if (words[1])
			set_cell(&request, "the name", words[1],
				 LIST_FIELD_NAME);
		return allow_enrol(&request, words[0]);
	default:
		return allow_change(&request, only_list ? NULL : words[0],
				    argv[argc - 1],
				    action == REMOVE ? EDIT_REMOVE :
				    request.also     ? EDIT_ADD_ROW :
						       EDIT_SET);
	}
}

SUBCOMMAND(
	"allow", "check, load or change the gate's list of ids",
	"rfidctl allow load [OPTION...] DEV FILE|-\n"
	"rfidctl allow check [OPTION...] FILE|-\n"
	"rfidctl allow clear DEV\n"
	"rfidctl allow test [OPTION...] FILE|DEV ID\n"
	"rfidctl allow show [OPTION...] DEV [ID]\n"
	"rfidctl allow add|remove [OPTION...] DEV|FILE ID\n"
	"rfidctl allow enrol [OPTION...] DEV [NAME]\n"
	"\n"
	"FILE has an id a line, or is CSV, TSV, JSON or an .xlsx workbook. 3034257B* and\n"
	"3034257BF4/38 are prefix rules. One bad row refuses the file, and the old list\n"
	"stays; a row without an id is skipped with a warning. check prints the ids in\n"
	"hex, and test gives status 0 if ID gets in; neither needs the module. show\n"
	"prints what the driver holds now.\n"
	"\n"
	"add, remove and enrol change the list that DEV's file in /etc/rfid names, and\n"
	"load it into each reader that goes by it. add changes the row of an id that is\n"
	"listed already. enrol adds the next new card that is presented.\n"
	"\n"
	"  --name TEXT        for add and enrol: the holder\n"
	"  --from DATE        the first day or moment, such as 2027-03-31 17:00; or none\n"
	"  --until DATE       the last day, or the moment at which it ends; or none\n"
	"  --hours TEXT       such as 'Mon-Fri 08:00-18:00; Sat 22:00-02:00'; or always\n"
	"  --doors LIST       bus addresses, such as 1,3; or all\n"
	"  --active YES|NO    no keeps the id listed, and out\n"
	"  --also             add one more row for an id; its rows add up\n"
	"  --list FILE        change this list, or make it; DEV may then be left out\n"
	"  --timeout S        how long enrol waits for a card (60)\n"
	"  --address N        for test and enrol: the door, by its bus address\n"
	"  --at TIME          test at this local time, not now\n"
	"  --json             for test and show: one JSON object a line\n"
	"  --names FILE       for show: take holders' names from this list\n"
	"\n"
	"How a list is read:\n"
	"\n"
	"  --rules            obey the columns Active, Valid from, Valid until, Hours\n"
	"                     and Doors, which are otherwise ignored\n"
	"  --date-order O     dmy or mdy, for dates such as 03/04/2027\n"
	"  --rule-columns LIST\n"
	"                     what other columns hold, such as 'Ends=until,State=none'\n"
	"  --column NAME|N    the column of ids, by its header or key, or counted from 1\n"
	"  --extra-columns LIST\n"
	"                     more such columns, with commas between; or none\n"
	"  --sheet NAME|N     the sheet of a workbook\n"
	"  --json-key KEY     the key under which a JSON file has the list\n"
	"  --id-format F      hex, decimal (0005744819) or facility (087,43187 or\n"
	"                     08743187); the last two compare only the end of a tag's id\n"
	"  --byte-order O     normal, or reversed as many 13.56 MHz readers type ids\n"
	"  --strip LIST       what to take off ids: xor (125 kHz), bcc (4-byte UIDs),\n"
	"                     frame, pc (PC word and CRC), cascade (88); or none\n"
	"  --gs1-filter N     the filter value, 0 to 7, that urn:epc:id: leaves out\n"
	"  --stray-quotes     a quote without a mate on its line is plain text\n"
	"  --allow-zero       take an id of all zeros, which else stands for no card\n"
	"  --allow-empty      take a file without any id\n",
	run_allow);
