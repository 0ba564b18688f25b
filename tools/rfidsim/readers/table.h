/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_TABLE_H
#define SIM_TABLE_H

#include "../bus/family.h"

const struct family *family_of(const struct rfid_proto *proto);

#endif
