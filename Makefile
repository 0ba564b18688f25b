# SPDX-License-Identifier: GPL-2.0-only
# 'make help' lists the targets. kbuild reads Kbuild, not this file.

VERSION := 1.1.0
SOVERSION := 1

O ?= build
JOBS ?= $(shell nproc)

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

ifeq ($(V),1)
Q :=
announce = @:
else
Q := @
announce = @printf '  %-7s %s\n' $(1) $(or $(2),$@)
endif

# $(call files,DIRECTORIES,PATTERN): matching files at any depth
files = $(sort $(if $(wildcard $(1)), \
	$(shell find $(wildcard $(1)) -type f -name '$(2)')))

# Builds what a target needs on every CPU, unless -j was given.
parallel = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

.PHONY: all clean help
all: module lib tools examples

include $(sort $(wildcard mk/*.mk))

clean:
	rm -rf $(addprefix $(O)/,bin lib obj module selftests examples logs \
		corpus docs dist deb)

define HELP
Build     all (default), module, lib, tools, examples, mqtt, docs, clean
            KDIR=DIR     kernel build directory (default: the running kernel's)
            KERNEL=NAME  or a cached one: 6.1, 6.12, rt, debug, arm, arm64
            O=DIR        where output goes (default: build)
            V=1  W=1     show commands; more kbuild warnings
Try       demo [PROTOCOL=NAME] [TTY=PORT], shell [KERNEL=NAME] [TTY=PORT]
Test      test, test-all, test-install, test-released, soak, fuzz, bench
            KERNELS='6.1 6.12'  TESTS='host kernel/NAME cli/NAME fuzz/NAME'
Check     lint, format [FILES=...], cross
Install   install, install-mqtt, uninstall [PREFIX=DIR] [DESTDIR=DIR], deb
endef

help:
	@:$(info $(HELP))
