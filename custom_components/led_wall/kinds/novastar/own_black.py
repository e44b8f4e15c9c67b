"""Keeps a wall dark that was black at its processor, when the processor forgets that."""

from typing import TYPE_CHECKING

from ...dimming.wanted import Command, Waiting

if TYPE_CHECKING:
    from .wall import NovaStarWall

_KEY = "own_black"


class OwnBlack:
    """Stores that the processor was last seen black, so that this outlasts a power cut."""

    def __init__(self, wall: NovaStarWall) -> None:
        self._wall = wall
        wall.controller.on_display_read = self._display_read
        wall.controller.processor.on_black_ended = self.forget

    def forget(self) -> None:
        """Note that the black has ended, or that another program may end it."""
        if self._wall.memory.data.get(_KEY):
            self._wall.memory.async_update(**{_KEY: False})

    async def _display_read(self, after_gap: bool) -> None:  # noqa: FBT001
        memory, black = self._wall.memory, self._wall.controller.processor.black
        if black == memory.data.get(_KEY, False):
            return
        if after_gap and not black:
            for control in self._wall.controls:
                wanted = control.keeper.wanted
                if wanted and not (control.keeper.hold or Waiting.POWER in wanted.waiting):
                    await control.async_command(Command(on=False))
        memory.async_update(**{_KEY: black})
        await memory.async_flush()
