"""Names in a NovaStar entry."""

NAME = "novastar"

CONF_TOPOLOGY = "topology"
