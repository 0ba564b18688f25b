// SPDX-License-Identifier: GPL-2.0-only
/* One way to describe an object, and three ways to show it. */
#include <inttypes.h>
#include <string.h>

#include "common/hex.h"
#include "common/text.h"
#include "out.h"
#include "subcommand.h"

void flush_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		exit(fail_errno("cannot write the output"));
}

static FILE *stream(const struct out *out)
{
	return out->file ? out->file : stdout;
}

static bool in_list(const struct out *out)
{
	return out->lists & 1U << out->depth;
}

/* Only the outermost object is a block: what it holds stays on one line. */
static bool in_block(const struct out *out)
{
	return out->style == OUT_BLOCK && !out->depth;
}

static void begin_member(struct out *out, const char *key)
{
	if (out->started && (out->style == OUT_JSON || in_list(out)))
		putc(',', stream(out));
	else if (out->started)
		putc(in_block(out) ? '\n' : ' ', stream(out));
	out->started = true;

	if (!key)
		return;
	if (out->style == OUT_JSON) {
		text_print_json(stream(out), key, strlen(key));
		putc(':', stream(out));
	} else {
		fputs(key, stream(out));
		fputs(in_block(out) ? ": " : "=", stream(out));
	}
}

void out_begin(struct out *out)
{
	*out = (struct out){ .style = out->style, .file = out->file };
	if (out->style == OUT_JSON)
		putc('{', stream(out));
}

void out_end(struct out *out)
{
	if (out->style == OUT_JSON)
		putc('}', stream(out));
	if (out->style == OUT_JSON || out->started)
		putc('\n', stream(out));
	if (!out->file)
		flush_output();
}

void out_text(struct out *out, const char *key, const void *text, size_t len)
{
	begin_member(out, key);
	if (out->style == OUT_JSON ||
	    (!in_block(out) && len && memchr(text, ' ', len)))
		text_print_json(stream(out), text, len);
	else
		text_print(stream(out), text, len);
}

void out_string(struct out *out, const char *key, const char *value)
{
	out_text(out, key, value, strlen(value));
}

void out_hex(struct out *out, const char *key, const void *bytes, size_t len)
{
	const char *quote = out->style == OUT_JSON ? "\"" : "";

	begin_member(out, key);
	fputs(quote, stream(out));
	hex_print(stream(out), bytes, len);
	fputs(quote, stream(out));
}

void out_uint(struct out *out, const char *key, uint64_t value)
{
	begin_member(out, key);
	fprintf(stream(out), "%" PRIu64, value);
}

void out_int(struct out *out, const char *key, int64_t value)
{
	begin_member(out, key);
	fprintf(stream(out), "%" PRId64, value);
}

void out_code(struct out *out, const char *key, uint64_t value, int digits)
{
	begin_member(out, key);
	if (out->style == OUT_JSON)
		fprintf(stream(out), "%" PRIu64, value);
	else
		fprintf(stream(out), "0x%0*" PRIX64, digits, value);
}

char *format_hundredths(char *text, size_t size, int64_t value)
{
	uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
	unsigned int fraction = magnitude % 100;

	snprintf(text, size, "%s%" PRIu64 ".%0*u", value < 0 ? "-" : "",
		 magnitude / 100, fraction % 10 ? 2 : 1,
		 fraction % 10 ? fraction : fraction / 10);
	return text;
}

void out_hundredths(struct out *out, const char *key, int64_t value)
{
	char text[32];

	begin_member(out, key);
	fputs(format_hundredths(text, sizeof(text), value), stream(out));
}

void out_bool(struct out *out, const char *key, bool value)
{
	begin_member(out, key);
	if (out->style == OUT_JSON)
		fputs(value ? "true" : "false", stream(out));
	else
		fputs(value ? "yes" : "no", stream(out));
}

static void open_nest(struct out *out, const char *key, bool list)
{
	begin_member(out, key);
	putc(list ? '[' : '{', stream(out));
	out->depth++;
	out->lists |= (uint32_t)list << out->depth;
	out->started = false;
}

void out_open_list(struct out *out, const char *key)
{
	open_nest(out, key, true);
}

void out_open_object(struct out *out, const char *key)
{
	open_nest(out, key, false);
}

void out_close(struct out *out)
{
	putc(in_list(out) ? ']' : '}', stream(out));
	out->lists &= ~(1U << out->depth);
	out->depth--;
	out->started = true;
}
