"""What both sorts of wall share is tested in depth on a NovaStar wall."""

from tests.kinds.novastar.conftest import devices, entry, sim

__all__ = ["devices", "entry", "sim"]
