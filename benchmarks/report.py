"""Print each figure beside its target."""

import sys


class Report:
    """Collects figures, and ends the program with an error if one missed its target."""

    def __init__(self) -> None:
        self._missed = False

    def at_most(self, name: str, value: float, limit: float, detail: str = "") -> None:
        """Report a figure that should stay below a limit."""
        self._print(f"{name}: {value:.4g} (at most {limit:g})", detail, met=value <= limit)

    def at_least(self, name: str, value: float, limit: float, detail: str = "") -> None:
        """Report a figure that should reach a limit."""
        self._print(f"{name}: {value:.4g} (at least {limit:g})", detail, met=value >= limit)

    def _print(self, figure: str, detail: str, *, met: bool) -> None:
        self._missed |= not met
        print(f"{'ok  ' if met else 'MISS'} {figure}  {detail}".rstrip(), flush=True)

    def finish(self) -> None:
        """End the program."""
        sys.exit(self._missed)
