"""What the model IDs stand for. Any other ID is accepted too."""

from dataclasses import dataclass

FUNCTION_CARD = 0x8101
BAUD_RATES = (115200, 1048576)
MOST_PORTS = 32
"""How many ports are scanned on a model whose number of ports we don't know."""


@dataclass(frozen=True, slots=True)
class Model:
    """A type of card."""

    name: str
    ports: int | None = None
    classic: bool = False
    """Has the sending card registers of the vendor's M3 document.

    Probing can't tell: an address that a model lacks answers with the previous reply's data.
    """
    area_tables: tuple[int, ...] = (4, 0)
    """The port at which the second table of port areas may begin, the likeliest first."""


_MODELS = {
    0x0001: Model("MSD300/MCTRL300", 2, classic=True),
    0x0101: Model("MCTRL500", 4, classic=True),
    0x1101: Model("MSD600/MCTRL600/MCTRL660", 4, classic=True),
    0x1103: Model("MCTRL4K", 16),
    0x1104: Model("MCTRL R5", 8),
    0x1107: Model("MCTRL660 Pro", 6),
    0x1108: Model("MCTRL660 ROE", 4),
    0x9101: Model("MCTRL700", 6),
    0x6101: Model("NovaPro HD", 4),
    0x6121: Model("NovaPro HD II"),
    0x6106: Model("VX4/VX4S", 4),
    0x6107: Model("VX4S", 4),
    0x612A: Model("VX4S-N", 4),
    0x6203: Model("VX6S", 6),
    0x6205: Model("NovaPro UHD Jr", 16),
    0x620B: Model("VX16s", 16),
    0x620C: Model("VX1000", 10, area_tables=(0,)),
    0x620E: Model("VX600", 6),
    0x6211: Model("VX400"),
    0x6229: Model("VX400 Pro"),
    0x622A: Model("VX600 Pro"),
    0x622B: Model("VX1000 Pro"),
    0x622C: Model("VX2000 Pro", 20),
    FUNCTION_CARD: Model("MFN300"),
    0x4506: Model("A4s"),
    0x4508: Model("A5s"),
    0x4509: Model("A8s"),
    0x450A: Model("A7s"),
    0x450E: Model("MRV308"),
    0x450F: Model("MRV316/MRV366"),
    0x4510: Model("MRV328"),
    0x4621: Model("A5s Plus"),
}


def model(model_id: int) -> Model:
    """Look a model up. An unknown one is named by its ID."""
    return _MODELS.get(model_id) or Model(f"0x{model_id:04X}")
