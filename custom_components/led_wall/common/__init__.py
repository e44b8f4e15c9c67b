"""Home Assistant glue for both sorts of wall."""
