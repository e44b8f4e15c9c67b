"""Names in a WLED entry."""

NAME = "wled"
CONF_DDP_PORT = "ddp_port"
CONF_FRAME_RATE = "frame_rate"
