"""Fetch the parts of an HLS stream for FFmpeg, which forgets whom to trust after the first one."""

import base64
import errno
import io
import os
import re
import ssl
from collections.abc import Mapping
from contextlib import suppress
from http.client import HTTPException, HTTPResponse
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import urljoin

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from yarl import URL

from .picture import MOST_BYTES

_ENCRYPTED = "crypto+"
_PLAYLIST = b"#EXTM3U"
_REFERENCE = re.compile(r'^[^#\s].*?(?=\s*$)|(?<=URI=")[^"]*', re.MULTILINE)
_FAILURES = (OSError, HTTPException, ValueError)


class _Part:
    """A download that is decoded as it comes, and just ends if it breaks."""

    def __init__(self, response: HTTPResponse) -> None:
        self._response = response

    def read(self, size: int) -> bytes:
        with suppress(*_FAILURES):
            return self._response.read1(size)
        return b""

    def close(self) -> None:
        self._response.close()


class Fetcher:
    """Reaches nothing but the web. It never raises: PyAV would print the error, with its URL."""

    def __init__(self, authorities: str | None, timeout: float) -> None:
        self.failure: str | None = None
        """Why the last part that failed did."""
        self._timeout = timeout
        context = ssl.create_default_context(cafile=authorities)
        if authorities is None:
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        self._opener = request.OpenerDirector()
        for handler in (
            request.HTTPHandler(),
            request.HTTPSHandler(context=context),
            request.HTTPRedirectHandler(),
            request.HTTPErrorProcessor(),
            request.HTTPDefaultErrorHandler(),
            request.UnknownHandler(),
        ):
            self._opener.add_handler(handler)

    def open(self, url: str, _flags: int, options: Mapping[str, str]) -> _Part | io.BytesIO:
        """Return a playlist, a key or a segment. One that can't be had is empty."""
        try:
            return self._open(url, options)
        except _FAILURES as err:
            if isinstance(err, HTTPError):
                err.close()
            self.failure = _reason(err)
            return io.BytesIO()

    def _open(self, url: str, options: Mapping[str, str]) -> _Part | io.BytesIO:
        asked = _request(URL(url.removeprefix(_ENCRYPTED), encoded=True), options)
        response: HTTPResponse = self._opener.open(asked, timeout=self._timeout)
        if not url.startswith(_ENCRYPTED) and not response.peek().startswith(_PLAYLIST):
            return _Part(response)
        with response:
            data = response.read(MOST_BYTES)
        if url.startswith(_ENCRYPTED):
            return io.BytesIO(_decrypt(data, options))
        if response.url != asked.full_url:
            # FFmpeg doesn't see the redirection, and would look for the parts in the old place.
            data = _REFERENCE.sub(
                lambda part: urljoin(response.url, part[0]), data.decode()
            ).encode()
        return io.BytesIO(data)


def _request(url: URL, options: Mapping[str, str]) -> request.Request:
    if url.scheme not in ("http", "https"):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    asked = request.Request(str(url.with_user(None)), headers={"User-Agent": "led_wall"})  # noqa: S310
    if url.user:
        login = base64.b64encode(f"{url.user}:{url.password or ''}".encode()).decode()
        asked.add_unredirected_header("Authorization", f"Basic {login}")
    if end := int(options.get("end_offset", 0)):
        asked.add_header("Range", f"bytes={options['offset']}-{end - 1}")
    return asked


def _decrypt(data: bytes, options: Mapping[str, str]) -> bytes:
    key, vector = bytes.fromhex(options["key"]), bytes.fromhex(options["iv"])
    plain = Cipher(algorithms.AES(key), modes.CBC(vector)).decryptor().update(data)
    return plain[: -plain[-1]] if plain else plain


def _reason(err: Exception) -> str:
    """Return a cause that holds no URL."""
    if isinstance(err, HTTPError):
        return f"HTTP {err.code}"
    cause = getattr(err, "reason", err) if type(err) is URLError else err
    return getattr(cause, "strerror", None) or type(cause).__name__
