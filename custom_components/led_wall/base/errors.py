"""The exception tree that every layer shares."""


class LedWallError(Exception):
    """A failure that a user should read about.

    The key names a message in the translations, and the details fill its placeholders.
    """

    def __init__(self, key: str, /, **details: object) -> None:
        self.key = key
        self.details = {name: str(value) for name, value in details.items()}
        super().__init__(f"{key} {self.details}" if details else key)


class InputError(LedWallError):
    """What the user gave or asked for can't be used."""


class DeviceError(LedWallError):
    """A wall refused a request or could not carry it out."""


class LinkError(DeviceError):
    """The link to a wall can't be opened, or is gone."""
