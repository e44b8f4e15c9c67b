"""The sample photo. A picture that is flipped, or has its colours swapped, shows it at a glance."""

from pathlib import Path

from PIL import Image, ImageDraw, ImageOps

SIZE = (960, 640)


def save_photo(path: Path) -> None:
    """Draw a red house on green hills, under a blue sky with a yellow sun at the top left."""
    sky = Image.linear_gradient("L").resize(SIZE)
    photo = ImageOps.colorize(sky, "#0a46dc", "#bfe8ff")
    draw = ImageDraw.Draw(photo)
    draw.circle((170, 140), 85, "#ffdc00")
    for x, y, radius in ((690, 130, 42), (755, 105, 58), (820, 130, 42)):
        draw.circle((x, y), radius, "white")
    draw.ellipse((-350, 400, 620, 900), "#148c28")
    draw.ellipse((100, 450, 1300, 950), "#28b432")
    draw.rectangle((480, 350, 740, 540), "#e61414")
    draw.polygon(((445, 350), (610, 210), (775, 350)), "#46281e")
    draw.rectangle((520, 420, 585, 540), "white")
    draw.rectangle((630, 395, 705, 465), "#ffdc00")
    draw.rectangle((245, 410, 280, 530), "#46281e")
    draw.circle((262, 365), 70, "#055a19")
    photo.save(path, quality=92)
