# SPDX-License-Identifier: LGPL-2.1-or-later
"""Let another system decide on the badges that are not on the list."""
import asyncio
import sys

import rfidtty


async def has_booking(badge: str) -> bool:
    return badge in sys.argv[2:]  # ask your database here


async def main() -> None:
    async with rfidtty.AsyncReader(sys.argv[1]) as reader:
        async for event in reader.events(rfidtty.Gate, scan=True):
            if event.reason == "unlisted" and event.id:
                if await has_booking(event.id):
                    await reader.door(event.address).open()


asyncio.run(main())
