"""What a new user does first: add two walls, dim one, and put content on the other."""

import asyncio
import re
from collections.abc import Callable

import av
import numpy as np
from PIL import Image

from scripts.hass.flow import add_entry
from scripts.hass.process import HarnessError
from scripts.hass.server import Server
from simulators.novastar import NovaStarSimulator
from simulators.nuvoled import NuvoLedSimulator

_PATIENCE = 20


async def _expect(what: str, condition: Callable[[], object]) -> None:
    for _ in range(_PATIENCE * 20):
        if condition():
            return
        await asyncio.sleep(0.05)
    raise HarnessError(f"Expected {what}")


async def _novastar(server: Server) -> None:
    client = server.client
    async with NovaStarSimulator(absent_delay=0.01) as sim:
        form = {"host": sim.host, "port": sim.port}
        entry = await add_entry(client, "led_wall", {"next_step_id": "novastar_network"}, form)
        await client.call("light.turn_on", entity_id="light.novastar_wall", brightness=17)
        await _expect("a dimmed wall", lambda: {cab.brightness for cab in sim.cabinets} == {17})
        reading = (await client.states())["sensor.novastar_wall_highest_temperature"]["state"]
        await _expect("a temperature", lambda: float(reading) == sim.cabinets[0].temperature)
        await client.request("DELETE", f"/api/config/config_entries/entry/{entry}")


async def _nuvoled(server: Server) -> None:
    client, media = server.client, server.folder / "media"
    photo = np.random.default_rng(1).integers(0, 256, (128, 128, 3), np.uint8)
    Image.fromarray(photo).save(media / "photo.png")
    with av.open(media / "green.mp4", "w") as output:
        stream = output.add_stream("mpeg4", 25)
        green = np.full((stream.height, stream.width, 3), (0, 255, 0), np.uint8)
        output.mux(stream.encode(av.VideoFrame.from_ndarray(green)) + stream.encode())

    async def show(action: str, **data: object) -> None:
        await client.call(f"led_wall.{action}", entity_id="media_player.nuvoled_wall", **data)

    async with NuvoLedSimulator(port=0) as sim:
        form = {"interface": "lo", "advanced": {"port": sim.port}}
        entry = await add_entry(client, "led_wall", {"next_step_id": "nuvoled"}, form)
        await show("show_image", media="media-source://media_source/local/photo.png")
        await _expect("the photo", lambda: np.array_equal(sim.visible, photo))
        await show("show_text", message="21 °C", icon="mdi:home", color="red")
        await _expect("red text", lambda: sim.visible.any() and not sim.visible[..., 1:].any())
        await show("show_image", media=str(media / "green.mp4"))
        await _expect("the video", lambda: sim.visible[64, 64].argmax() == 1)
        await show("draw", payload=[{"type": "qrcode", "data": "wall", "x": 0, "y": 0}])
        await _expect("a QR code", lambda: sim.visible.min(axis=2).max() == 255)
        await client.request("DELETE", f"/api/config/config_entries/entry/{entry}")


async def do_main_job(server: Server) -> None:
    """Raise unless all of it works, the card is served, and the log has no complaint of ours."""
    # Core's own camera complains at the start, when numpy isn't there yet.
    earlier = len(server.complaints())
    await _novastar(server)
    await _nuvoled(server)
    page = (await server.client.request("GET", "/")).decode()
    if not (card := re.search(r"/led_wall/[^/]+/index\.js", page)):
        raise HarnessError("The frontend doesn't load the card")
    await server.client.request("GET", card[0])
    if complaints := server.complaints()[earlier:]:
        raise HarnessError("The log complains:\n" + "\n".join(complaints))
