// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <string.h>

#include "doubts.h"

void tally_add(struct tally *tally, unsigned long line, const char *cell)
{
	if (!tally->count)
		snprintf(tally->cell, sizeof(tally->cell), "%.60s", cell);
	if (tally->count < TALLY_LINES)
		tally->lines[tally->count] = line;
	tally->count++;
}

static void weigh_wrappings(struct doubts *doubts,
			    const struct list_entry *entry, unsigned long line,
			    const char *cell)
{
	tally_add(&doubts->kept[entry->len], line, cell);
	for (enum list_wrapping i = 0; i < LIST_WRAPPINGS; i++) {
		struct list_entry inner;
		enum list_fit fit = list_unwrap(i, entry, &inner);

		if (!fit)
			continue;
		/* The message shows the surest. */
		if (fit == LIST_FIT_SURELY && !doubts->sure[i][entry->len]) {
			doubts->sure[i][entry->len] = true;
			doubts->fitting[i][entry->len].count = 0;
		}
		tally_add(&doubts->fitting[i][entry->len], line, cell);
		return;
	}
}

void doubts_weigh(struct doubts *doubts, const struct list_options *options,
		  const struct list_entry *entry, unsigned long line,
		  const char *cell)
{
	bool hex = options->format == ID_FORMAT_HEX;
	bool decimal = options->format == ID_FORMAT_DECIMAL;
	bool unsaid = !options->format_given, unordered = !options->order_given;
	const uint8_t *id = entry->bytes;
	bool together = ((decimal && unordered) || entry->card_number) &&
			list_entry_is_run_together(cell);
	const bool found[DOUBTS] = {
		[DOUBT_ONES] = id[0] == 0xFF && entry->len > 2 &&
			       !memcmp(id, id + 1, entry->len - 1),
		[DOUBT_NAME] = entry->ends_in_name,
		[DOUBT_NUMBER] = unsaid &&
				 (entry->number || entry->card_number),
		[DOUBT_CARD_NUMBER] = unsaid && entry->card_number,
		[DOUBT_EIGHT_DIGITS] = unsaid && entry->eight_digits,
		[DOUBT_RUN_TOGETHER] = together,
		[DOUBT_NOT_PRINTED] =
			together && decimal &&
			(id[0] || (*cell == '0' && strlen(cell) == 8)),
		[DOUBT_LARGE] = decimal && unordered && id[0] &&
				strlen(cell) <= 10,
		[DOUBT_BACKWARDS] = hex && unordered && entry->len == 7 &&
				    id[6] == LIST_NXP && id[0] != LIST_NXP,
	};

	if (entry->prefix_bits)
		return;
	for (enum doubt i = 0; i < DOUBTS; i++)
		if (found[i])
			tally_add(&doubts->tallies[i], line, cell);
	if (hex && !options->strip_nothing)
		weigh_wrappings(doubts, entry, line, cell);
}

/* Warns if the @tally has any row, with the lines of the first few. */
__attribute__((format(printf, 3, 4))) static void
warn(struct list *list, const struct tally *tally, const char *format, ...)
{
	char text[sizeof(list->warnings->text)], more[160] = "";
	va_list args;
	int used = 0;

	if (!tally->count)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (uint32_t i = 1; i < tally->count && i < TALLY_LINES; i++)
		used += sprintf(more + used, "%s line %lu",
				i > 1 ? "," : " (also", tally->lines[i]);
	if (tally->count > TALLY_LINES)
		used += sprintf(more + used, " and %u more",
				tally->count - TALLY_LINES);
	problem_set(list_new_warning(list), tally->lines[0], "%s%s%s", text,
		    more, used ? ")" : "");
}

static void tell_rows(const struct tally *tallies,
		      const struct list_options *options, struct list *list)
{
	warn(list, &tallies[DOUBT_EMPTY], "the row has no id, and was skipped");
	warn(list, &tallies[DOUBT_ZERO],
	     "\"%s\" was skipped: zero stands for no card, and would let in blank tags; if it is meant, use %s",
	     tallies[DOUBT_ZERO].cell,
	     LIST_HINT(options, "--allow-zero", "list_allow_zero = on"));
	warn(list, &tallies[DOUBT_ONES],
	     "\"%s\" has every bit set, as blank tags have; if it stands for no card, empty the cell",
	     tallies[DOUBT_ONES].cell);
	warn(list, &tallies[DOUBT_SWALLOWED],
	     "a quote joins this line to the next ones, and the ids in them were not read; if it is plain text, such as a ditto mark, use %s",
	     LIST_HINT(options, "--stray-quotes", "list_stray_quotes = on"));
	warn(list, &tallies[DOUBT_NAME],
	     "\"%s\" was read as one id; if it ends in a name, put = before that",
	     tallies[DOUBT_NAME].cell);
	warn(list, &tallies[DOUBT_FRAGMENT],
	     "the cascade fragment \"%s\" lets in every card whose id starts with its three bytes; rfidctl monitor shows the whole id",
	     tallies[DOUBT_FRAGMENT].cell);
}

