"""All four kinds of wall in a real Home Assistant, under a rain of faults."""
