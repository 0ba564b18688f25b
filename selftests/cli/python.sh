#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The Python package, against the driver and rfidsim.
exec selftests/python/run with_driver
