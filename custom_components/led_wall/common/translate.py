"""Hand our errors to Home Assistant, translated."""

from collections.abc import Callable, Coroutine, Mapping
from functools import wraps
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.translation import async_get_cached_translations

from ..base.errors import InputError, LedWallError
from .const import DOMAIN


def translated[E: HomeAssistantError](kind: type[E], err: LedWallError) -> E:
    """Return an error as one of Home Assistant's."""
    return kind(
        translation_domain=DOMAIN, translation_key=err.key, translation_placeholders=err.details
    )


def describe(err: LedWallError) -> str:
    """Return an error's message in English, for the log or as part of another."""
    return str(translated(HomeAssistantError, err))


def describe_locally(hass: HomeAssistant, err: LedWallError) -> str:
    """Return an error's message in Home Assistant's language, as part of another."""
    return local_message(hass, err.key, err.details)


def local_message(hass: HomeAssistant, key: str, placeholders: Mapping[str, str]) -> str:
    """Return a text among the translations' `exceptions`, in Home Assistant's language."""
    return text(hass, hass.config.language, f"exceptions.{key}.message", placeholders)


def text(hass: HomeAssistant, language: str, path: str, placeholders: Mapping[str, str]) -> str:
    """Return one of our texts by its path in the translations, such as `issues.smoke.title`."""
    category = path.partition(".")[0]
    # Another language may still be loading, just after it was chosen.
    for each in (language, "en"):
        texts = async_get_cached_translations(hass, each, category, DOMAIN)
        if found := texts.get(f"component.{DOMAIN}.{path}"):
            return found.format_map(placeholders)
    return path


def translate_errors[**P, R](
    action: Callable[P, Coroutine[Any, Any, R]],
) -> Callable[P, Coroutine[Any, Any, R]]:
    """Decorate an action, so that its errors reach the user in their language."""

    @wraps(action)
    async def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            return await action(*args, **kwargs)
        except LedWallError as err:
            kind = ServiceValidationError if isinstance(err, InputError) else HomeAssistantError
            # Without the cause: a library's own message may hold a URL with its password.
            raise translated(kind, err) from None

    return wrapper
