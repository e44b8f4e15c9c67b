"""A screen's inputs and presets, by the controller's own names."""

from abc import abstractmethod
from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import override

from ...base.errors import DeviceError
from ..screen import Choice
from . import codec
from .api import Api, Write, optional, shows
from .survey import Survey


class _Numbered(Choice):
    """Options that the controller knows by number."""

    assumed = False

    def __init__(self, api: Api, survey: Survey, screen_id: str) -> None:
        self._api = api
        self._survey = survey
        self._id = screen_id

    @abstractmethod
    def _known(self) -> tuple[Mapping[str, int], int | None]:
        """Return each option's number, and the number of the current one."""

    @property
    @override
    def options(self) -> Sequence[str]:
        return list(self._known()[0])

    @property
    @override
    def current(self) -> str | None:
        numbers, current = self._known()
        return next((name for name, number in numbers.items() if number == current), None)

    def _number(self, option: str) -> int:
        if (number := self._known()[0].get(option)) is None:
            raise DeviceError("coex_option_gone", option=option)
        return number


class Inputs(_Numbered):
    """The input of the main layer. A layer names its input's group, and not the input."""

    @override
    def _known(self) -> tuple[Mapping[str, int], int | None]:
        names: dict[int, str] = {}
        for source in self._survey.sources.values():
            if source.group is not None:
                names.setdefault(source.group, source.name)
        layer = self._survey.layers.get(self._id)
        return codec.by_name(names), layer.source if layer else None

    async def _read(self) -> codec.Layer | None:
        self._survey.layers = await self._api.get(codec.LAYERS)
        return self._survey.layers.get(self._id)

    @override
    async def select(self, option: str) -> None:
        group = self._number(option)
        if (layer := await self._read()) is None:
            raise DeviceError("coex_no_layer")

        async def done() -> bool:
            return (found := await self._read()) is not None and found.source == group

        body = {"screenID": self._id, "layers": [{"id": layer.id, "source": group}]}
        await self._api.change(Write.INPUT, body, done)
        self._survey.presets = await self._api.get_or(codec.PRESETS, {})


class Presets(_Numbered):
    """The presets that VMP has saved for a screen."""

    def __init__(
        self, api: Api, survey: Survey, screen_id: str, load: Callable[[int], Awaitable[None]]
    ) -> None:
        super().__init__(api, survey, screen_id)
        self._load = load

    @property
    def _presets(self) -> codec.Presets:
        return self._survey.presets.get(self._id) or codec.Presets({})

    @override
    def _known(self) -> tuple[Mapping[str, int], int | None]:
        return self._presets.numbers, self._presets.active

    @override
    async def select(self, option: str) -> None:
        # VMP may have saved another preset under this number since the last poll.
        self._survey.presets = await self._api.get(codec.PRESETS)
        await self._load(number := self._number(option))

        async def done() -> bool:
            self._survey.presets = await self._api.get(codec.PRESETS)
            return self._presets.active == number or not self._presets.tells_active

        if not await shows(done):
            raise DeviceError("not_obeyed")
        with optional():
            await self._survey.read_screens(self._api)
