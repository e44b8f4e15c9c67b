"""Read the files that say where each LED is."""
