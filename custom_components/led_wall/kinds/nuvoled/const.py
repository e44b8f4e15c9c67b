"""The keys in a NuvoLED config entry."""

NAME = "nuvoled"

CONF_ANSWERING = "answering"
CONF_BROADCAST = "broadcast"
CONF_FRAME_FINISH = "frame_finish"
CONF_HARDWARE_DIMMING = "hardware_dimming"
CONF_LINE_NUMBER = "line_number"
CONF_PIXEL_FORMAT = "pixel_format"
