"""A controlled wall's dimmer without Home Assistant, a plan or a store."""

import asyncio
import time

from custom_components.led_wall.controlled.dimmer import ScreenDimmer
from custom_components.led_wall.dimming.intent import Intent
from custom_components.led_wall.dimming.keeper import Keeper
from custom_components.led_wall.dimming.plan import LuxRange
from custom_components.led_wall.dimming.record import IntentRecord, KeeperRecord
from custom_components.led_wall.dimming.sun import Sun
from custom_components.led_wall.protocols.screen import Screen


def bare_dimmer(screen: Screen) -> ScreenDimmer:
    """Return the dimmer of a new wall, under a sun that never sets."""
    intent = Intent(IntentRecord(), Sun(lambda _: 45), LuxRange(), time.time())
    keeper = Keeper(intent, KeeperRecord(), time.time(), hold=False)
    return ScreenDimmer(screen, keeper, time.time, lambda _: asyncio.sleep(0))
