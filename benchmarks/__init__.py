"""Measurements of speed and endurance. Each module runs alone."""
