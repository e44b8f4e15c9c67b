"""What a new user does first: let one wall dim itself and report a fault, and use another."""

import av
import numpy as np
from PIL import Image

from scripts.hass.flow import add_entry
from scripts.hass.server import Server
from scripts.hass.sun import BY_THE_SUN, DAY_LEVEL, NIGHT_LEVEL, evening, morning, move_home
from simulators.novastar import NovaStarSimulator
from simulators.nuvoled import NuvoLedSimulator

from .expect import expect, expect_card, expect_no_complaints, expect_repair


async def _novastar(server: Server) -> None:
    client = server.client
    async with NovaStarSimulator(absent_delay=0.01) as sim:

        def levels() -> set[int]:
            return {cabinet.brightness for cabinet in sim.cabinets}

        await move_home(client, morning())
        answers = ({"next_step_id": "novastar_network"}, {"host": sim.host, "port": sim.port})
        entry = await add_entry(client, "led_wall", *answers, by_step=BY_THE_SUN)
        await expect("the day level", lambda: levels() == {DAY_LEVEL})
        await move_home(client, evening())
        await expect("the night level", lambda: levels() == {NIGHT_LEVEL})
        await client.call("light.turn_on", entity_id="light.novastar_wall", brightness=17)
        await expect("a level set by hand", lambda: levels() == {17})
        reading = (await client.states())["sensor.novastar_wall_highest_temperature"]["state"]
        await expect("a temperature", lambda: float(reading) == sim.cabinets[0].temperature)
        sim.cabinets[0].temperature = 80
        await expect_repair(server, "overheating")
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
        await expect("the photo", lambda: np.array_equal(sim.visible, photo))
        await show("show_text", message="21 °C", icon="mdi:home", color="red")
        await expect("red text", lambda: sim.visible.any() and not sim.visible[..., 1:].any())
        await show("show_image", media=str(media / "green.mp4"))
        await expect("the video", lambda: sim.visible[64, 64].argmax() == 1)
        await show("draw", payload=[{"type": "qrcode", "data": "wall", "x": 0, "y": 0}])
        await expect("a QR code", lambda: sim.visible.min(axis=2).max() == 255)
        await client.request("DELETE", f"/api/config/config_entries/entry/{entry}")


async def do_main_job(server: Server) -> None:
    """Raise unless all of it works, the card is served, and the log has no other complaint."""
    # Core's own camera complains at the start, when numpy isn't there yet.
    earlier = len(server.complaints())
    await _novastar(server)
    await _nuvoled(server)
    await expect_card(server)
    expect_no_complaints(server, earlier, alerts=["is overheating"])
