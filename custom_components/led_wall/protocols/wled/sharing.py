"""Decides what to tell WLED, with whose effects and whose owner we share the LEDs.

Theory of operation
-------------------

WLED has one switch, and a stream puts it into *live mode*. The two bear on each other:

- Live mode that *begins* lights the LEDs, even while the switch is off.
- A fade ends by setting the LEDs to the switch's state, even in live mode. Later packets don't
  light them again. Switching starts a fade, and before version 16 so does every other command.
- When live mode ends, WLED's own effect returns if the switch is on.

So only the switch keeps a wall dark without us, and only a live mode that begins after the last
fade lights a board that is off. We leave the switch off under a picture, so that a stream that
breaks at night doesn't leave the effect on.

`Sharing` is told what the wall is to do, what the board says, and which steps were taken.
`next_step` says what is left to do. Nothing here does I/O.
"""

from enum import Enum, auto

from .codec import Status


class Mode(Enum):
    """What the wall is to do."""

    UNKNOWN = auto()
    IDLE = auto()
    """The LEDs are WLED's."""
    LIT = auto()
    OFF = auto()


class Step(Enum):
    """Something to tell the board, or the wall's light."""

    WAKE = auto()
    """Hold the packets back, end live mode, and begin it anew when the fade is over."""
    SWITCH_OFF = auto()
    END_STREAM = auto()
    """Even a black stream powers the LEDs' supply."""
    HAND_BACK = auto()
    """End live mode, and switch WLED on if it was we who switched it off."""
    REPORT_SWITCH = auto()
    """The owner has used WLED's switch, and the light is to follow."""


class Sharing:
    """What we know of the board's switch and its live mode."""

    def __init__(self) -> None:
        self.mode = Mode.UNKNOWN
        self.switch_on = False
        """As it was last read or set."""
        self.we_switched_off = False
        """Only then do we ever switch WLED on."""
        self.streamed = False
        """WLED may be in live mode because of us."""
        self.darkened = False
        """A fade may have darkened the present live mode."""
        self._wake_due = False
        self._owner_switched_off = False
        self._read_in_this_mode = False

    # What the wall is to do

    def enter(self, mode: Mode) -> None:
        """Take another mode."""
        self.mode = mode
        self._read_in_this_mode = False
        # Someone may have started a fade a moment ago, and no reading would show that.
        self._wake_due = mode is Mode.LIT
        if mode is not Mode.OFF:
            self._owner_switched_off = False

    def relight(self) -> None:
        """Note that the picture has been asked for since the owner switched WLED off."""
        self._owner_switched_off = False
        self._wake_due = True

    def leave(self, *, may_idle: bool) -> None:
        """Note that we are going. A wall that is lit is WLED's again if it may be, or else dark."""
        self._owner_switched_off = False
        if self.mode is Mode.LIT:
            self.enter(Mode.IDLE if may_idle else Mode.OFF)

    # What the board says

    def observe(self, status: Status, *, restarted: bool) -> None:
        """Take a reading."""
        went_off = self.switch_on and not status.on
        self.switch_on = status.on
        if restarted:
            # How the board starts is one of its settings, and nobody's wish.
            self._owner_switched_off = False
            self._wake_due = True
        if status.on:
            self.darkened = False
        elif went_off and self.streamed:
            self.darkened = True
        if self.mode is Mode.LIT:
            if status.on:
                self.we_switched_off = False
                self._wake_due = False
            elif went_off and not self._wake_due:
                self._owner_switched_off = True
        elif self.mode is Mode.OFF and status.live and not self._read_in_this_mode:
            # After a crash, a board without a timeout still shows our last picture.
            self.streamed = True
        self._read_in_this_mode = True

    # What we do

    def next_step(self) -> Step | None:
        """Return what it takes next for the board to fit the mode."""
        if self.mode is Mode.LIT:
            return self._step_to_light()
        if self.mode is Mode.OFF:
            return self._step_to_darken()
        if self.mode is Mode.IDLE and (self.streamed or self.we_switched_off):
            return Step.HAND_BACK
        return None

    def _step_to_light(self) -> Step | None:
        if self.switch_on:
            return None
        if self._wake_due:
            return Step.WAKE
        if self._owner_switched_off:
            return Step.REPORT_SWITCH
        return None

    def _step_to_darken(self) -> Step | None:
        if self.switch_on and self._owner_switched_off:
            return Step.REPORT_SWITCH
        if self.switch_on:
            return Step.SWITCH_OFF
        if self.streamed:
            return Step.END_STREAM
        return None

    def stream_begins(self) -> None:
        """Note the first packet. If the switch was on until now, a later off is the owner's."""
        if self.switch_on and not self.darkened:
            self._wake_due = False

    def attempted(self, step: Step) -> None:
        """Note that a command is about to be sent. WLED may obey one whose reply is lost."""
        self.darkened = True
        if step is Step.SWITCH_OFF:
            self.we_switched_off = True

    def done(self, step: Step) -> None:
        """Note that WLED has taken a command."""
        if step is Step.SWITCH_OFF:
            self.switch_on = False
            self.darkened = self.streamed
            return
        self.streamed = False
        self.darkened = False
        if step is Step.WAKE:
            self._wake_due = False
        elif step is Step.HAND_BACK and self.we_switched_off:
            self.we_switched_off = False
            self.switch_on = True

    @property
    def stream_suffices(self) -> bool:
        """Return whether packets alone make the wall look as it should."""
        return self.mode is Mode.OFF or not self.darkened
