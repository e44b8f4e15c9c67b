import copy
import json
from contextlib import suppress

import aiohttp
import pytest

from custom_components.led_wall.base.errors import DeviceError
from custom_components.led_wall.protocols.coex import api, codec
from custom_components.led_wall.protocols.coex.fields import ShapeError
from custom_components.led_wall.protocols.coex.layout import Layout
from custom_components.led_wall.protocols.coex.monitor import MONITOR
from custom_components.led_wall.protocols.coex.survey import survey
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from simulators.coex import CoexSimulator, Screen
from simulators.coex.reads import READS

PAGES = [MONITOR, *(each for each in vars(codec).values() if isinstance(each, codec.Page))]
JUNK = [None, "", "x\ud800", [], [1], {}, True, -1, 1e999, float("nan"), 10**400]


@pytest.fixture
async def sim():
    async with CoexSimulator(Screen([1])) as sim:
        yield sim


@pytest.fixture
async def client(sim):
    async with aiohttp.ClientSession() as session:
        yield api.Api(session, sim.host, sim.port, ExchangeLog())


def damaged(value):
    """Yield copies of a reply, each with one value replaced by junk or left out."""
    yield from JUNK
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 2)):
            del (without := copy.copy(value))[key]
            yield without
            for junk in damaged(value[key]):
                (changed := copy.copy(value))[key] = junk
                yield changed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path)
async def test_a_damaged_page_is_refused_or_gives_plausible_values(sim, page):
    parsed = []
    for data in damaged(READS[page.path.partition("?")[0]](sim.wall)):
        with suppress(ShapeError):
            parsed.append(repr(page.parse(page.decode(json.dumps(data).encode()))))
    assert parsed
    assert not [each for each in parsed if any(s in each for s in ("nan", "inf", "ud800"))]


def test_every_level_survives_the_controllers_rounding():
    for level in range(256):
        for error in (-0.00025, 0, 0.00025):
            ratio = min(1, max(0, codec.to_ratio(level) + error))
            assert (
                codec.CABINETS.parse([{"id": 1, "brightness": ratio}])[1].picture.brightness
                == level
            )


def test_the_references_spellings_are_read_too():
    presets = [{"screenID": "a", "presetList": [{"sequenceNumber": 2, "state": True}]}]
    assert codec.PRESETS.parse({"screenPresetList": presets}) == {
        "a": codec.Presets({"Preset 2": 2}, 2)
    }
    assert codec.PICTURES.parse({"list": {"screenId": "a", "brightness": 1}})["a"].brightness == 255
    assert codec.PICTURES.parse({"screenId": "a", "brightness": 1})["a"].brightness == 255
    assert MONITOR.parse({"backupStatus": 109}).backup == "backup_ready"


@pytest.mark.parametrize(
    ("body", "key"),
    [
        pytest.param(b" " * 16_000_001, "coex_reply_too_large", id="oversized"),
        pytest.param(b"[" * 1_000_000, "coex_bad_reply", id="nested"),
        (b"\xff\xfe", "coex_bad_reply"),
        (b'{"code":0}', "coex_bad_reply"),
        (b'{"code":0,"data":[{}]}', "coex_bad_reply"),
        (b'{"code":5,"message":"Busying"}', "coex_refused"),
        (b'{"code":3,"message":"Device Locked"}', "coex_locked"),
    ],
)
async def test_a_bad_reply_has_its_error(sim, client, body, key):
    sim.replies["device/cabinet"] = body
    with pytest.raises(DeviceError) as caught:
        await client.get(codec.CABINETS)
    assert caught.value.key == key


async def test_a_slow_reply_is_given_up(sim, client, monkeypatch):
    monkeypatch.setattr(api, "REPLY_TIMEOUT", 0.05)
    monkeypatch.setattr(api, "PROBE_TIMEOUT", 0.05)
    sim.reply_delay = 60
    with pytest.raises(DeviceError, match="coex_no_answer"):
        await client.get(codec.CABINETS)


async def test_one_empty_reply_isnt_taken_for_old_firmware(sim, client):
    found = await survey(client)
    sim.replies["screen"] = b""
    with pytest.raises(DeviceError, match="coex_bad_reply"):
        await found.read_screens(client)


async def test_a_layout_survives_storage_and_empty_pages(sim, client):
    layout = Layout().following(found := await survey(client))
    assert Layout.from_dict(json.loads(json.dumps(layout.as_dict()))) == layout
    assert [each.label for each in layout.cabinets] == ["8-1-1"]
    assert layout.following(type(found)()) == layout
