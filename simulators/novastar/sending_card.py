"""A sending card (controller) and the chains on its ports."""

import struct
from collections.abc import Sequence
from itertools import takewhile

from .cabinet import A5S, Cabinet
from .card import Blocks, Card, Setting, Switch, flagged
from .frames import ALL, ALL_BOARDS, RECEIVING_CARD, Request
from .function_card import FunctionCard

MCTRL300 = 0x0001
VX1000 = 0x620C
DEFAULT_PAYLOAD = 256

RENUMBER = 0x01000000
SAVE = 0x01000001
FACTORY_RESET = 0x01000002
QUICK_LAYOUT = 0x02100000
QUICK_LAYOUT_FIELDS = struct.Struct("<Bx4H3BH")
EDID = 0x08000000
EDID_SIZE = 256
AUTO_BRIGHTNESS = 0x0A000000
FACTORY_SETTINGS = {EDID: bytes(EDID_SIZE), AUTO_BRIGHTNESS: b"\xff" * 0x30}


class SendingCard(Card):
    """`ports[p][n]` is cabinet n on port p. On the screen, each used port is one row."""

    auto_brightness = Switch(AUTO_BRIGHTNESS, on=0x7D, off=0xFF)
    novalct_byte = Setting(AUTO_BRIGHTNESS, 3)
    """The vendor's document calls it reserved, but NovaLCT keeps a setting here."""

    def __init__(
        self,
        cabinets: Sequence[int] = (2, 0),
        *,
        model: int = MCTRL300,
        cabinet_model: int = A5S,
        gamma_bits: int = 16,
    ) -> None:
        super().__init__(FACTORY_SETTINGS)
        self.model = model
        self.firmware = (4, 3, 0, 0)
        self.serial_number: bytes | None = bytes.fromhex("1122334455667788")
        self.max_payload = DEFAULT_PAYLOAD
        self.input_signal = True
        self.lux: float | None = None
        self.redundant_ports: set[int] = set()
        self.garbles_reads = model == MCTRL300
        self.factory_resets = 0
        self.keeps_curve = True
        self.ports = [[Cabinet(cabinet_model, gamma_bits) for _ in range(n)] for n in cabinets]
        self.function_cards: dict[int, list[FunctionCard]] = {}
        self.layout = self._row_per_port()

    @property
    def cabinets(self) -> list[Cabinet]:
        """Every cabinet, port by port."""
        return [cabinet for chain in self.ports for cabinet in chain]

    @property
    def edid(self) -> bytes:
        """The base EDID block."""
        return bytes(self.settings[EDID][:128])

    @property
    def auto_brightness_settings(self) -> bytes:
        """The curve and sensor position, indexed by register offset (0 is the flag)."""
        return bytes(self.settings[AUTO_BRIGHTNESS])

    def power_cycle(self) -> None:
        """Lose what was not saved. The auto brightness curve stays if `keeps_curve` is set."""
        before = self.settings.get(AUTO_BRIGHTNESS)
        super().power_cycle()
        if before and self.keeps_curve:
            self.settings[AUTO_BRIGHTNESS][1:] = before[1:]

    def fail_over(self, port: int, backup: int, *, keep: int = 0) -> None:
        """Cut a chain after `keep` cabinets, and feed the rest from its far end."""
        self.ports[backup] = self.ports[port][keep:][::-1]
        del self.ports[port][keep:]
        self.redundant_ports.add(backup)

    def reached_by(self, request: Request) -> list[Card]:
        """Return the cards behind its ports that get a request."""
        chains: dict[int, Sequence[Card]] = dict(
            enumerate(self.ports)
            if request.device_type == RECEIVING_CARD
            else self.function_cards.items()
        )
        reached: list[Card] = []
        for port, chain in chains.items():
            if request.port in (port, ALL):
                live = list(takewhile(lambda card: card.online, chain[: request.board + 1]))
                reached += live if request.board == ALL_BOARDS else live[request.board :]
        return [card for card in reached if not (request.is_broadcast and card.ignores_broadcasts)]

    def follow_light_sensor(self) -> None:
        """In stand-alone mode, overrule the cabinets' brightness with the curve's."""
        if not self.auto_brightness or self.lux is None:
            return
        bright, dark, high, low, steps = struct.unpack_from(
            "<2H3B", self.settings[AUTO_BRIGHTNESS], 5
        )
        if bright > dark and steps:
            step = min(max(int((self.lux - dark) * steps / (bright - dark)), 0), steps)
            for cabinet in self.cabinets:
                cabinet.brightness = low + (high - low) * step // steps

    def readings(self) -> Blocks:
        """Return identity, status and the screen layout."""
        advertised = self.max_payload != DEFAULT_PAYLOAD
        redundancy = sum((2 if p in self.redundant_ports else 3) << 2 * p for p in range(4))
        return {
            0x00000002: struct.pack("<H", self.model),
            0x00000006: struct.pack("<BH", 0xA8, self.max_payload) if advertised else bytes(3),
            0x00000016: self.serial_number or b"",
            0x0200000F: struct.pack("<H", flagged(self.lux, 2, bits=15)),
            0x02000017: bytes([self.input_signal]),
            0x0200001E: bytes([redundancy]),
            0x04000004: bytes(self.firmware),
            0x04100004: bytes(self.firmware),
            **self.layout,
        }

    def write(self, address: int, data: bytes) -> None:
        """Write settings, or reset them all."""
        super().write(address, data)
        if EDID <= address < EDID + EDID_SIZE:
            self.stored[EDID] = bytes(self.settings[EDID])
            self.flash_writes += 1
        if address <= FACTORY_RESET < address + len(data):
            self.stored = dict(FACTORY_SETTINGS)
            super().power_cycle()
            self.factory_resets += 1
            self.flash_writes += 1

    def _area_address(self, port: int) -> int | None:
        if self.model == VX1000:
            return 0x020000B1 + 9 * port
        if port < 4:
            return 0x02000051 + 9 * port
        return 0x020000B1 + 9 * (port - 4) if port < 8 else None

    def _row_per_port(self) -> dict[int, bytes]:
        rows = {port: len(chain) for port, chain in enumerate(self.ports) if chain}
        width, height = self.cabinets[0].size if rows else (0, 0)
        columns = max(rows.values(), default=0)
        blocks = {
            QUICK_LAYOUT: QUICK_LAYOUT_FIELDS.pack(
                1, 0, 0, width, height, len(rows), min(columns, 255), 0, columns
            )
        }
        for port, chain in enumerate(self.ports):
            blocks[0x03000000 + 0x1000 * port] = b"".join(
                struct.pack("<2H", n * width & 0xFFFF, 0) for n in range(min(len(chain), 1024))
            )
            if port < 8:
                blocks[0x03100000 + 0x20 * port] = struct.pack("<H", len(chain))
            if (address := self._area_address(port)) is not None:
                area = (0, 0, 0, 0)
                if chain:
                    area = (len(chain) * width & 0xFFFF, height, 0, list(rows).index(port) * height)
                blocks[address] = struct.pack("<4H", *area)
        return blocks
