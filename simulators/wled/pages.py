"""The JSON that a board serves."""

from typing import Any

from .board import VERSIONS, Board

type Json = dict[str, Any]


def state(board: Board) -> Json:
    """Return `/json/state`."""
    whole = board.size if board.is_matrix else (board.count, 1)
    width, height = board.main_segment or whole
    segment: Json = {"id": 0, "start": 0, "stop": width, "len": width, "grp": 1, "spc": 0}
    segment |= {"on": True, "bri": 255, "col": [[255, 160, 0], [0, 0, 0], [0, 0, 0]]}
    segment |= {"fx": 0, "sx": 128, "ix": 128, "pal": 0, "sel": True, "rev": False, "mi": False}
    segment["m12"] = board.expand_1d
    if board.is_matrix:
        segment |= {"startY": 0, "stopY": height, "rY": False, "mY": False, "tp": False}
    return {
        "on": board.on,
        "bri": 128,
        "transition": board.transition,
        "ps": -1,
        "pl": -1,
        "nl": {"on": False, "dur": 60, "mode": 1, "tbri": 0, "rem": -1},
        "udpn": {"send": False, "recv": True, "sgrp": 1, "rgrp": 1},
        "lor": board.override,
        "mainseg": 0,
        "seg": [segment],
    }


def info(board: Board, host: str, sender: str) -> Json:
    """Return `/json/info`. `sender` is the address that the last packet came from."""
    live = board.live
    leds: Json = {"count": board.count, "pwr": 0, "fps": 0, "maxpwr": 850, "maxseg": 32}
    leds |= {"seglc": [1], "lc": 1, "rgbw": False, "wv": 0, "cct": 0}
    if board.is_matrix:
        leds["matrix"] = {"w": board.size[0], "h": board.size[1]}
    return {
        "ver": VERSIONS[board.version],
        "leds": leds,
        "name": board.name,
        "udpport": 21324,
        "live": live,
        "liveseg": 0 if board.main_segment_only else -1,
        "lm": "DDP" if live else "",
        "lip": sender if live else "",
        "ws": -1,
        "fxcount": 1,
        "palcount": 1,
        "fs": {"u": 12, "t": 983, "pmt": 0},
        "uptime": board.uptime,
        "arch": "esp32",
        "brand": "WLED",
        "product": "FOSS",
        "mac": board.mac,
        "ip": host,
    }


def config(board: Board) -> Json:
    """Return the parts of `/json/cfg` that bear on a stream."""
    live: Json = {
        "en": True,
        "mso": board.main_segment_only,
        "dmx": {"uni": 1, "seqskip": False, "addr": board.dmx_address, "mode": 4},
        "timeout": board.timeout,
        "maxbri": board.max_brightness,
        "no-gc": not board.corrects_gamma,
        "offset": board.offset,
    }
    if board.release >= (0, 15):
        live["rlm"] = board.respects_layout
    return {"if": {"live": live}, "light": {"gc": {"bri": 1, "col": board.gamma}}}