static void tell_numbers(const struct tally *tallies,
			 const struct list_options *options, struct list *list)
{
	const char *format =
		LIST_HINT(options, "--id-format", "list_id_format");
	const char *order =
		LIST_HINT(options, "--byte-order", "list_byte_order");
	uint32_t half = list->id_count / 2;

	if (tallies[DOUBT_EIGHT_DIGITS].count > half)
		warn(list, &tallies[DOUBT_EIGHT_DIGITS],
		     "\"%s\" was read as hex, but may be facility and card run together, or a decimal number; set %s to facility, decimal or hex",
		     tallies[DOUBT_EIGHT_DIGITS].cell, format);
	else
		warn(list, &tallies[DOUBT_NUMBER],
		     "\"%s\" has only digits and was read as hex; check that it is no decimal number and has lost no leading zeros",
		     tallies[DOUBT_NUMBER].cell);

	if (tallies[DOUBT_NOT_PRINTED].count &&
	    tallies[DOUBT_RUN_TOGETHER].count == list->id_count)
		warn(list, &tallies[DOUBT_NOT_PRINTED],
		     "\"%s\" looks like facility and card run together, as every number here does; if so, set %s to facility",
		     tallies[DOUBT_NOT_PRINTED].cell, format);
	if (tallies[DOUBT_LARGE].count > half)
		warn(list, &tallies[DOUBT_LARGE],
		     "\"%s\" is larger than the numbers on most 125 kHz cards, and 13.56 MHz readers often type the bytes in reverse; compare one card with rfidctl monitor --id-format decimal, and set %s to reversed or to normal",
		     tallies[DOUBT_LARGE].cell, order);
	if (tallies[DOUBT_BACKWARDS].count > half)
		warn(list, &tallies[DOUBT_BACKWARDS],
		     "\"%s\" looks like a 7-byte UID in reverse, as those start with 04; set %s to reversed or to normal",
		     tallies[DOUBT_BACKWARDS].cell, order);
}

static void tell_wrapping(const struct doubts *doubts,
			  enum list_wrapping wrapping,
			  const struct list_options *options, struct list *list)
{
	const char *strip = LIST_HINT(options, "--strip", "list_strip =");
	const char *name = list_wrapping_name(wrapping);

	for (unsigned int len = 1; len <= RFID_ID_MAX; len++) {
		const struct tally *fitting = &doubts->fitting[wrapping][len];
		const struct tally *kept = &doubts->kept[len];

		if (!fitting->count)
			continue;
		if (options->strip & 1 << wrapping) {
			/* Only 88 marks a cascade; other ids of its length are sound. */
			if (!kept->count || wrapping == LIST_CASCADE)
				continue;
			warn(list, kept,
			     "\"%s\" is not %s, as others of its length are, and was taken as written; check it for a typo",
			     kept->cell, list_wrapping_text(wrapping));
			return;
		}
		/* Well above the one in 256 that fits a check byte by chance. */
		if (doubts->sure[wrapping][len] ||
		    2 * fitting->count > kept->count ||
		    fitting->count >
			    kept->count / (wrapping == LIST_PC ? 8 : 64) + 2) {
			warn(list, fitting,
			     "\"%s\" looks like %s, and as written will match no tag; if so, use %s %s, and if not, %s none",
			     fitting->cell, list_wrapping_text(wrapping), strip,
			     name, strip);
			return;
		}
	}
}

int doubts_tell(const struct doubts *doubts, const struct list_options *options,
		struct list *list, struct problem *problem)
{
	const struct tally *numbers = &doubts->tallies[DOUBT_CARD_NUMBER];
	bool together = doubts->tallies[DOUBT_RUN_TOGETHER].count ==
			numbers->count;

	if (numbers->count > list->id_count / 2)
		return problem_set(
			problem, numbers->lines[0],
			"\"%s\" looks like a decimal card number%s; set %s to decimal%s or to hex",
			numbers->cell,
			together ? ", or facility and card run together" : "",
			LIST_HINT(options, "--id-format", "list_id_format"),
			together ? ", to facility" : "");
	tell_rows(doubts->tallies, options, list);
	tell_numbers(doubts->tallies, options, list);
	for (enum list_wrapping i = 0; i < LIST_WRAPPINGS; i++)
		tell_wrapping(doubts, i, options, list);
	return 0;
}
