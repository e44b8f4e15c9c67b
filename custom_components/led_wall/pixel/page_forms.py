"""The form of each kind of page."""

from collections.abc import Mapping
from typing import Any, override

import probatio
from homeassistant.helpers import config_validation as cv, selector

from ..common.flow import choice, whole_number
from ..render.draw import ROTATIONS
from ..render.fit import Fit

# Core's selectors refuse a mistake before the flow sees it, in English. These leave that to
# `page_checks`.


class _Template(selector.TemplateSelector):
    @override
    def __call__(self, data: Any) -> str:
        return cv.string(data)


class _Conditions(selector.ConditionSelector):
    """Keeps the list as the editor gave it. The validated form can't be stored or edited."""

    @override
    def __call__(self, data: Any) -> Any:
        return cv.ensure_list(data)


class _Media(selector.MediaSelector):
    """Takes plain text too, as the actions do."""

    @override
    def __call__(self, data: Any) -> Any:
        if isinstance(data, str):
            return data
        picked: Any = super().__call__(data)
        return picked if picked["media_content_id"].strip() else ""


class _Payload(selector.ObjectSelector):
    """The frontend's editor reads the key `y` as true. Store `y`, so that the form shows it."""

    @override
    def __call__(self, data: Any) -> Any:
        if isinstance(data, list):
            return [self(element) for element in data]
        if isinstance(data, Mapping):
            return {"y" if key == "true" else key: value for key, value in data.items()}
        return data


class _Rotation(selector.SelectSelector):
    """A drop-down holds texts, and a page holds a number."""

    @override
    def __call__(self, data: Any) -> int:
        return int(super().__call__(str(data)))


def _number(**config: Any) -> selector.NumberSelector:
    box = selector.NumberSelectorConfig(mode=selector.NumberSelectorMode.BOX, step="any")
    return selector.NumberSelector(box | config)  # type: ignore[arg-type]


def _entity(*domains: str) -> selector.EntitySelector:
    return selector.EntitySelector(selector.EntitySelectorConfig(domain=list(domains)))


def _form(content: dict[Any, Any]) -> probatio.Schema:
    return probatio.Schema(
        content
        | {
            probatio.Optional("name"): selector.TextSelector(),
            probatio.Optional("duration", default=10): _number(min=1, unit_of_measurement="s"),
            probatio.Optional("position"): _number(),
            probatio.Optional("conditions"): _Conditions(),
            probatio.Optional("exclusive"): selector.BooleanSelector(),
        }
    )


_SHOWABLE = ["image/*", "video/*", "directory"]
_COLOR = selector.ColorRGBSelector()
_FRAMING = {
    probatio.Optional("fit"): choice("fit", [fit.value for fit in Fit]),
    probatio.Optional("caption"): _Template(),
}

FORMS = {
    "text": _form(
        {
            probatio.Required("message"): _Template(),
            probatio.Optional("color"): _COLOR,
            probatio.Optional("background"): _COLOR,
            probatio.Optional("icon"): selector.IconSelector(),
            probatio.Optional("size"): whole_number(4, 1024, "px"),
            probatio.Optional("font"): selector.TextSelector(),
            probatio.Optional("scroll"): choice("scroll", ["auto", "always", "never"]),
            probatio.Optional("speed"): _number(min=1, max=2000, unit_of_measurement="px/s"),
        }
    ),
    "picture": _form(
        {
            probatio.Optional("media"): _Media({"accept": _SHOWABLE}),
            # The picker can't show typed text, so that has its own field. It is stored as `media`.
            probatio.Optional("address"): _Template(),
            probatio.Optional("source"): _entity("camera", "image", "media_player"),
            probatio.Optional("shuffle"): selector.BooleanSelector(),
            **_FRAMING,
            probatio.Optional("background"): _COLOR,
        }
    ),
    "camera": _form({probatio.Required("source"): _entity("camera"), **_FRAMING}),
    "drawing": _form(
        {
            probatio.Required("payload"): _Payload(),
            probatio.Optional("background"): _COLOR,
            probatio.Optional("rotate"): _Rotation(
                {
                    "options": [str(degrees) for degrees in ROTATIONS],
                    "mode": selector.SelectSelectorMode.DROPDOWN,
                }
            ),
        }
    ),
}
"""By the page's `kind`, in the order of the menu."""

NEW_PAGE = {"color": [255, 255, 255], "scroll": "auto", "fit": Fit.CONTAIN.value}
"""What an empty field means, where its control would look like something else."""


def form_for(kind: str, shown: Mapping[str, Any]) -> probatio.Schema:
    """Return the form in which these values are shown."""
    if not shown.get("media"):
        return FORMS[kind]
    # Only a picker that takes uploads can be emptied. But while that one is empty, it offers
    # neither videos nor folders.
    picker = _Media({"accept": _SHOWABLE, "image_upload": True})
    fields = FORMS[kind].schema.items()
    return probatio.Schema({key: picker if key == "media" else field for key, field in fields})
