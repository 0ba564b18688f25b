// SPDX-License-Identifier: GPL-2.0-only
/* Takes a paste line by line, and gives each line to every reading of it. */
#include <ctype.h>
#include <stdlib.h>

#include "choice.h"
#include "common/hex.h"

struct paste {
	struct choice choice;
	struct line_context context;
	struct paste_report *report;
	bool has_bytes;

	/* The line in hand as plain hex, for as long as all lines are. */
	u8 *plain;
	ssize_t plain_len;
};

/* Logs that are copied from a terminal keep their colours. */
static void drop_colours(char *text)
{
	char *out = text;

	while (*text) {
		size_t len = 0;

		if (text[0] == '\x1B' && text[1] == '[')
			len = 2 + strspn(text + 2, "0123456789;");
		if (len && isalpha((u8)text[len]))
			text += len + 1;
		else
			*out++ = *text++;
	}
	*out = '\0';
}

static char *pick(const regex_t *match, char *text)
{
	regmatch_t found[2];

	if (regexec(match, text, 2, found, 0))
		return NULL;
	if (found[1].rm_so < 0)
		return text + found[0].rm_eo;
	text[found[1].rm_eo] = '\0';
	return text + found[1].rm_so;
}

static bool is_plain_hex(struct paste *paste, const char *text)
{
	size_t len = strcspn(text, "#");
	char *digits = strndup(text, len);
	struct problem ignored;

	free(paste->plain);
	paste->plain = (u8 *)digits;
	paste->plain_len =
		digits ? hex_parse(digits, paste->plain, len, &ignored) : -1;
	return paste->plain_len >= 0;
}

static enum rfid_from sender(const struct paste *paste,
			     const struct reading *reading, struct mark mark)
{
	if (!mark.side)
		return paste->choice.options->from;
	return (mark.side == SIDE_OUT) != reading->turned ? RFID_FROM_HOST :
							    RFID_FROM_READER;
}

static int take_as(struct paste *paste, struct reading *reading,
		   const struct line *line, struct problem *problem)
{
	bool has_bytes = line->shape != LINE_EMPTY && line->shape != LINE_PROSE;
	size_t len = reading->len;
	struct problem ignored;

	if (!paste->choice.plain || reading->notation != PASTE_HEX) {
		reading->from = sender(paste, reading, line->mark);
		return has_bytes ? reading_take(reading, line, problem) : 0;
	}

	/* Only so that it learns how this paste writes its bytes. */
	if (line->shape == LINE_NUMBERS && !reading->padded)
		reading_take(reading, line, &ignored);
	reading->len = len;
	reading->from = paste->choice.options->from;
	return reading_put(reading, paste->plain, paste->plain_len, problem);
}

/* If no reading is left, they stay as they were, and the first says why. */
static int offer(struct paste *paste, const struct line *line,
		 struct problem *problem)
{
	struct choice *choice = &paste->choice;
	const struct reading *first = choice_first(choice);
	bool fits[READINGS] = { false }, any = false;
	struct problem ignored;

	for_each_alive(reading, choice) {
		bool *fit = &fits[reading - choice->readings];

		*fit = !take_as(paste, reading, line,
				reading == first ? problem : &ignored);
		any |= *fit;
	}
	if (!any)
		return -1;
	for_each_alive(reading, choice)
		reading->alive = fits[reading - choice->readings];
	return 0;
}

static int take_line(struct paste *paste, char *text, unsigned long number,
		     struct problem *problem)
{
	struct line line = { .number = number, .shape = LINE_PROSE };
	struct paste_report *report = paste->report;
	struct choice *choice = &paste->choice;

	choice->plain = choice->plain && is_plain_hex(paste, text);
	drop_colours(text);
	if (choice->options->match) {
		text = pick(choice->options->match, text);
		if (!text)
			return 0;
	}
	line_scan(&line, text, &paste->context);
	/* Without offsets, only the user can know the cells of od -c. */
	if (choice->options->notation == PASTE_CHARACTERS && !line.offset_len &&
	    line.shape != LINE_REPEAT)
		line = (struct line){ .number = number,
				      .shape = LINE_DUMP,
				      .start = text,
				      .end = text + strlen(text) };

	if (choice->plain) {
		paste->has_bytes |= paste->plain_len > 0;
		if (!report->prefix_taken &&
		    (line.stamped || line.shape == LINE_DUMP))
			report->prefix_taken = number;
	} else if (line.shape == LINE_PROSE) {
		if (!report->skipped++)
			report->first_skipped = number;
		return 0;
	} else if (line.shape != LINE_EMPTY) {
		paste->has_bytes = true;
		choice->directed |= line.mark.side && !line.mark.weak;
	}
	return offer(paste, &line, problem) ?:
		       choice_settle(choice, number, false, problem);
}

static int finish(struct paste *paste, unsigned long line,
		  struct problem *problem)
{
	struct choice *choice = &paste->choice;
	bool failed = false;

	for_each_alive(reading, choice)
		failed |= reading_end(reading, problem);
	if (choice_settle(choice, line, true, problem) || failed)
		return -1;
	paste->report->turned = choice->directed &&
				choice_first(choice)->turned;

	if (paste->has_bytes)
		return 0;
	if (choice->options->match && line)
		return problem_set(problem, 0, "--match finds no bytes");
	if (paste->report->skipped)
		return problem_set(
			problem, paste->report->first_skipped,
			"there are no bytes here, nor in any other line; pick them with --match, or leave out --hex if the file is just as the reader sent it");
	return 0;
}

int paste_read(FILE *in, const struct paste_options *options,
	       struct paste_report *report, struct problem *problem)
{
	struct text_reader reader = { .in = in };
	struct paste paste = { .report = report };
	struct problem ignored;
	char *text;
	int result;

	*report = (struct paste_report){ 0 };
	choice_init(&paste.choice, options);
	do {
		result = text_read_line(&reader, &text, problem);
		if (result > 0 && take_line(&paste, text, reader.line, problem))
			result = -1;
	} while (result > 0);

	/* What came before a bad line is still good. */
	if (finish(&paste, reader.line, result ? &ignored : problem))
		result = -1;
	choice_free(&paste.choice);
	text_reader_free(&reader);
	free(paste.plain);
	return result;
}
