import numpy as np
import pytest

from custom_components.led_wall.protocols.placement import Placement


def place(points):
    return Placement.from_points(points, len(points))


@pytest.mark.parametrize("unit", [1, 10, 1 / 63])
@pytest.mark.parametrize("size", [(137, 8), (16, 16), (300, 1), (1, 1)])
def test_a_grid_in_any_unit_gets_a_pixel_for_each_led(size, unit):
    placement = place((np.argwhere(np.ones(size)) + 7.0) * unit)
    assert (placement.size, len(set(placement.pixels))) == (size, size[0] * size[1])


def test_a_triangles_leds_stay_apart_and_a_stray_one_makes_no_huge_picture():
    triangle = np.array([(x + y / 2, y * 0.866) for y in range(24) for x in range(24 - y)])
    placement = place(triangle)
    assert (placement.size, len(set(placement.pixels))) == ((34, 29), len(triangle))
    assert place(np.vstack([triangle, [1e9, 1e9]])).size == (513, 513)


def test_leds_without_a_place_stay_dark_and_take_no_room():
    points = np.array([[900, 500], [np.nan, np.nan], [920, 520]])
    stored = Placement.from_points(points, 5).as_dict()
    assert stored == {"size": [2, 2], "pixels": "0 -1 3 -1 -1"}
    frame = np.full((2, 2, 3), 9, np.uint8)
    assert Placement.from_dict(stored).sample(frame).max(axis=1).tolist() == [9, 0, 9, 0, 0]
    assert frame.min() == 9
