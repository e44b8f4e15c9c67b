"""A place for content that stays until it is replaced."""

from dataclasses import dataclass

from .showing import Showing


@dataclass(slots=True, eq=False)
class Layer:
    """The content of one layer, and the ticket (sequence number) of the command that set it."""

    showing: Showing | None = None
    ticket: int = 0

    @property
    def was_asked(self) -> bool:
        """Return whether any command has set or emptied it."""
        return self.ticket > 0

    def put(self, showing: Showing | None, ticket: int) -> None:
        """Replace the content, unless a later command already has. Close whichever is left out."""
        if ticket >= self.ticket:
            self.ticket, self.showing, showing = ticket, showing, self.showing
        if showing:
            showing.close()
