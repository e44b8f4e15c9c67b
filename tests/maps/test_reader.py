import numpy as np
import pytest

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.maps.reader import read_points
from custom_components.led_wall.protocols.placement import Placement

POINTS = [[0, 0.5], [1.25, -2], [1200.5, 3]]
CLEAN = "0,0.5\n1.25,-2\n1200.5,3\n"
GERMAN = (
    "Kuppel, Stand 2026\r\n\r\nLED;X (mm);Y (mm)\r\n1;0;0,5\r\n;;\r\n2;1,25;-2\r\n3;1.200,5;3\r\n"
)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", "   ").replace("\n", "\r").encode("utf-16-be"),
        f"Größe\n{GERMAN}".encode("cp1252"),
        b"sep=;\n0;0,5\n1,25;-2\n1200,5;3",
        b'x,y\n0,"0,5"\n"1,25",-2\n"1200,5",3\n',
        b"name,y,x,z\na,0.5,0,9\nb,-2,1.25,9\nc,3,1200.5,9\n",
        b"# by LED\n0,0,0.5\n1,1.25,-2\n2,1200.5,3\n",
        b"// dome\n[[0, 0.5], [1.25, -2], [1200.5, 3]]",
        '{"name": "dome", "panels": [[{"X": 0, "Y": 0.5}], [[1.25, -2, 0], ["1200.5", 3]]]}'.encode(
            "utf-16"
        ),
    ],
)
def test_a_map_as_people_save_it(data):
    assert read_points(data).tolist() == POINTS


@pytest.mark.parametrize(
    ("data", "error", "details"),
    [
        (b"", "map_empty", {}),
        (b"x,y\n", "map_empty", {}),
        (b"[]", "map_empty", {}),
        (b"PK\x03\x04\x14\0\x06\0\xff", "map_empty", {}),
        (b"1,2\n3,4\n\n5,<b>\n", "map_line", {"line": "4", "text": "5  b"}),
        (b"1,2\nnan,4\n", "map_line", {"line": "2"}),
        (b"[[1, 2],\n[3, 4", "map_line", {"line": "2"}),
        (b"[[1, 2], [3, null]]", "map_point", {"text": "3, null"}),
        (b"x,y\n#DIV/0!,2\n3,4\n", "map_line", {"line": "2"}),
        (b"1,oops\n3,4\n", "map_line", {"line": "1"}),
        (b"Dome,2024,1\nx,y\n?,2\n3,4\n", "map_line", {"line": "3"}),
        (b"x,y\n0,5,0,5\n1,5,1,5\n", "map_columns", {}),
        (b"0,5,1,5\n2,5,3,5\n", "map_columns", {}),
        pytest.param(b"1,2\n" * 100_001, "map_too_large", {"limit": "100000"}, id="many"),
        pytest.param(bytes(2**24 + 1), "map_too_large", {}, id="huge"),
    ],
)
def test_a_bad_map_is_refused_with_its_cause(data, error, details):
    with pytest.raises(InputError) as caught:
        read_points(data)
    assert caught.value.key == error
    assert caught.value.details.items() >= details.items()


@pytest.mark.parametrize("unit", [1, 10, 1 / 63])
@pytest.mark.parametrize("size", [(137, 8), (16, 16), (300, 1), (1, 1)])
def test_a_grid_in_any_unit_gets_a_pixel_for_each_led(size, unit):
    placement = Placement.from_points((np.argwhere(np.ones(size)) + 7.0) * unit)
    assert (placement.size, len(set(placement.pixels))) == (size, size[0] * size[1])


def test_a_triangles_leds_stay_apart_and_a_stray_one_makes_no_huge_picture():
    triangle = np.array([(x + y / 2, y * 0.866) for y in range(24) for x in range(24 - y)])
    placement = Placement.from_points(triangle)
    assert (placement.size, len(set(placement.pixels))) == ((34, 29), len(triangle))
    assert Placement.from_points(np.vstack([triangle, [1e9, 1e9]])).size == (513, 513)
