from types import SimpleNamespace

import pytest
from aiohttp import web
from homeassistant.components.camera import Camera
from homeassistant.components.image import ImageEntity
from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from tests.helpers import RED, encoded

from .videos import RtspCamera, picture


@pytest.fixture(autouse=True)
async def _wall(pixel_entry):
    """Every test here has a wall."""


@pytest.fixture
async def site(aiohttp_server, tmp_path):
    """A web server for the files in `folder`, and for `handlers` by name."""
    site = SimpleNamespace(folder=tmp_path / "site", handlers={})
    site.folder.mkdir()

    async def serve(request):
        name = request.match_info["name"]
        handler = site.handlers.get(name)
        return await handler(request) if handler else web.FileResponse(site.folder / name)

    app = web.Application()
    app.router.add_get("/{name}", serve)
    server = await aiohttp_server(app, host="127.0.0.1")
    site.url = lambda name: f"http://me:hunter2@127.0.0.1:{server.port}/{name}?token=hunter2"
    return site


@pytest.fixture
async def rtsp():
    async with RtspCamera().serve() as camera:
        yield camera


class Pictured:
    """An entity whose picture a test sets."""

    _attr_should_poll = False
    data = encoded(picture(RED))

    def show(self, content):
        self.data = (
            content if content is None or isinstance(content, bytes) else encoded(picture(content))
        )
        self._attr_image_last_updated = dt_util.utcnow()
        self._attr_media_image_hash = self.data and str(hash(self.data))
        self.async_write_ha_state()


class Door(Pictured, Camera):
    entity_id = "camera.door"
    url = None

    async def async_camera_image(self, width=None, height=None):
        return self.data

    async def stream_source(self):
        return self.url


class Chart(Pictured, ImageEntity):
    entity_id = "image.chart"

    async def async_image(self):
        return self.data


class Radio(Pictured, MediaPlayerEntity):
    entity_id = "media_player.radio"
    _attr_state = "playing"

    async def async_get_media_image(self):
        return self.data, "image/png"


async def add_entity(hass, entity):
    domain = entity.entity_id.partition(".")[0]
    await async_setup_component(hass, domain, {})
    await hass.data[domain].async_add_entities([entity])
    return entity


@pytest.fixture
async def door(hass):
    return await add_entity(hass, Door())


@pytest.fixture
async def chart(hass):
    return await add_entity(hass, Chart(hass))


@pytest.fixture
async def radio(hass):
    return await add_entity(hass, Radio())
