// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bytes stand at the end of a line, behind whatever a log puts first. Numbers
 * that break off are passed on too, to be refused: a slip must not turn a line
 * into prose, which is skipped.
 */
#include <ctype.h>
#include <string.h>

#include "common/hex.h"
#include "dump.h"
#include "line.h"
#include "words.h"

/* Bytes start within this, which bounds the work on a hostile line. */
#define PREFIX_MAX 256
/* So many are bytes even behind a word that does not announce them. */
#define PLENTY 5

struct run {
	size_t numbers;
	size_t longest; /* digits */
	const char *end;
	bool clean; /* nothing but numbers up to @end */
	bool slip; /* what ends them looks like a mistyped number */
};

static bool is_slip(const struct word *word, size_t numbers_before)
{
	int digits = 0, decimal = 0;

	for (int i = 0; i < word->len; i++) {
		digits += hex_digit(word->text[i]) >= 0;
		decimal += isdigit((uint8_t)word->text[i]) != 0;
	}
	return numbers_before > 1 || word->hex ||
	       (numbers_before && word->len <= 2) ||
	       (word->len > 9 && decimal && digits >= word->len - 2);
}

/* Leaves out a remark at the end, such as "(14 bytes)". */
static const char *end_before_remark(const char *text, const char *end)
{
	const char *open = memrchr(text, '(', end - text);
	const char *close = open ? strchr(open, ')') : NULL;

	if (!close || open == text || !isblank((uint8_t)open[-1]) ||
	    *skip_spaces(close + 1))
		return end;
	return open;
}

static struct run measure(const char *text, const char *end)
{
	struct run run = { .end = end_before_remark(text, end) };
	struct words words = words_of(text, run.end);
	bool lone_first = false, first_opens = false;
	struct word word;

	for (const char *last = text; words_next(&words, &word);
	     last = words.at) {
		/* What follows a list in brackets is none of it. */
		if (!word.digits && word.closes && first_opens &&
		    run.numbers >= PLENTY) {
			run.end = last;
			break;
		}
		if (!word.digits) {
			run.slip = is_slip(&word, run.numbers);
			return run;
		}
		/* "[14] 02 36" and "14: 02 36" count, and "[02][36]" is bytes. */
		lone_first |= run.numbers == 1 && word.closes;
		first_opens |= !run.numbers && word.opens;
		if ((lone_first && !(first_opens && word.opens)) ||
		    (*words.at == ':' && isblank((uint8_t)words.at[1])))
			return run;
		run.numbers++;
		if ((size_t)word.count > run.longest)
			run.longest = word.count;
	}
	run.clean = true;
	return run;
}

/* As in "data:0236" and "RX,02", but not in "02:4G:30". */
static bool ends_label(const char *text, const char *sign)
{
	const char *label = sign;
	bool hex = true;

	while (label > text && isalnum((uint8_t)label[-1]))
		hex &= hex_digit(*--label) >= 0;
	if (*sign == ':' && (label == sign || sign - label > 2))
		return label == sign || !hex;
	return prefix_mark(label, sign).side;
}

enum boundary {
	INSIDE_WORD,
	AFTER_WORD,
	AFTER_SIGN, /* or at the start */
};

static enum boundary boundary_at(const char *text, const char *at)
{
	const char *before = at;

	if (text_space(at))
		return INSIDE_WORD;
	while (before > text && isblank((uint8_t)before[-1]))
		before--;
	if (before == text || *at == '{' ||
	    (*at == '[' && !isalnum((uint8_t)at[-1])))
		return AFTER_SIGN;
	/* Some terminal programs draw a sign of their own. */
	if ((uint8_t)before[-1] > 0x7F && (uint8_t)*at <= 0x7F)
		return before == at ? AFTER_SIGN : AFTER_WORD;
	if (before != at)
		return strchr(":=])<>-|", before[-1]) ? AFTER_SIGN : AFTER_WORD;
	if (strchr("=]<>", at[-1]) && !strchr("<>=-", *at))
		return AFTER_SIGN;
	return strchr(":,;", at[-1]) && ends_label(text, at - 1) ? AFTER_SIGN :
								   INSIDE_WORD;
}

