"""The dialog that adds a page to a pixel wall, or edits one."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any
from urllib.parse import unquote

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.helpers.translation import async_get_translations

from ..base.errors import InputError
from ..common.const import DOMAIN
from ..common.flow import Input
from .page_checks import CHECKS
from .page_forms import FORMS, NEW_PAGE, form_for

MOST_PAGES = 100
_LONGEST_TITLE = 40
_PICTURE_FIELDS = ("media", "address", "source")
_TEMPLATE_PART = re.compile(r"{[{%#].*[}%#]}", re.DOTALL)

type _Mistake = tuple[str, InputError]
"""A field, and what is wrong with it."""


def _is_empty(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or value is False or value in ([], {})


def _file_name(media: str) -> str:
    """Return the last part of a path or an address, without a password or a token."""
    path = re.split(r"[?#]", media)[0].rstrip("/")
    return unquote(re.split(r"[/@]", path)[-1])


class PageFlow(ConfigSubentryFlow):
    """A menu of the kinds of page, and one form for each."""

    async def async_step_user(self, _user_input: Input | None = None) -> SubentryFlowResult:
        """Ask for the kind of page."""
        return self.async_show_menu(step_id="user", menu_options=list(FORMS))

    async def async_step_reconfigure(self, _user_input: Input | None = None) -> SubentryFlowResult:
        """Open a page's form with what it has."""
        page = self._get_reconfigure_subentry()
        shown = dict(page.data)
        # A title that was made from the content follows the content.
        if page.title != await self._async_title_for(page.data):
            shown["name"] = page.title
        if isinstance(shown.get("media"), str):
            shown["address"] = shown.pop("media")
        if "rotate" in shown:
            shown["rotate"] = str(shown["rotate"])
        return self._form(page.data["kind"], NEW_PAGE | shown, None)

    async def async_step_text(self, user_input: Input | None = None) -> SubentryFlowResult:
        """Ask for a text."""
        return await self._async_step("text", user_input)

    async def async_step_picture(self, user_input: Input | None = None) -> SubentryFlowResult:
        """Ask for a picture, a video or a folder."""
        return await self._async_step("picture", user_input)

    async def async_step_camera(self, user_input: Input | None = None) -> SubentryFlowResult:
        """Ask for a camera."""
        return await self._async_step("camera", user_input)

    async def async_step_drawing(self, user_input: Input | None = None) -> SubentryFlowResult:
        """Ask for a drawing."""
        return await self._async_step("drawing", user_input)

    @property
    def _page(self) -> ConfigSubentry | None:
        """Return the page that is being edited."""
        return self._get_reconfigure_subentry() if self.source == SOURCE_RECONFIGURE else None

    @property
    def _other_pages(self) -> list[ConfigSubentry]:
        edited = self._page
        return [page for page in self._get_entry().subentries.values() if page is not edited]

    async def _async_step(self, kind: str, user_input: Input | None) -> SubentryFlowResult:
        if user_input is None:
            return self._form(kind, NEW_PAGE, self._no_room())
        fields = {key: value for key, value in user_input.items() if not _is_empty(value)}
        if mistake := await self._async_find_mistake(kind, fields) or self._no_room():
            shown = user_input | {"rotate": str(user_input.get("rotate", 0))}
            return self._form(kind, shown, mistake)
        name = fields.pop("name", "").strip()
        if "address" in fields:
            fields["media"] = fields.pop("address").strip()
        data = {"kind": kind, **fields}
        title = name or await self._async_title_for(data)
        if page := self._page:
            return self.async_update_and_abort(self._get_entry(), page, title=title, data=data)
        return self.async_create_entry(title=title, data=data)

    def _form(self, kind: str, shown: Input, mistake: _Mistake | None) -> SubentryFlowResult:
        return self.async_show_form(
            step_id=kind,
            data_schema=self.add_suggested_values_to_schema(form_for(kind, shown), shown),
            errors={mistake[0]: mistake[1].key} if mistake else None,
            description_placeholders=mistake[1].details if mistake else None,
            last_step=True,
        )

    def _no_room(self) -> _Mistake | None:
        if self._page or len(self._other_pages) < MOST_PAGES:
            return None
        return "base", InputError("too_many_pages", limit=MOST_PAGES)

    async def _async_find_mistake(self, kind: str, fields: Input) -> _Mistake | None:
        """Return the first one only: a form has one set of placeholders."""
        if kind == "text" and "message" not in fields:
            return "message", InputError("message_empty")
        if kind == "drawing" and "payload" not in fields:
            return "payload", InputError("draw_payload")
        given = [field for field in _PICTURE_FIELDS if field in fields]
        if kind == "picture" and len(given) != 1:
            return given[-1] if given else "media", InputError("media_or_source")
        for field, check in CHECKS.items():
            try:
                if field in fields:
                    await check(self.hass, fields[field])
            except InputError as err:
                return field, err
        return None

    async def _async_title_for(self, data: Mapping[str, Any]) -> str:
        """Return a title that says what a page shows, and that no other page has."""
        title = self._subject(data)
        if not any(character.isalnum() for character in title):
            language, category = self.hass.config.language, "config_subentries"
            texts = await async_get_translations(self.hass, language, category, [DOMAIN])
            title = texts[f"component.{DOMAIN}.{category}.page.step.{data['kind']}.title"]
        title = " ".join(title.split())
        if len(title) > _LONGEST_TITLE:
            title = f"{title[: _LONGEST_TITLE - 1].rstrip()}…"
        taken = {page.title for page in self._other_pages}
        numbered = (f"{title} {number}" if number > 1 else title for number in count(1))
        return next(each for each in numbered if each not in taken)

    def _subject(self, data: Mapping[str, Any]) -> str:
        match data:
            case {"message": message}:
                return _TEMPLATE_PART.sub("…", message)
            case {"source": source}:
                state = self.hass.states.get(source)
                return state.name if state else str(source)
            case {"media": {"metadata": {"title": str(title)}}}:
                return title
            case {"media": {"media_content_id": media} | media} if not (
                media.startswith("data:") or _TEMPLATE_PART.search(media)
            ):
                return _file_name(media)
        return ""


PAGES: Mapping[str, type[ConfigSubentryFlow]] = {"page": PageFlow}
"""The subentries of every pixel wall."""
