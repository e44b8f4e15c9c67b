"""The wire protocols: for each, a codec without I/O and a client that owns the link."""
