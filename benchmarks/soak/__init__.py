"""Walls with and without a dimming plan in a real Home Assistant, under a rain of faults."""
