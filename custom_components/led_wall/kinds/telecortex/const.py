"""The keys in a TeleCortex config entry."""

NAME = "telecortex"

CONF_CONTROLLER_ID = "controller_id"
CONF_PANELS = "panels"
