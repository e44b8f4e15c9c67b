"""Import this ahead of the integration, to hide Home Assistant's traceback about libturbojpeg.

Home Assistant's camera component logs it on import when that optional library is missing, and then
works without it. The silenced logger has no other message.
"""

import logging

logging.getLogger("homeassistant.components.camera.img_util").setLevel(logging.CRITICAL)
