import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE

from custom_components.led_wall.render import clip_cache, replay
from tests.helpers import BLACK, GREEN, RED, state, until

from .helpers import PLAYER, play, sees
from .videos import write_video


@pytest.mark.parametrize("ending", ["stop", "remove"])
async def test_a_clip_outlives_its_content_but_not_its_wall(
    hass, nuvoled, media, tmp_path, monkeypatch, ending
):
    monkeypatch.setattr(hass.config, "config_dir", str(tmp_path))
    monkeypatch.setattr(clip_cache, "LEAST_FREE_BYTES", 0)
    monkeypatch.setattr(replay, "_GRACE", 1000)
    folder = tmp_path / ".cache" / "led_wall" / "video"
    clip = write_video(media / "clip.mp4", [RED] * 5 + [GREEN] * 10)
    await play(hass, clip)
    await until(lambda: state(hass, PLAYER) == "idle")
    await sees(nuvoled, BLACK)

    monkeypatch.delattr(replay, "open_video")
    await play(hass, clip)
    await sees(nuvoled, GREEN)
    await until(lambda: state(hass, PLAYER) == "idle")
    assert len(list(folder.iterdir())) == 1

    if ending == "stop":
        hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
    else:
        await hass.config_entries.async_remove(
            hass.config_entries.async_entries("led_wall")[0].entry_id
        )
    await until(lambda: not list(folder.iterdir()))
