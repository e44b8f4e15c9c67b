"""Names in a COEX entry."""

NAME = "novastar_coex"

DEFAULT_PORT = 8001