/* A few numbers behind just any word are more likely a value than bytes. */
static bool are_bytes(const struct run *run, const char *text, const char *at,
		      enum boundary boundary,
		      const struct line_context *context)
{
	char word[sizeof(context->label)];
	enum label label = prefix_label(text, at, word, sizeof(word));
	bool plenty = run->numbers >= PLENTY || run->longest > 2 * PLENTY;
	struct mark mark = prefix_mark(text, at);

	if (plenty || label == LABEL_NONE || label == LABEL_BYTES)
		return true;
	if (label == LABEL_COUNT || boundary != AFTER_SIGN)
		return false;
	return run->numbers > 1 || !strcmp(word, context->label) ||
	       (mark.side && !mark.weak && run->longest <= 3 && at[-1] != '=');
}

/* Are these the short start of a line of bytes, with a slip in it? */
static bool is_slip_before(const char *text, const char *at)
{
	text = skip_spaces(text);
	return at - text <= 3 && !prefix_mark(text, at).side;
}

static bool take_numbers(struct line *line, const char *at, const char *end)
{
	line->shape = LINE_NUMBERS;
	line->start = at;
	line->end = end;
	return true;
}

static bool find_numbers(struct line *line, const char *text,
			 const struct line_context *context)
{
	const char *end = text + strlen(text), *first = skip_spaces(text);
	const char *slip = NULL, *stamp_end = NULL;
	bool bare = false; /* the line ends in a sign, and has no numbers */

	for (const char *at = first; *at && at - text < PREFIX_MAX; at++) {
		enum boundary boundary = boundary_at(text, at);
		size_t stamp;
		struct run run;

		if (at == first || at == stamp_end)
			boundary = AFTER_SIGN;
		if (boundary == INSIDE_WORD)
			continue;
		if (*at == '#' || !strncmp(at, "//", 2))
			break;
		stamp = prefix_stamp(at);
		if (stamp &&
		    skip_spaces(at + stamp) < end_before_remark(at, end)) {
			stamp_end = skip_spaces(at + stamp);
			line->stamped = true;
			at = stamp_end - 1;
			continue;
		}
		if (slip && boundary != AFTER_SIGN)
			continue;
		if (dump_scan(line, at, at == first, context->offset_len))
			return true;

		/* An arrow is part of the prefix. */
		if (strchr("<>-=", *at) && !isalnum((uint8_t)at[1]))
			continue;
		run = measure(at, end);
		if (run.clean && !run.numbers) {
			bare = at == first;
			break;
		}
		/* A count, as in "RX: 02.36 (2)". */
		if (run.numbers == 1 && *at == '(' && at > first)
			continue;
		if (run.clean && run.numbers > 1 && boundary == AFTER_WORD &&
		    is_slip_before(text, at))
			return take_numbers(line, first, end);
		if (run.clean && are_bytes(&run, text, at, boundary, context))
			return take_numbers(line, at, run.end);
		if (run.slip && !slip &&
		    (boundary == AFTER_SIGN || run.numbers >= PLENTY ||
		     (run.numbers > 1 && prefix_mark(text, at).side)))
			slip = at;
	}
	if (bare)
		line->shape = LINE_EMPTY;
	return slip ? take_numbers(line, slip, end) : bare;
}

static bool has_byte_escape(const char *text)
{
	for (; (text = strchr(text, '\\')) && text[1]; text += 2)
		if (strchr("xu01234567", text[1]))
			return true;
	return false;
}

static bool find_strings(struct line *line, const char *text)
{
	const char *first = skip_spaces(text);

	for (const char *at = first; *at && *at != '#'; at++) {
		bool bytes = at > first && tolower((uint8_t)at[-1]) == 'b';
		const char *start = at - bytes, *close;

		if ((*at != '\'' && *at != '"') ||
		    (start > first && isalnum((uint8_t)start[-1])))
			continue;
		/* Not the name in {"data": "\u0002"}. */
		close = at + 1 + strcspn(at + 1, *at == '"' ? "\\\"" : "\\'");
		if (!bytes && *close == *at) {
			at = close;
			continue;
		}
		if (!bytes && !has_byte_escape(at) &&
		    !(*close &&
		      (start == first || prefix_mark(text, start).side)))
			return false;
		line->shape = LINE_STRINGS;
		line->start = start;
		line->end = at + strlen(at);
		return true;
	}
	return false;
}

