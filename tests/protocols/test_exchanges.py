"""The log of exchanges stays small, and hides what real devices say of their owners."""

import json

import pytest

from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.json_exchanges import JsonExchanges


def report_of(reply, size=100_000):
    log = ExchangeLog()
    if not isinstance(reply, bytes):
        reply = json.dumps(reply).encode()
    with JsonExchanges(log, {"ver", "message"}).noting("GET", "page", None) as exchange:
        exchange.status = 200
        exchange.reply = reply
    return "\n".join(log.report(size))


@pytest.mark.parametrize(
    ("reply", "secret"),
    [
        ({"never_seen": "Smith's Bakery"}, "Smith"),
        ({"nw": {"ins": [{"ssid": "Bakery", "ip": [192, 168, 7, 23]}]}}, "168"),
        ({"hw": {"led": {"ins": [{"type": 80, "host": [192, 168, 7, 23]}]}}}, "168"),
        ({"peer": [160, 183, 101, 192, 255, 238]}, "183"),
        ({"ntp": {"lt": 52.5163, "ln": 13.3777}}, "5163"),
        ({"randomPassword": 73519264}, "73519264"),
        ({"ipAddress": 167772161}, "167772161"),
        ({"deviceSN": 24071863}, "24071863"),
        ({"idList": [4429185024]}, "4429185024"),
        ({"192.168.7.23": {"on": True}}, "168"),
        ({"a0b765c0ffee": 1}, "c0ffee"),
        ({"message": "locked by 192.168.7.23"}, "168"),
        ({"message": "locked by fe80::a2b7:65ff:fec0:ffee"}, "a2b7"),
        ({"message": "unknown device A0-B7-65-C0-FF-EE"}, "B7"),
        (b'{"randomPassword": "hunter2", "cut off', "hunter2"),
        (b"<html>Router of Smith's Bakery</html>", "Smith"),
    ],
)
def test_private_values_are_hidden(reply, secret):
    report = report_of(reply)
    assert "> GET page < 200" in report
    assert secret not in report.partition("Z")[2]


def test_what_explains_a_device_stays():
    reply = {"ver": "V1.4.0.B1", "bri": 0.25, "on": False, "id": "x", "layers": [{"screen": "x"}]}
    shown = '{"ver":"V1.4.0.B1","bri":0.25,"on":false,"id":"<1>","layers":[{"screen":"<1>"}]}'
    assert report_of(reply).endswith(shown)


def test_a_long_list_keeps_its_ends():
    cabinets = [{"index": index} for index in range(5000)]
    assert report_of(cabinets).endswith('{"index":2},"... 4996 more",{"index":4999}]')


def test_a_list_of_small_items_is_whole_and_one_of_large_items_is_not():
    assert "more" not in report_of([{"outputID": n, "linkStatus": True} for n in range(40)])
    assert "... 36 more" in report_of([{f"key{n}": n for n in range(50)}] * 40)


def test_a_reply_that_is_nested_without_end():
    assert "> GET page < 200" in report_of(b"[" * 200_000)
    assert "..." in report_of(b"[" * 500 + b"]" * 500)


def test_a_full_log_fits_its_size_and_has_the_newest_of_each_sort():
    log = ExchangeLog()
    for turn in range(50):
        for sort in range(100):
            log.note(sort, lambda _, *facts: f"> {facts} {'"' * 200}", sort, turn)
    lines = log.report(100_000)
    assert 90_000 < len(json.dumps({"a": {"b": {"c": lines}}}, indent=2)) <= 100_000
    assert all(any(f"({sort}, 49)" in line for line in lines) for sort in range(100))


def test_endless_sorts_take_bounded_memory_and_keep_the_start():
    log = ExchangeLog()
    for sort in range(10_000):
        log.note(sort, lambda _, number: f"> {number}", sort)
    numbers = [int(line.split()[-1]) for line in log.report(10**9)]
    assert (len(numbers), numbers[0], numbers[-1]) == (300, 0, 9999)
