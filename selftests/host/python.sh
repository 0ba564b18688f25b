#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Python package, as far as it needs no driver.
exec selftests/python/run headers without_driver
