"""Measurements of speed and endurance. Each module runs alone."""

import scripts.quiet_camera  # noqa: F401
