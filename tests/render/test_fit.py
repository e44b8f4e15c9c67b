"""Fitting a picture to a wall."""

import numpy as np
from PIL import Image

from custom_components.led_wall.render.fit import Framing


def test_the_background_shows_in_the_bars_and_through_transparency():
    image = Image.new("RGBA", (3, 1))
    image.putdata([(255, 0, 0, 0), (0, 0, 0, 128), (0, 255, 0, 255)])
    frame = Framing((5, 3), background=(0, 0, 200)).center(np.zeros((1, 3, 3), np.uint8))
    assert frame[:, :, 2].tolist() == [[200] * 5, [200, 0, 0, 0, 200], [200] * 5]
    frame = Framing((3, 1), background=(0, 0, 200)).frame(image)
    assert frame.tolist() == [[[0, 0, 200], [0, 0, 100], [0, 255, 0]]]
