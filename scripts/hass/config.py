"""A configuration folder for a Home Assistant that listens on loopback only."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .process import HOST


def write_config(folder: Path, port: int, extra: Mapping[str, Any]) -> None:
    """Fill a new configuration folder. `extra` adds top-level keys to configuration.yaml.

    A value that is a path names a file to include.
    """
    for name in (".storage", "media"):
        (folder / name).mkdir(parents=True, exist_ok=True)

    # No default_config: it would start discovery on the real network.
    configuration = {
        "homeassistant": {
            "name": "LED Wall",
            "country": "DE",
            "unit_system": "metric",
            "internal_url": f"http://{HOST}:{port}",
            "media_dirs": {"local": str(folder / "media")},
        },
        # Without these optional system libraries, core logs two tracebacks at every start.
        "logger": {
            "default": "warning",
            "logs": {"haffmpeg": "fatal", "homeassistant.components.camera.img_util": "fatal"},
        },
        **extra,
    }
    lines = (
        f"{key}: !include {value}" if isinstance(value, Path) else f"{key}: {json.dumps(value)}"
        for key, value in configuration.items()
    )
    (folder / "configuration.yaml").write_text("\n".join(lines))

    # `http:` in YAML is only a trial. After five minutes Home Assistant would restart on its stored
    # settings, which listen on every adapter. A version 1 store migrates to the confirmed settings.
    _store(folder, "http", 1, {"server_host": [HOST], "server_port": port})

    # Finishing the core_config step would set up weather and radio services on the internet.
    _store(folder, "onboarding", 4, {"done": ["core_config", "analytics", "integration"]})

    # The Marketplace adds itself and fetches its catalogue, unless it has a disabled entry.
    marketplace = {
        "entry_id": "marketplace",
        "domain": "marketplace",
        "title": "Marketplace",
        "source": "system",
        "version": 1,
        "data": {},
        "disabled_by": "user",
    }
    _store(folder, "core.config_entries", 1, {"entries": [marketplace]})


def _store(folder: Path, key: str, version: int, data: Mapping[str, Any]) -> None:
    content = {"key": key, "version": version, "data": data}
    (folder / ".storage" / key).write_text(json.dumps(content))
