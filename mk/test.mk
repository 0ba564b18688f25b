# SPDX-License-Identifier: GPL-2.0-only
# Running things: tests, the demo, a shell, the benchmark.

KERNELS ?= 6.1 6.12
TESTS ?= host fuzz kernel cli
# These kernels get only the tests of the driver itself.
QUICK ?= $(if $(filter-out file,$(origin KERNELS) $(origin TESTS)),,6.1)
FUZZ_SECONDS ?= 120
GUEST_KERNEL := $(or $(KERNEL),6.12)

export RFID_BUILD := $(abspath $(O))
RFID_VECTORS ?= $(realpath ../shared/vectors)
ifneq ($(RFID_VECTORS),)
export RFID_VECTORS
endif
RFID_CASES ?= $(realpath ../shared/cases)
ifneq ($(RFID_CASES),)
export RFID_CASES
endif
ifeq ($(V),1)
export RFID_VERBOSE := 1
endif

TEST_PROGRAMS := $(HOST_PROGRAMS) $(FUZZ_PROGRAMS) $(KERNEL_PROGRAMS)
TEST_SCRIPTS := $(wildcard $(patsubst %,selftests/%/*.sh,host kernel cli runner install))
ALL_TESTS := $(sort $(TEST_PROGRAMS:$(O)/selftests/%=%) \
	$(TEST_SCRIPTS:selftests/%.sh=%))

# A word of TESTS is a directory, a test, or a pattern with one '*'.
matching = $(filter $(subst *,%,$(1)) $(1)/%,$(ALL_TESTS))
WANTED := $(basename $(patsubst %/,%,$(TESTS:selftests/%=%)))
SELECTED := $(foreach t,$(WANTED),$(call matching,$(t)))
SELECTED_SCRIPTS := $(filter $(SELECTED:%=selftests/%.sh),$(TEST_SCRIPTS))
UNKNOWN := $(strip $(foreach t,$(filter-out host fuzz kernel cli,$(WANTED)), \
	$(if $(call matching,$(t)),,$(t))))

.PHONY: test-programs test test-all test-install soak fuzz demo shell bench
test-programs: $(filter $(SELECTED:%=$(O)/selftests/%),$(TEST_PROGRAMS)) \
	$(if $(SELECTED_SCRIPTS)$(filter kernel/%,$(SELECTED)),lib tools examples) \
	$(if $(filter %mqtt %/integration,$(SELECTED)),mqtt) \
	$(if $(filter kernel/% cli/%,$(SELECTED)),$(KERNELS:%=module-%)) \
	$(if $(filter cli/gpio,$(SELECTED)),$(if $(filter 6.12,$(KERNELS)),gpio-sim))
	@:

# Each of these builds in a second make, which sees the packages just installed.
test:
	$(if $(UNKNOWN),$(error No such test: $(UNKNOWN)))
	@tools/guest/packages build guest test \
		$(if $(filter debug runner/%,$(KERNELS) $(SELECTED)),debug) \
		$(if $(filter install/%,$(SELECTED)),deb system)
	@$(MAKE) $(parallel) test-programs
	@RFID_KERNEL_SOURCE=$$(tools/guest/kernel source) RFID_QUICK='$(QUICK)' \
		selftests/run '$(KERNELS)' $(SELECTED)

test-all:
	@$(MAKE) test \
		$(if $(filter file,$(origin KERNELS)),KERNELS='$(KERNELS) rt debug') \
		$(if $(filter file,$(origin TESTS)),TESTS='$(TESTS) runner install')

test-install:
	@$(MAKE) test TESTS=install

# The last release's own guest tests, library and tools, against today's module.
RELEASE ?= 84ded45
RELEASED := $(abspath $(O))/released/$(RELEASE)
RELEASED_TESTS = $(if $(filter file,$(origin TESTS)),kernel cli,$(TESTS))
# Without the vectors, which have grown to protocols that the release lacks.
IN_RELEASED = env -u O -u MAKEFLAGS -u WERROR -u RFID_VECTORS \
	RFID_BUILD=$(RELEASED)/build

$(RELEASED)/Makefile:
	@mkdir -p $(@D)
	$(Q)git archive -o $(@D).tar $(RELEASE) && tar -xmf $(@D).tar -C $(@D)
	@rm $(@D).tar

.PHONY: test-released
test-released: $(RELEASED)/Makefile
	@tools/guest/packages build guest test
	@$(MAKE) $(parallel) module-$(GUEST_KERNEL)
	@$(IN_RELEASED) RFID_MODULE=$(RFID_BUILD)/module/$(GUEST_KERNEL)/n_rfid.ko \
		make -C $(RELEASED) -j$(JOBS) test CACHED_KERNELS= \
		--eval='module-$(GUEST_KERNEL):;' \
		KERNELS=$(GUEST_KERNEL) TESTS='$(RELEASED_TESTS)'

soak:
	@RFID_SOAK=1 $(MAKE) test \
		$(if $(filter file,$(origin KERNELS)),KERNELS=6.12) \
		$(if $(filter file,$(origin TESTS)),TESTS='host kernel cli')

fuzz:
	@RFID_FUZZ_SECONDS=$(FUZZ_SECONDS) $(MAKE) test \
		$(if $(filter file,$(origin TESTS)),TESTS=fuzz)

IN_GUEST = tools/guest/run --kernel $(GUEST_KERNEL) --timeout 0 \
	$(if $(filter command,$(origin TTY)),--tty '$(TTY)')

# TTY counts only on the command line: some shells export it, as their terminal.
demo shell:
	@tools/guest/packages build guest $(filter debug,$(KERNEL))
	@$(MAKE) $(parallel) all KERNEL=$(GUEST_KERNEL)
	@$(IN_GUEST) $(if $(filter demo,$@),env $(DEMO_SETTINGS) tools/guest/demo)

DEMO_SETTINGS = $(if $(PROTOCOL),PROTOCOL='$(PROTOCOL)') \
	$(if $(BAUD),BAUD='$(BAUD)') \
	$(if $(filter command,$(origin TTY)),TTY=/dev/ttyS1)

bench:
	@tools/guest/packages build guest bench
	@$(MAKE) $(parallel) all $(BENCH_PROGRAMS) KERNEL=$(GUEST_KERNEL)
	@RFID_KERNEL=$(GUEST_KERNEL) selftests/bench/run $(BENCH)
