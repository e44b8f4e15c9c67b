"""Print, as a requirements file, what the integrations in an environment need.

Home Assistant installs these one at a time as it starts, which is slow, and in tests not at all.
This runs before they are there, so it imports only the standard library and Home Assistant's core.
"""

import argparse
import json
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

MANIFEST = Path(__file__).parents[2] / "custom_components/led_wall/manifest.json"

# What the tests and the demo load, beyond what every Home Assistant does.
LOADED = (
    "camera",
    "diagnostics",
    "ffmpeg",
    "frontend",
    "http",
    "image",
    "media_player",
    "media_source",
    "network",
    "notify",
    "recorder",
    "repairs",
    "stream",
    "usb",
)


def read_manifest(path: Path) -> tuple[list[str], list[str]]:
    """Return an integration's requirements, and the integrations that it may import."""
    manifest = json.loads(path.read_text(encoding="utf-8"))
    domains = manifest.get("dependencies", []) + manifest.get("after_dependencies", [])
    return manifest.get("requirements", []), domains


def core_requirements(core: Path, domains: Iterable[str]) -> set[str]:
    """Return the requirements of core integrations and of all that they depend on."""
    found: set[str] = set()
    seen: set[str] = set()
    pending = set(domains)
    while pending:
        seen.add(domain := pending.pop())
        requirements, dependencies = read_manifest(core / "components" / domain / "manifest.json")
        found.update(requirements)
        pending |= set(dependencies) - seen
    return found


def main() -> None:
    """Print the requirements for the installed Home Assistant."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--own", action="store_true", help="only what our manifest asks for")
    own = parser.parse_args().own
    requirements, domains = read_manifest(MANIFEST)
    if own:
        print(*requirements, *domains, sep="\n")
        return

    # Imported late, because --own runs before Home Assistant is installed.
    from homeassistant.bootstrap import DEFAULT_INTEGRATIONS  # noqa: PLC0415

    core = Path(str(files("homeassistant")))
    needed = core_requirements(core, [*LOADED, *domains, *DEFAULT_INTEGRATIONS])
    print(f"-c {(core / 'package_constraints.txt').as_uri()}")
    print(*sorted(needed.union(requirements)), sep="\n")


if __name__ == "__main__":
    main()
