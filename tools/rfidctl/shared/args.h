/* SPDX-License-Identifier: GPL-2.0-only */
/* Options and their values. A wrong one is reported, and exits with EXIT_USAGE. */
#ifndef RFIDCTL_ARGS_H
#define RFIDCTL_ARGS_H

#include <getopt.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* getopt_long() for long options only. Returns an option's val, or -1. */
int next_option(int argc, char **argv, const struct option *options);
/* Parses the options of a subcommand whose only one is --json. */
bool json_option(int argc, char **argv);
/* After the options: @min to @max arguments must be left. @max -1 is any. */
void expect_arguments(int argc, char **argv, int min, int max);
/* Decimal, or hex with 0x. @what names it in the message, as in "--count". */
uint64_t number_argument(const char *what, const char *text, uint64_t min,
			 uint64_t max);
/* "2", "0.5", "250ms", "3s", "2min", "1h". A bare number counts @unit_ms. */
unsigned int duration_argument_ms(const char *what, const char *text,
				  unsigned int unit_ms, unsigned int min_ms,
				  unsigned int max_ms);
/* The place of @text among @count @words, some of which may be NULL. */
unsigned int word_argument(const char *what, const char *text,
			   const char *const *words, size_t count);
/* enum rfid_protocol, which may be "auto". */
unsigned int protocol_argument(const char *text);

#endif
