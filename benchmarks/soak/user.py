"""Someone who uses a wall, and checks that it does what they expect."""

import asyncio
import random
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Self

from aiohttp import ClientError, WSMessageTypeError

from scripts.hass.client import Client
from scripts.hass.flow import add_entry
from scripts.hass.process import HarnessError
from scripts.hass.sun import BY_THE_SUN

from .walls import Wall

RECOVERY_TIME = 60
DIMMING_TIME = 10
"""How long a NovaStar wall may stay too bright once Home Assistant has started."""
TWO_POLLS = 22
PLAN_STEP = 60
"""How long the plan may wait with its last small step."""
CONTENT: list[tuple[str, dict[str, object]]] = [
    ("show_text", {"message": "Open all night " * 5, "scroll": True}),
    ("show_image", {"media": "media/clip.mp4", "caption": "A caption that scrolls"}),
    ("show_image", {"media": "media/clip.gif"}),
    ("show_image", {"media": "media/missing.png"}),
]


class User:
    """Keeps asking things of one wall while it fails, and remembers what it may show."""

    def __init__(self, client: Client, wall: Wall, entry: str, light: str, seed: int) -> None:
        self.faults: Counter[str] = Counter()
        self.wall = wall
        self._client = client
        self._entry = entry
        self._light = light
        self._chance = random.Random(seed)
        self._color = (0, 0, 0)
        self._expected: Sequence[int] = [0]
        """The levels that are right, darkest first."""

    @classmethod
    async def add(cls, client: Client, wall: Wall, seed: int) -> Self:
        """Add the wall to Home Assistant, and return its user."""
        by_step = {}
        if wall.has_plan:
            by_step = BY_THE_SUN
        entry = await add_entry(client, "led_wall", *wall.answers, by_step=by_step)
        ids = [entity["entity_id"] for entity in await client.entities(entry)]
        return cls(client, wall, entry, next(i for i in ids if i.startswith("light.")), seed)

    async def _play(self) -> None:
        chance = self._chance
        action, data = chance.choice(CONTENT)
        notice = {"duration": 1} if chance.random() < 0.4 else {}
        player = self._light.replace("light.", "media_player.", 1)
        await self._client.call(f"led_wall.{action}", entity_id=player, **data, **notice)

    async def _reported_level(self) -> int | None:
        state = await self._client.request("GET", f"/api/states/{self._light}")
        if state["state"] not in ("on", "off"):
            return None
        return int(state["attributes"].get("brightness") or 0)

    async def _ask(self, level: int, transition: int = 0) -> None:
        """Ask for a level, and expect it from now on."""
        await self._turn_on(brightness=level, transition=transition)
        self._expected = [level]

    async def _turn_on(self, **data: object) -> None:
        """Switch the wall on, in a new colour, until Home Assistant takes the command."""
        self._color = (self._chance.randrange(256), 99, 255)
        if self.wall.takes_content:
            data["rgb_color"] = self._color
        for _ in range(RECOVERY_TIME):
            with suppress(HarnessError):
                await self._client.call("light.turn_on", entity_id=self._light, **data)
                if await self._reported_level() is not None:
                    return
            await asyncio.sleep(1)
        raise HarnessError(f"{self.wall.name} takes no more commands")

    async def _fail(self) -> str:
        name = self._chance.choice([*self.wall.faults, "reload"])
        self.faults[name] += 1
        if name == "reload":
            await self._client.request(
                "POST", f"/api/config/config_entries/entry/{self._entry}/reload"
            )
        else:
            await self.wall.faults[name](self._chance.uniform(0.2, 4))
        return name

    async def _use(self) -> None:
        await asyncio.sleep(self._chance.uniform(0, 1))
        with suppress(HarnessError):
            if self.wall.takes_content:
                await self._play()
            else:
                await self._client.call("light.toggle", entity_id=self._light, transition=1)
        # A rival's level would count as set by hand, and hide what the plan does.
        if self.wall.rival and not self.wall.has_plan and self._chance.random() < 0.2:
            self.faults["rival client that dims"] += 1
            await self.wall.rival.set_level(1)

    async def _settles(self, cause: str, patience: int = RECOVERY_TIME) -> bool:
        """Return whether the wall comes to show an expected level, and its light to report it."""
        steady = 0
        for _ in range(patience):
            await asyncio.sleep(1)
            level = await self._reported_level()
            right = level in self._expected and self.wall.shows(level or 0, self._color)
            if (steady := steady + 1 if right else 0) == 3:
                return True
        return await self._complain(cause)

    async def _complain(self, cause: str) -> bool:
        report = await self._client.request("GET", f"/api/diagnostics/config_entry/{self._entry}")
        levels = f"{self._expected[0]} to {self._expected[-1]}"
        print(f"After {cause}, {self.wall.name} doesn't show {self._color} at {levels}.")
        print(f"Its light reports {await self._reported_level()}. {report['data']}", flush=True)
        return False

    async def _keeps_a_rivals_darker_level(self) -> bool:
        if not (rival := self.wall.rival):
            return True
        await self._ask(self._chance.randrange(100, 256))
        if not await self._settles("a command"):
            return False
        await rival.set_level(level := self._chance.randrange(1, 100))
        self._expected = [level]
        for _ in range(TWO_POLLS * 10):
            if not self.wall.shows(level, self._color):
                return await self._complain("a rival dimmed it")
            await asyncio.sleep(0.1)
        return await self._settles("a rival dimmed it")

    async def _keeps_its_level_at_a_processor(self) -> bool:
        """Return whether a preset leaves the level alone, and the front panel's black shows."""
        if not self.wall.blacks_out:
            return True
        await self._ask(self._chance.randrange(1, 200))
        if not await self._settles("a command"):
            return False
        selects = (e["entity_id"] for e in await self._client.entities(self._entry))
        preset = next(e for e in selects if e.startswith("select.") and "_preset" in e)
        option = f"Preset {self._chance.randint(1, 3)}"
        await self._client.call("select.select_option", entity_id=preset, option=option)
        if not await self._settles(option):
            return False
        await self.wall.blacks_out(0)
        self.faults.update(("bright preset", "front panel's black"))
        self._expected = [0]
        return await self._settles("the front panel's black")

    async def _follows_its_plan(self, planned: int) -> bool:
        """Return whether twilight has ended the last level set by hand, and brought the plan's."""
        if not self.wall.has_plan:
            return True
        await self._turn_on()
        self._expected = [planned]
        cause = f"twilight and {await self._fail()}"
        return await self._settles(cause, RECOVERY_TIME + PLAN_STEP)

    async def use_under_faults(self, seconds: float) -> None:
        """Use the wall while one fault follows another."""
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            await asyncio.gather(self._fail(), self._use())

    async def check_after_round(self, planned: int) -> bool:
        """Return whether the wall shows what is planned, and then what is asked of it."""
        if not await self._follows_its_plan(planned):
            return False
        if not await self._keeps_its_level_at_a_processor():
            return False
        # Faults come before the last request and after it.
        await self._ask(self._chance.randrange(256), self._chance.choice([0, 0, 2]))
        return await self._settles(await self._fail()) and await self._keeps_a_rivals_darker_level()

    async def prepare_for_kill(self) -> None:
        """Bring the wall to a known level."""
        await self._ask(self._chance.randrange(1, 200))
        if not await self._settles("a command"):
            raise HarnessError(f"{self.wall.name} ignores commands")

    async def ask_before_kill(self) -> None:
        """Ask for a level or a fade, which Home Assistant may not live to confirm or finish."""
        chance = self._chance
        before = self._expected[0]
        level = chance.choice([0, chance.randrange(before), chance.randrange(before, 230)])
        transition = chance.choice([0, 2, 30])
        self._expected = range(min(before, level), max(before, level) + 1)
        with suppress(ClientError, ConnectionError, WSMessageTypeError):
            await self._client.call(
                "light.turn_on", entity_id=self._light, brightness=level, transition=transition
            )
            # A confirmed command must be carried out. Only a fade up may end early.
            if level < before or not transition:
                self._expected = [level]

    def expect_twilight(self, planned: int) -> None:
        """Note that twilight has passed. The plan then sets the level, but not on or off."""
        if self.wall.has_plan:
            self._expected = sorted({planned if level else 0 for level in self._expected})

    async def check_after_kill(self, number: int) -> bool:
        """Return whether the wall soon leaves full brightness, and then ends up as asked."""
        if not self.wall.takes_content:
            await asyncio.sleep(DIMMING_TIME)
            if self.wall.shows(255, self._color):
                return await self._complain(f"kill {number} and {DIMMING_TIME} s")
        return await self._settles(f"kill {number}")
