# SPDX-License-Identifier: GPL-2.0-only
# Checks that run no test. FILES= narrows them to some files or directories.

comma := ,
CLANG_FORMAT ?= clang-format-14
KERNEL_SOURCE = $$(tools/guest/kernel source)

SOURCES = $(filter-out selftests/data/%, \
	$(wildcard $(shell git ls-files -co --exclude-standard -- $(FILES))))
CHANGED = $(wildcard $(shell git diff --name-only HEAD; \
	git ls-files -o --exclude-standard))

KERNEL_SPACE := driver/% uapi/%
kernel_c = $(filter $(KERNEL_SPACE),$(filter %.c %.h,$(1)))
user_c = $(filter-out $(KERNEL_SPACE),$(filter %.c %.h,$(1)))
# $(call scripts,SUFFIX,INTERPRETER): sources known by name or by first line
scripts = $(sort $(filter %.$(1),$(SOURCES)) $(shell awk \
	'/^#!.*$(2)$$/ { print FILENAME } { nextfile }' /dev/null $(SOURCES)))
# $(call on,FILES,COMMAND): runs the command unless there are no files
on = $(if $(strip $(1)),$(Q)$(2) $(1))

LINTERS := $(addprefix lint-,checkpatch sparse layers format cppcheck shell python spdx)
.PHONY: lint $(LINTERS) format docs cross

lint:
	@tools/guest/packages build guest lint
	@$(MAKE) $(parallel) -k -Otarget $(LINTERS)

CHECKPATCH = $(KERNEL_SOURCE)/scripts/checkpatch.pl --strict --no-tree --terse \
	--show-types --no-summary --file
# Telling kernel versions apart is this file's whole job.
COMPAT = $(filter driver/base/compat.h,$(SOURCES))
VERSION_TESTS := --ignore LINUX_VERSION_CODE,CONSTANT_COMPARISON

lint-checkpatch:
	$(call on,$(filter-out $(COMPAT),$(call kernel_c,$(SOURCES))),$(CHECKPATCH))
	$(call on,$(COMPAT),$(CHECKPATCH) $(VERSION_TESTS))

lint-sparse:
	$(Q)for kernel in $(if $(call kernel_c,$(SOURCES)),6.1 6.12); do \
		$(MAKE) module O=$(O)/module/sparse KERNEL=$$kernel \
			W=1 WERROR=1 C=2 CF=-Wsparse-error || exit; \
	done

lint-layers:
	$(Q)tools/check-layers driver

lint-format:
	$(call on,$(call user_c,$(SOURCES)),$(CLANG_FORMAT) --dry-run --Werror)

lint-cppcheck:
	$(call on,$(filter %.c,$(call user_c,$(SOURCES))),cppcheck --quiet \
		--error-exitcode=1 --enable=warning$(comma)performance$(comma)portability \
		--inline-suppr --std=c11 --library=gnu --library=mk/cppcheck.cfg \
		--template=gcc -j$(JOBS) $(DEFINES) $(INCLUDES) -Iselftests)

lint-shell:
	$(call on,$(call scripts,sh,sh) $(filter %.bash,$(SOURCES)),shellcheck -f gcc)

lint-python:
	$(call on,$(call scripts,py,python3),/usr/bin/flake8)
	$(call on,$(call scripts,py,python3),/usr/bin/mypy --strict \
		--scripts-are-modules --ignore-missing-imports \
		--no-error-summary --cache-dir=$(O)/obj/mypy)

LICENSED = $(filter %.c %.h %.mk %.lua %Kbuild %Makefile,$(SOURCES)) \
	$(call scripts,sh,sh) $(call scripts,py,python3)

lint-spdx:
	$(Q)! grep -L SPDX-License-Identifier: Makefile $(LICENSED) | \
		sed 's/$$/: no SPDX line/' | grep .

format:
	$(call on,$(call user_c,$(if $(FILES),$(SOURCES),$(CHANGED))),$(CLANG_FORMAT) -i)

docs:
	@tools/guest/packages docs
	$(Q)RFID_KERNEL_SOURCE=$(KERNEL_SOURCE) /usr/bin/sphinx-build -q -E -W \
		--keep-going -D version=$(VERSION) -D release=$(VERSION) \
		Documentation $(O)/docs
	@echo "The manual is in $(O)/docs/index.html"

# Modules link against the real symbol list of each kernel, so a call to a
# 64-bit division helper, which no kernel exports, stops the build.
cross:
	@tools/guest/packages build cross
	@$(MAKE) $(parallel) module-arm module-arm64 W=1 WERROR=1
