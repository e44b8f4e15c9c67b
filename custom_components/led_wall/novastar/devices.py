"""The devices that stand for a wall's cards."""

from homeassistant.helpers.device_registry import ChildDeviceInfo, DeviceEntry, DeviceInfo

from ..const import DOMAIN
from ..protocols.novastar.topology import Cabinet, Card, FunctionCard, Sender

_PARTS = {Sender: "sending_card", Cabinet: "cabinet", FunctionCard: "function_card"}


def card_id(entry_id: str, card: Card | None) -> str:
    """Return a card's identifier. The first on the link, like None, is the wall's own device.

    Controllers have no serial number to rely on, so the config entry stands for the wall.
    """
    if card is None or card.target.label == "1":
        return entry_id
    return f"{entry_id}_{_PARTS[type(card)]}_{card.target.label}"


def device_info(wall: DeviceEntry, card: Card | None) -> DeviceInfo | ChildDeviceInfo:
    """Return the device of a card's entities."""
    identifier = card_id(wall.config_entry_id, card)
    if card is None or identifier == wall.config_entry_id:
        return DeviceInfo(identifiers={(DOMAIN, identifier)})
    return ChildDeviceInfo(
        identifiers={(DOMAIN, identifier)},
        parent_device_id=wall.id,
        translation_key=_PARTS[type(card)],
        translation_placeholders={"label": card.target.label},
    )
