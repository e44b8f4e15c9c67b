"""Hand our errors to Home Assistant, translated."""

from collections.abc import Callable, Coroutine
from functools import wraps
from typing import Any

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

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
