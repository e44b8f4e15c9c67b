"""The keys in a DDP config entry."""

NAME = "ddp"

CONF_FRAME_RATE = "frame_rate"
CONF_GAMMA = "gamma"
CONF_RECEIVERS = "receivers"

GAMMA = 1.0
"""No correction, because Falcon Player has a gamma setting for each of its outputs."""
