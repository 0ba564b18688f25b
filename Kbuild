# SPDX-License-Identifier: GPL-2.0-only

obj-m := n_rfid.o

rfid-c := $(sort $(wildcard $(src)/driver/*.c $(src)/driver/*/*.c))

n_rfid-y := $(patsubst $(src)/%.c,%.o,$(rfid-c))

ccflags-y := -I$(src)/uapi -I$(src)/driver
