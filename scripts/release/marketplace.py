"""The checks that Home Assistant's Marketplace makes of a repository."""

import importlib
import json
from pathlib import Path

from scripts.hass.process import HarnessError

_MARKETPLACE = "homeassistant.components.marketplace"
_HACS_KEYS = ("domain", "name", "version", "documentation", "issue_tracker", "codeowners")


def check_repository(root: Path) -> None:
    """Raise unless hacs.json and the manifest pass. The Marketplace would drop a bad value."""
    # Imported by name: mypy runs on the oldest Home Assistant, which has no Marketplace.
    rules = importlib.import_module(f"{_MARKETPLACE}.utils.validate")
    integration = importlib.import_module(f"{_MARKETPLACE}.repositories.integration")

    (folder,) = (path.parent for path in root.glob("custom_components/*/manifest.json"))
    hacs = json.loads((root / "hacs.json").read_text(encoding="utf-8"))
    manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    if missing := {key for key in _HACS_KEYS if key not in manifest} | {"name"} - hacs.keys():
        raise HarnessError(f"The manifest or hacs.json lacks {missing}")
    for key, value in hacs.items():
        rules.REPOSITORY_MANIFEST_VALUES[key](value)
    for key, validate in rules.INTEGRATION_MANIFEST_VALUES.items():
        validate(manifest[key])
    integration._validated_domain(manifest["domain"])  # noqa: SLF001
    integration._check_loadable_manifest(folder, folder.name)  # noqa: SLF001
