/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_ARGUMENTS_H
#define SIM_ARGUMENTS_H

/* Fills the options, or ends the program. */
void arguments_parse(int argc, char **argv);

#endif
