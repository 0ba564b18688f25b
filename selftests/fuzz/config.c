// SPDX-License-Identifier: GPL-2.0-only
/* Any file is refused with a reason, or has a port and every setting. */
#include <assert.h>

#include "common/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *in = fmemopen((void *)data, size, "r");
	struct problem problem = { "" };
	struct config config;

	if (config_read(&config, in, &problem)) {
		assert(*problem.text);
	} else {
		assert(*config.values[CONFIG_PORT].text == '/');
		for (int key = CONFIG_ECHO; key < CONFIG_KEYS; key++)
			assert(config.values[key].text);
	}
	config_free(&config);
	fclose(in);
	return 0;
}
