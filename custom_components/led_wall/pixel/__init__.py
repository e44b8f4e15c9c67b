"""Home Assistant glue for pixel walls, the same for every protocol."""
