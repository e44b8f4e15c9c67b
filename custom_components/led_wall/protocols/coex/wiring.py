"""Which cabinets and canvases belong to a screen."""

from collections.abc import Mapping

from ...base.errors import DeviceError
from .codec import Place
from .layout import ExpectedScreen
from .survey import Survey


class Wiring:
    """One screen's part of the newest survey."""

    def __init__(self, survey: Survey, expected: ExpectedScreen) -> None:
        self.screen_id = expected.id
        self._survey = survey
        self._expected = {cabinet.label for cabinet in expected.cabinets}

    @property
    def exists(self) -> bool:
        """Return whether the controller has the screen, as far as is known."""
        return self.screen_id in self._survey.screens or not self._survey.screens_known

    @property
    def places(self) -> Mapping[str, Place]:
        """Return where the screen has cabinets, by label."""
        if not self.exists:
            return {}
        if (setup := self._survey.screens.get(self.screen_id)) and setup.places:
            return setup.places
        # The screen doesn't list its cabinets, but each connected one tells its own place.
        places = (cabinet.place for cabinet in self._survey.cabinets.values())
        return {place.label: place for place in places if place and place.label in self._expected}

    @property
    def canvas_ids(self) -> set[int]:
        """Return the canvases that have cabinets."""
        return {place.canvas for place in self.places.values()}

    @property
    def connected(self) -> dict[str, Place]:
        """Return the places whose cabinet is connected, by label."""
        places = self.places.items()
        return {label: place for label, place in places if self._survey.is_connected(place)}

    @property
    def lost(self) -> set[str]:
        """Return the labels of the expected cabinets that aren't connected."""
        return self._expected - self.connected.keys()

    def id_list(self) -> list[int]:
        """Return the connected cabinets' IDs, for a write."""
        if not (connected := self.connected):
            raise DeviceError("no_cabinets")
        return [place.id for place in connected.values()]
