"""What the demo's pixel walls show at the start: pages, a looping video, or the photo."""

from pathlib import Path
from typing import Any

from scripts.hass.client import Client
from scripts.hass.flow import add_subentry

from .clip import save_clip
from .photo import save_photo
from .walls import CLUB, KITCHEN, SHOP, Wall

PHOTO, CLIP = "sample.jpg", "sample.mp4"
PAGE_SECONDS = 6
_TEMPERATURE = "{{ states('sensor.novastar_wall_highest_temperature') }}"
"""The stage wall's, which rises and falls. It is added first, so its ids have no number."""
_GAUGE = [
    {"type": "icon", "value": "mdi:thermometer", "x": 4, "y": 14, "size": 64, "fill": "orange"},
    {"type": "text", "value": "Stage wall", "x": 72, "y": 12, "size": 20, "color": "#7fd4ff"},
    {"type": "text", "value": f"{_TEMPERATURE} °C", "x": 72, "y": 42, "size": 42},
    {"type": "progress_bar", "progress": _TEMPERATURE, "fill": "orange"}
    | {"x_start": 12, "y_start": 94, "x_end": 244, "y_end": 114},
]
_PAGES: dict[Wall, dict[str, tuple[str, dict[str, Any]]]] = {
    SHOP: {
        "Live sensor": ("drawing", {"payload": _GAUGE}),
        "Photo": ("picture", {"address": PHOTO, "fit": "cover", "caption": "Welcome"}),
        "Hours": ("text", {"message": "Open 9 to 6", "icon": "mdi:store", "color": [255, 200, 0]}),
    },
    KITCHEN: {
        "Time": ("text", {"message": "{{ now().strftime('%H:%M') }}", "color": [255, 140, 0]}),
        "Lunch": ("text", {"message": "🍕 Pizza", "color": [120, 255, 120]}),
    },
}
"""Each page's kind and form, by its name."""


def save_media(folder: Path) -> None:
    """Put the photo and the video in the media folder."""
    save_photo(folder / PHOTO)
    save_clip(folder / CLIP)


async def show_content(client: Client, wall: Wall, entry: str, device: str) -> None:
    """Give a pixel wall its pages, or else something to show."""
    if wall not in _PAGES:
        media = f"media-source://media_source/local/{CLIP if wall is CLUB else PHOTO}"
        await client.call("led_wall.show_image", device_id=device, media=media, fit="cover")
        return
    for name, (kind, fields) in _PAGES[wall].items():
        form = fields | {"name": name, "duration": PAGE_SECONDS}
        await add_subentry(client, entry, "page", {"next_step_id": kind}, form)
