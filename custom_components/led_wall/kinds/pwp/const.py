"""Names in a PRON entry."""

NAME = "pwp"

CONF_PANELS = "panels"
CONF_STEREO = "stereo"
