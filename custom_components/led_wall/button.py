"""Adds a wall's buttons."""

from homeassistant.const import Platform

from .common.wall import platform_setup

PARALLEL_UPDATES = 0

async_setup_entry = platform_setup(Platform.BUTTON)