/* As in \x026D00\x03 or <STX>6D00<ETX>, but not \x02 \x36, which is numbers. */
static bool find_escaped(struct line *line, const char *text)
{
	const char *end = text + strlen(text), *start;

	while (end > text && isblank((uint8_t)end[-1]))
		end--;
	for (start = end; start > text && !isblank((uint8_t)start[-1]);)
		start--;
	if (memchr(text, '#', start - text) ||
	    memmem(text, start - text, "\\x", 2))
		return false;
	if (!strstr(start, "\\x") && !strstr(start, "<STX>") &&
	    !strstr(start, "<ETX>") && !strstr(start, "<CR>"))
		return false;
	line->shape = LINE_ESCAPED;
	line->start = start;
	line->end = end;
	return true;
}

static bool find_node_buffer(struct line *line, const char *text)
{
	const char *start = strstr(text, "<Buffer");

	if (!start || memchr(text, '#', start - text))
		return false;
	start += strlen("<Buffer");
	line->hex = true;
	return take_numbers(line, start,
			    strrchr(start, '>') ?: start + strlen(start));
}

/* "TX:" alone, the start of an array, or socat's "> TIME length=5 ..." */
static void note_prose(const char *text, struct line_context *context)
{
	const char *end = text + strlen(text);

	while (end > text && isblank((uint8_t)end[-1]))
		end--;
	context->heading = (struct mark){ 0 };
	if (strchr(":[{", end[-1]) || strstr(text, " length="))
		context->heading = prefix_mark(text, end);
}

static void find_mark(struct line *line, const char *text,
		      struct line_context *context)
{
	const char *start = line->offset_len ? line->offset : line->start;
	bool goes_on = isblank((uint8_t)*text) || line->offset_len;
	char word[sizeof(context->label)];

	line->mark = prefix_mark(text, start);
	/* An arrow that also stands before "RX" only points at the text. */
	context->idle_arrows |= line->mark.side == SIDE_IN &&
				memmem(text, start - text, "->", 2);
	if (line->mark.weak && context->idle_arrows)
		line->mark = (struct mark){ 0 };
	if (prefix_label(text, start, word, sizeof(word)) || line->mark.side) {
		strcpy(context->label, word);
		context->heading = (struct mark){ 0 };
	} else if (context->heading.side) {
		line->mark = context->heading;
	} else if (goes_on) {
		line->mark = context->last;
	}
	context->last = line->mark;
}

void line_scan(struct line *line, const char *text,
	       struct line_context *context)
{
	const char *first = skip_spaces(text);
	bool after_write = context->after_write;
	bool after_row = context->after_row;

	context->after_row = false;
	context->after_write = !strncmp(first, ">>> ", 4) &&
			       strstr(first, ".write(");
	if (!*first || *first == '#' ||
	    (after_write && !first[strspn(first, "0123456789")])) {
		line->shape = LINE_EMPTY;
		return;
	}
	if (after_row && *first == '*' && !*skip_spaces(first + 1)) {
		line->shape = LINE_REPEAT;
		return;
	}

	/* A dump's text can hold quotes, so numbers go first. */
	if (!find_node_buffer(line, text) &&
	    !(find_numbers(line, text, context) && line->shape == LINE_DUMP) &&
	    !find_strings(line, text) && !find_escaped(line, text) &&
	    line->shape == LINE_PROSE) {
		note_prose(text, context);
		context->last = (struct mark){ 0 };
		return;
	}
	if (line->shape == LINE_EMPTY)
		return;
	find_mark(line, text, context);
	context->after_row = true;
	/* A dump ends with its length alone. */
	context->offset_len = line->start < line->end ? line->offset_len : 0;
}
