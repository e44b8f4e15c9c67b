from pathlib import Path

import numpy as np
import pytest

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.maps.reader import read_points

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
        (b'x,y\n800,0\n"1,600",0', "map_doubt", {"text": "1,600"}),
        (b"x;y\n800;0\n1.600;0", "map_doubt", {"text": "1.600"}),
        (b"id,x,y\n0,0,0\n1,1,0\n1,2,0", "map_twice", {"number": "1"}),
        (b"id,x,y\n0,0,0\n,1,0", "map_number", {"text": "1 0"}),
        (b"id,x,y\n-2,0,0", "map_number", {}),
        (b"id,x,y\n99999999999,0,0", "map_too_large", {}),
        (b"name,x,y\na,0,0\nPanel 2,,\nb,1,0", "map_line", {"line": "3"}),
        (b"4,0,1\n7,1,0\n9,2,5", "map_columns", {}),
        (b"x,y\n-,-\n0,0", "map_line", {"line": "2"}),
        (b"#DIV/0!,0\n0,1\n1,1", "map_line", {"line": "1"}),
        (b",0\n0,1\n1,1", "map_line", {"line": "1"}),
        (b"index,x\n0,0\n1,5", "map_columns", {}),
        (b"[null, [-1, -1]]", "map_empty", {}),
        (b'[{"x": 0, "y": 0}, {"x": 1}]', "map_point", {"text": "x : 1"}),
        (b"[[0, 0], /* one\ntwo */\n[1 0]]", "map_line", {"line": "3"}),
        (b'{"map": [0, "a"]}', "map_point", {"text": "a"}),
        (b'{"map": [0, 1], "width": -1}', "map_point", {}),
        (b'<treemodel name="Tree" parm1="16"/>', "map_xml", {}),
        (b'<custommodel CustomModel="1,a"/>', "map_point", {"text": "a"}),
        pytest.param(b"1,2\n" * 100_001, "map_too_large", {"limit": "100000"}, id="many"),
        pytest.param(bytes(2**24 + 1), "map_too_large", {}, id="huge"),
    ],
)
def test_a_bad_map_is_refused_with_its_cause(data, error, details):
    with pytest.raises(InputError) as caught:
        read_points(data)
    assert caught.value.key == error
    assert caught.value.details.items() >= details.items()


FILES = Path(__file__).parents[1] / "fixtures/maps"
SQUARE = "0,0 1,0 1,1 0,1"


def read(data):
    """Return the points as text, with a dash for an LED without a place."""
    return " ".join("-" if np.isnan(x) else f"{x:g},{y:g}" for x, y in read_points(data))


@pytest.mark.parametrize(
    ("name", "points"),
    [
        ("xz_plane.json", SQUARE),
        ("opc.json", SQUARE),
        ("index_order.csv", SQUARE),
        ("row_col.csv", "0,0 1,0 2,0 2,1 1,1 0,1"),
        ("numpy_header.csv", "0,0 1,0 2,0 2,1"),
        ("xyz_strip.csv", "0,0 1,0 2,0 3,0"),
        ("unseen_led.json", "900,500 920,500 - 920,520 900,520"),
        ("spaces_decimal_comma.txt", "0.5,0 1.5,0 1.5,1 0.5,1"),
        ("marimapper.csv", "0.4,0.5 0.45,0.5 - 0.4,0.55"),
        ("wled_ledmap.json", "0,0 1,0 2,0 2,1 0,1"),
        ("xlights.xmodel", "0,0 2,0 2,1 0,1"),
        ("keyed_by_index.json", "0,0 1,0"),
        ("commented.json", "0,0 1,0"),
    ],
)
def test_files_of_other_tools(name, points):
    assert read((FILES / name).read_bytes()) == points


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("[[5,0,0],[5,1,0],[5,1,1],[5,0,1]]", SQUARE),
        ("x,y,z\n0,0.001,0\n1,0,0\n1,0,1\n0,0,1", SQUARE),
        ("0,7,0\n1,7,0\n1,7,1\n0,7,1", SQUARE),
        ("x,z\n0,0\n1,0\n1,1\n0,1", SQUARE),
        ("0,0,0\n3,0,1\n1,1,0\n2,1,1", SQUARE),
        ("LED no;posY;posX\n4;1;0\n1;0;0\n2;0;1\n3;1;1", SQUARE),
        ("panel,led,x,y\n1,0,0,0\n1,1,1,0\n2,0,1,1\n2,1,0,1", SQUARE),
        ("id,x,y\nd,0,0\nc,1,0\nb,1,1\na,0,1", SQUARE),
        ("Zeile;Spalte\n0;0\n0;1\n1;1\n1;0", SQUARE),
        ("# columns: y (mm), x (mm)\n0.0e+00 0\n0 1 # corner\n1 1\n1 0", SQUARE),
        ("# y runs down and x across\n0 0\n1 0\n1 1\n0 1", SQUARE),
        ('[{"id":2,"x":1,"y":0},{"id":1,"x":0,"y":0}]', "0,0 1,0"),
        ('[{"id":2,"pos":{"x":1,"y":0}},{"id":0,"pos":[0,0]},{"id":1}]', "0,0 - 1,0"),
        ('{"x":[0,1,1,0],"y":[0,0,1,1]}', SQUARE),
        ('{"1":[[1,1],[0,1]],"0":[[0,0],[1,0]]}', SQUARE),
        ('{"a":{"x":0,"y":0},"b":{"x":1,"y":0}}', "0,0 1,0"),
        ('{"x":5,"y":5,"leds":[{"row":0,"col":0},{"row":0,"col":1}]}', "0,0 1,0"),
        ('/* a */ {"url":"http://a,]","leds":[[0,0],[1,0],],}', "0,0 1,0"),
        ('{"2":[1,0],"0":[0,0]}', "0,0 - 1,0"),
        ("[[0,0],null,[null,null],[1,0],null]", "0,0 - - 1,0"),
        ("nan,nan\n0,0\n-,-\n1,0", "- 0,0 - 1,0"),
        ("led,x,y\n1,0,0\n2,,\n3,1,0", "0,0 - 1,0"),
        ("index,u,v\n1,0,0\n2,1,0", "- 0,0 1,0"),
        ("[[-1,-1],[1,-1],[1,1]]", "-1,-1 1,-1 1,1"),
        ("[[-1,-1],[0,0],[1,1]]", "-1,-1 0,0 1,1"),
        ('0.5,0\n"1,600",0', "0.5,0 1600,0"),
        ("0,5;0\n1,600;1.600", "0.5,0 1.6,1600"),
        ("0,0\n1.125,2", "0,0 1.125,2"),
        ("0,0\n1 600,1'200", "0,0 1600,1200"),
        ("0,5 100\n1,5 200", "0.5,100 1.5,200"),
        ('{"map":[2,-1,0]}', "2,0 - 0,0"),
        ('{"height":"2","map":[0,1.0,3,2]}', SQUARE),
        ('<custommodel CustomModel="1,2|4,3"/>', SQUARE),
        ('<custommodel CustomModel=",2,2;4,,"/>', "- 1,0 - 0,1"),
        ('<custommodel CustomModelCompressed="1,0,0;2,0,1;4,1,0;3,1,1"/>', SQUARE),
    ],
)
def test_axes_order_gaps_and_numbers(text, points):
    assert read(text.encode()) == points


def test_thousands_that_could_be_decimals_are_refused():
    with pytest.raises(InputError, match=r"map_doubt.*1,600"):
        read((FILES / "thousands.csv").read_bytes())
