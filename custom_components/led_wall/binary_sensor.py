"""Adds a wall's binary sensors."""

from homeassistant.const import Platform

from .common.wall import platform_setup

PARALLEL_UPDATES = 0

async_setup_entry = platform_setup(Platform.BINARY_SENSOR)
