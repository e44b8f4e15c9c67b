"""Home Assistant glue for NovaStar walls."""
