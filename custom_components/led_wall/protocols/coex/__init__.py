"""The HTTP API of NovaStar's COEX controllers: the MX, CX and KU series."""
