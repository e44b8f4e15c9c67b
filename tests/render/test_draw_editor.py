import numpy as np

from custom_components.led_wall.render.draw import Drawing
from custom_components.led_wall.render.draw.canvas import Supplies


def test_a_y_that_the_yaml_editor_read_as_true_is_a_y():
    text = {"type": "text", "value": "a", "x": 0, "size": 12, "color": "white"}
    typed, misread = (
        Drawing([text | {key: 20}]).render((32, 40), (0, 0, 0), Supplies({}, {}, {}), 0)
        for key in ("y", "true")
    )
    assert typed[20:].any()
    assert np.array_equal(typed, misread)
