"""Request a URL as a browser would: as typed, and with the login that the server asks for."""

import re
from http import HTTPStatus
from urllib.parse import quote, urljoin

from aiohttp import ClientError, ClientResponse, DigestAuthMiddleware, hdrs
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from yarl import URL

from .access import WEB_SCHEMES, Address

_MOST_REDIRECTS = 10
_REDIRECTS = (301, 302, 303, 307, 308)
_AFTER_HOST = re.compile(r"[^:]*://[^/?#]*([^#]*)")
_LONE_PERCENT = re.compile(r"%(?![0-9a-fA-F]{2})")


def _as_typed(text: str) -> URL:
    """Escape only what can't be sent. A signature covers the exact spelling, `%2F` and all."""
    if not (parts := _AFTER_HOST.match(text)):
        raise ValueError("Not a URL")
    rest = quote(_LONE_PERCENT.sub("%25", parts[1]), safe="%!$&'()*+,/:;=?@[]^`{|}~")
    return URL(f"{URL(text[: parts.start(1)])}{rest}", encoded=True)


async def _async_log_in(hass: HomeAssistant, url: URL) -> ClientResponse:
    """Send a URL's user and password as Basic authentication, or as Digest if that is asked for."""
    session = async_get_clientsession(hass)
    response = await session.get(url, allow_redirects=False)
    offered = " ".join(response.headers.getall(hdrs.WWW_AUTHENTICATE, ())).lower()
    if response.status != HTTPStatus.UNAUTHORIZED or url.user is None or "digest " not in offered:
        return response
    response.release()
    digest = DigestAuthMiddleware(url.user, url.password or "")
    return await session.get(url.with_user(None), allow_redirects=False, middlewares=(digest,))


async def async_get(hass: HomeAssistant, address: Address) -> ClientResponse:
    """Return the response after any redirects. aiohttp would respell their URLs."""
    url = _as_typed(address.url)
    for _ in range(_MOST_REDIRECTS):
        response = await _async_log_in(hass, url)
        if response.status not in _REDIRECTS or hdrs.LOCATION not in response.headers:
            return response
        response.release()
        target = _as_typed(urljoin(str(url), response.headers[hdrs.LOCATION]))
        if target.scheme not in WEB_SCHEMES:
            break
        # The password goes only to the server that it was given for.
        if target.user is None and target.origin() == url.origin():
            target = target.with_user(url.user).with_password(url.password)
        url = target
    raise ClientError("Redirected too often, or away from the web")
