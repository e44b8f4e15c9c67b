"""A place for content that stays until it is replaced."""

from dataclasses import dataclass

from .showing import Showing


@dataclass(slots=True, eq=False)
class Layer:
    """What stands in one place, and the ticket of the command that last changed it."""

    showing: Showing | None = None
    ticket: int = 0

    @property
    def was_asked(self) -> bool:
        """Return whether any command has set or emptied it."""
        return self.ticket > 0

    def put(self, showing: Showing | None, ticket: int) -> None:
        """Replace the content, unless a later command got here first. The loser is closed."""
        if ticket >= self.ticket:
            self.ticket, self.showing, showing = ticket, showing, self.showing
        if showing:
            showing.close()
