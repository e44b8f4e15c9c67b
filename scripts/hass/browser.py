"""Chromium, logged in to a Home Assistant."""

import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from playwright.async_api import Browser, Page, async_playwright

from .client import Client


@asynccontextmanager
async def chromium(executable: str) -> AsyncIterator[Browser]:
    """Run a browser that resolves no name, so that it stays on loopback."""
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-quic"]
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(executable_path=executable, args=offline) as browser,
    ):
        yield browser


async def logged_in_page(browser: Browser, client: Client, **device: Any) -> Page:
    """Return an empty page with the client's login. `device` is as for Playwright's contexts."""
    tokens = {
        "hassUrl": client.url,
        "clientId": f"{client.url}/",
        "access_token": client.token,
        "expires": 2**53,
    }
    login = {"name": "hassTokens", "value": json.dumps(tokens)}
    state: Any = {"cookies": [], "origins": [{"origin": client.url, "localStorage": [login]}]}
    return await browser.new_page(storage_state=state, service_workers="block", **device)
