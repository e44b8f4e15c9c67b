"""What both the new install and the upgrade check."""

import asyncio
import re
from collections.abc import Callable, Collection

from scripts.hass.process import HarnessError
from scripts.hass.server import Server

_PATIENCE = 20


async def expect(what: str, condition: Callable[[], object]) -> None:
    """Wait until the condition holds."""
    for _ in range(_PATIENCE * 20):
        if condition():
            return
        await asyncio.sleep(0.05)
    raise HarnessError(f"Expected {what}")


async def expect_repair(server: Server, key: str) -> None:
    """Wait until the integration raises the repair with this translation key."""
    for _ in range(_PATIENCE):
        repairs = (await server.client.command("repairs/list_issues"))["issues"]
        if any((each["domain"], each["translation_key"]) == ("led_wall", key) for each in repairs):
            return
        await asyncio.sleep(1)
    raise HarnessError(f"Expected the repair {key}")


async def expect_card(server: Server) -> None:
    """Raise unless the frontend loads the card, and it is served."""
    page = (await server.client.request("GET", "/")).decode()
    if not (card := re.search(r"/led_wall/[^/]+/index\.js", page)):
        raise HarnessError("The frontend doesn't load the card")
    await server.client.request("GET", card[0])


def expect_no_complaints(server: Server, earlier: int, *, alerts: Collection[str] = ()) -> None:
    """Raise if the log has more complaints than it had earlier, apart from these alerts."""
    complaints = [
        record
        for record in server.complaints()[earlier:]
        if not any(alert in record for alert in alerts)
    ]
    if complaints:
        raise HarnessError("The log complains:\n" + "\n".join(complaints))
