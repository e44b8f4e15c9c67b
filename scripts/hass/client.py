"""Home Assistant's REST and websocket interfaces."""

import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any

from aiohttp import ClientSession, ClientWebSocketResponse

from .process import HarnessError

USERNAME = "demo"
PASSWORD = "demo"  # noqa: S105 - for a throwaway instance on loopback


@dataclass
class Client:
    """Talks to one Home Assistant. It keeps no connection, so it outlives a restart."""

    session: ClientSession
    url: str
    token: str = ""

    async def onboard(self) -> None:
        """Create the owner of a new Home Assistant, and log in as them."""
        client_id = f"{self.url}/"
        login = {"name": "Demo", "username": USERNAME, "password": PASSWORD, "language": "en"}
        user = await self.request("POST", "/api/onboarding/users", login | {"client_id": client_id})
        grant = {"grant_type": "authorization_code", "code": user["auth_code"]}
        async with self.session.post(
            f"{self.url}/auth/token", data=grant | {"client_id": client_id}, raise_for_status=True
        ) as response:
            self.token = (await response.json())["access_token"]
        # That token lasts only half an hour.
        self.token = await self.command(
            "auth/long_lived_access_token", client_name="Scripts", lifespan=365
        )

    async def request(self, method: str, path: str, body: Any = None) -> Any:
        """Make a REST call. Return a JSON answer decoded, and any other as bytes."""
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        async with self.session.request(
            method, self.url + path, json=body, headers=headers
        ) as response:
            if not response.ok:
                raise HarnessError(f"{method} {path}: {response.status} {await response.text()}")
            if response.content_type == "application/json":
                return await response.json()
            return await response.read()

    async def command(self, kind: str, /, **fields: Any) -> Any:
        """Send a websocket command, and return its result."""
        async with self.connect() as socket:
            return await _send(socket, kind, fields)

    @asynccontextmanager
    async def events(self, event_type: str) -> AsyncIterator[AsyncIterator[dict[str, Any]]]:
        """Subscribe to a type of event, and yield a stream of the events' data."""
        async with self.subscribe("subscribe_events", event_type=event_type) as messages:
            yield (json.loads(message)["event"]["data"] async for message in messages)

    @asynccontextmanager
    async def subscribe(self, kind: str, /, **fields: Any) -> AsyncIterator[AsyncIterator[str]]:
        """Send a websocket command, and yield a stream of the messages that follow its result."""
        async with self.connect() as socket:
            await _send(socket, kind, fields)
            yield (message.data async for message in socket)

    async def call(self, action: str, /, **data: Any) -> None:
        """Call an action such as `light.turn_on`, and wait for it to finish."""
        # Over REST, a failed action doesn't say why.
        domain, service = action.split(".")
        await self.command("call_service", domain=domain, service=service, service_data=data)

    async def states(self) -> dict[str, dict[str, Any]]:
        """Return every state, by entity id."""
        return {state["entity_id"]: state for state in await self.request("GET", "/api/states")}

    async def entities(self, entry_id: str) -> list[dict[str, Any]]:
        """Return the entity registry's rows for a config entry's enabled entities."""
        return [
            entity
            for entity in await self.command("config/entity_registry/list")
            if entity["config_entry_id"] == entry_id and not entity["disabled_by"]
        ]

    async def save_dashboard(self, url_path: str, view: dict[str, Any]) -> None:
        """Make a dashboard, or replace its one view."""
        known = await self.command("lovelace/dashboards/list")
        if all(dashboard["url_path"] != url_path for dashboard in known):
            name = {"title": "LED walls", "icon": "mdi:dots-grid"}
            await self.command("lovelace/dashboards/create", url_path=url_path, **name)
        await self.command("lovelace/config/save", url_path=url_path, config={"views": [view]})

    @asynccontextmanager
    async def connect(self) -> AsyncIterator[ClientWebSocketResponse]:
        """Open a websocket that is logged in."""
        async with self.session.ws_connect(f"{self.url}/api/websocket", max_msg_size=0) as socket:
            await socket.receive_json()
            await socket.send_json({"type": "auth", "access_token": self.token})
            if (answer := await socket.receive_json())["type"] != "auth_ok":
                raise HarnessError(f"Home Assistant refused the login: {answer}")
            yield socket


async def _send(socket: ClientWebSocketResponse, kind: str, fields: dict[str, Any]) -> Any:
    await socket.send_json({"id": 1, "type": kind, **fields})
    answer = await socket.receive_json()
    if not answer["success"]:
        raise HarnessError(f"{kind}: {answer['error']['message']}")
    return answer["result"]
