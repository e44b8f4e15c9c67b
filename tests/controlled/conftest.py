"""What all controlled walls share is tested in depth on a NovaStar wall."""

from tests.kinds.novastar.conftest import devices, entry, sim

__all__ = ["devices", "entry", "sim"]
