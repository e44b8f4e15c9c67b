import pickle

import pytest

from custom_components.led_wall.protocols.telecortex.codec import (
    Code,
    Command,
    Comment,
    Failure,
    Idle,
    Ok,
    Problem,
    ReplyParser,
    Resend,
    Value,
)
from simulators.telecortex import Firmware
from tests.simulators.test_telecortex import TRANSCRIPTS

SENT = {line for transcript in TRANSCRIPTS.values() for line in transcript["send"]}
PIXELS = bytes.fromhex("ff0000 00ff00 0000ff 808080")


def run(firmware, *commands):
    lines = firmware.feed(b"".join(command.encode() for command in commands))
    return ReplyParser().feed("".join(f"{line}\r\n" for line in lines).encode("latin-1"))


@pytest.mark.parametrize(
    "command",
    [
        Command(Code.SET_LINE_NUMBER, number=254, line=7),
        Command(Code.FILL_RGB, 0, payload=bytes(3), line=1),
        Command(Code.WRITE_RGB, 0, 2, PIXELS, line=2),
        Command(Code.WRITE_RGB, 3, 32767),
        Command(Code.SHOW, line=256),
        Command(Code.GET_ID),
    ],
)
def test_writes_lines_that_the_real_firmware_took(command):
    assert command.encode().decode().removesuffix("\n") in SENT


@pytest.mark.parametrize("name", TRANSCRIPTS)
def test_reads_every_real_reply_whole_or_byte_by_byte(name):
    lines = [line for line in TRANSCRIPTS[name]["receive"] if line]
    data, parser = "".join(f"{line}\r\n" for line in lines).encode(), ReplyParser()
    whole = ReplyParser().feed(data + b"N1: ")
    assert len(whole) == len(lines)
    assert [reply for byte in data for reply in parser.feed(bytes([byte]))] == whole


def test_each_kind_of_reply():
    data = b"N5: OK\nN5: S-42\nS7\nN3 E019:Bad\nE002:Full\nRS 3\nIDLE\n;\xff\nwhat\n"
    assert ReplyParser().feed(data) == [
        Ok(5),
        Value(-42, 5),
        Value(7),
        Failure(Problem.CHECKSUM, "Bad", 3),
        Failure(Problem.MEMORY, "Full"),
        Resend(3),
        Idle(),
        Comment("\xff"),
    ]


@pytest.mark.parametrize("july", [False, True])
def test_settings_eeprom_and_hsv(july):
    firmware = Firmware(july=july)
    steps = (
        Code.SAVE_SETTINGS,
        Code.RESET_SETTINGS,
        Code.GET_ID,
        Code.LOAD_SETTINGS,
        Code.PRINT_SETTINGS,
    )
    replies = run(firmware, Command(Code.SET_ID, number=42), *map(Command, steps))
    assert replies == [Value(0), Comment("SET: Controller ID: 42")]

    dump = run(
        firmware,
        Command(Code.WRITE_EEPROM, number=16, payload=b"hello\0"),
        Command(Code.DUMP_EEPROM),
    )
    assert [row for row in dump if "hello" in row.text] == [dump[65]]

    hsv = (Command(Code.FILL_HSV, 0, 0, b"\1\2\3"), Command(Code.WRITE_HSV, 0, 1, b"\4\5\6"))
    assert run(firmware, *hsv, Command(Code.SHOW)) == []
    assert firmware.leds.shown[:3].tolist() == [[1, 2, 3], [4, 5, 6], [1, 2, 3]]

    for code in (Code.GET_PANEL_COUNT, Code.DUMP_RGB, Code.DUMP_HSV, Code.SHOW_PANEL):
        assert [reply.code for reply in run(firmware, Command(code))] == [Problem.COMMAND]


def test_a_gap_in_the_numbers_asks_for_a_resend():
    firmware = Firmware(july=True)
    assert run(firmware, Command(Code.SHOW, line=2))[-1] == Resend(1)
    assert run(firmware, Command(Code.SHOW, line=1)) == [Ok(1)]


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (Command(Code.FILL_RGB, 0, payload=b"\xff\0\0"), "gamma"),
        (Command(Code.WRITE_RGB, 0, 0, bytes(3 * 61)), "too long"),
        (Command(Code.WRITE_RGB, 0, 100, bytes(3 * 60)), "too long"),  # Exactly 256 bytes.
        (Command(Code.WRITE_RGB, 0, 0, bytes.fromhex("335d74000340"), line=1), "misread"),
        (Command(Code.SHOW, line=100_000_000), "misread"),
        (Command(Code.SET_ID, number=70000), "16 bits"),
        (Command(Code.WRITE_EEPROM, payload=b"ab"), "padding"),
    ],
)
def test_a_line_that_would_hit_a_firmware_bug_cannot_be_made(command, complaint):
    with pytest.raises(ValueError, match=complaint):
        command.encode()


def test_a_line_that_never_ends_does_not_fill_the_memory():
    parser = ReplyParser()
    for _ in range(100):
        assert parser.feed(b"x" * 1000) == []
    assert len(pickle.dumps(parser)) < 5000
    assert parser.feed(b"\nIDLE\n") == [Idle()]
