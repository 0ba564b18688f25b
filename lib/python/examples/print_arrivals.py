# SPDX-License-Identifier: LGPL-2.1-or-later
import sys

import rfidtty

with rfidtty.Reader(sys.argv[1]) as reader:
    for tag in reader.events(rfidtty.Arrive, scan=True):
        print(tag.time, tag.id, tag.rssi_dbm, flush=True)
