"""The keys in a PRON config entry."""

NAME = "pwp"

CONF_PANELS = "panels"
CONF_STEREO = "stereo"
