"""Home Assistant glue that only TeleCortex controllers need."""
