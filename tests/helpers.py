"""Drive Home Assistant as a user does."""

import asyncio
import base64
import io
import os
import shutil
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from homeassistant.config_entries import SOURCE_USER
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from PIL import Image

from .texts import ENGLISH, check_step, placeholders

DOMAIN = "led_wall"
RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)
BLACK, WHITE = (0, 0, 0), (255, 255, 255)


async def until(condition, timeout=10):
    """Wait until the condition holds."""
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline, "The condition never came true"
        await asyncio.sleep(0.005)


async def submit(hass, result, user_input):
    """Submit a step, and wait through any progress."""
    flows = hass.config_entries.flow
    result = check_step(await flows.async_configure(check_step(result)["flow_id"], user_input))
    while result["type"] is FlowResultType.SHOW_PROGRESS:
        await until(lambda: flows.async_get(result["flow_id"])["step_id"] != "search", 30)  # noqa: B023
        result = check_step(await flows.async_configure(result["flow_id"]))
    return result


async def submit_last(hass, result, user_input):
    """Submit a kind's last step, and then the choice of dimming as it stands."""
    result = await submit(hass, result, user_input)
    assert result["step_id"] == "dimming"
    return await submit(hass, result, {})


async def start_flow(hass, menu, form):
    """Return the step that follows a kind of wall's first form."""
    result = await hass.config_entries.flow.async_init(DOMAIN, context={"source": SOURCE_USER})
    return await submit(hass, await submit(hass, result, {"next_step_id": menu}), form)


async def start_reconfigure(hass, entry):
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    return await hass.config_entries.flow.async_init(DOMAIN, context=context)


async def add_wall(hass, menu, form, *later):
    """Add a wall, with the given answers to its later steps and the defaults after those."""
    result = await start_flow(hass, menu, form)
    answers = iter(later)
    while result["type"] is FlowResultType.FORM:
        assert not result["errors"]
        result = await submit(hass, result, next(answers, {}))
    await hass.async_block_till_done()
    return result["result"]


async def add_novastar(hass, sim):
    if sim.serial:
        return await add_wall(hass, "novastar_serial", {"device": str(sim.serial.path)})
    return await add_wall(hass, "novastar_network", {"host": sim.host, "port": sim.port})


def nuvoled_form(sim, **advanced):
    return {"interface": "lo", "advanced": {"port": sim.port, **advanced}}


async def add_nuvoled(hass, sim, *later):
    return await add_wall(hass, "nuvoled", nuvoled_form(sim), *later)


async def set_options(hass, entry, **options):
    result = check_step(await hass.config_entries.options.async_init(entry.entry_id), "options")
    result = await hass.config_entries.options.async_configure(result["flow_id"], options)
    await hass.async_block_till_done()
    return result


async def call(hass, action, entity_id=None, context=None, **data):
    target = {"entity_id": entity_id} if entity_id else {}
    await hass.services.async_call(*action.split("."), target | data, True, context)


@contextmanager
def refused(key):
    """Expect the error with this translation key, and a message with no gap left in it."""
    with pytest.raises(HomeAssistantError) as caught:
        yield caught
    assert caught.value.translation_key == key
    assert str(caught.value) != key
    needed = placeholders(ENGLISH["exceptions"][key]["message"])
    assert needed <= caught.value.translation_placeholders.keys()


def program(name):
    """Return the path of a program that a test needs. Only outside CI may it be missing."""
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def device_id(hass, entity_id):
    return er.async_get(hass).async_get(entity_id).device_id


def state(hass, entity_id):
    return hass.states.get(entity_id).state


def attribute(hass, entity_id, name):
    return hass.states.get(entity_id).attributes.get(name)


def quadrants(width, height):
    """Return a picture that is red, green, blue and yellow in reading order."""
    image = Image.new("RGB", (2, 2))
    image.putdata([RED, GREEN, BLUE, YELLOW])
    return image.resize((width, height), Image.Resampling.NEAREST)


def noise(width, height, seed=1):
    return np.random.default_rng(seed).integers(0, 256, (height, width, 3), np.uint8)


async def show_pixels(hass, pixels):
    """Put an array on every pixel wall."""
    png = base64.b64encode(encoded(Image.fromarray(pixels))).decode()
    await call(hass, "led_wall.show_image", "all", media=f"data:image/png;base64,{png}")


def corners(frame):
    """Return the colours in the middle of each quarter, in reading order."""
    height, width, _ = frame.shape
    return [tuple(frame[height * y // 4, width * x // 4].tolist()) for y in (1, 3) for x in (1, 3)]


def near(found, expected, tolerance=12):
    return np.abs(np.asarray(found, int) - np.asarray(expected, int)).max() <= tolerance


def encoded(image, file_format="PNG", **options):
    file = io.BytesIO()
    image.save(file, file_format, **options)
    return file.getvalue()


def resources():
    """Return the open sockets, ptys and media files, and the threads and tasks that are ours."""
    links = []
    for descriptor in Path("/proc/self/fd").iterdir():
        if os.path.lexists(descriptor):
            links.append(str(descriptor.readlink()))  # noqa: PERF401
    return {
        "open": {link for link in links if any(s in link for s in ("socket", "pts", "/media/"))},
        "threads": {thread.name for thread in threading.enumerate() if DOMAIN in thread.name},
        "tasks": {task for task in asyncio.all_tasks() if "custom_components" in repr(task)},
    }
