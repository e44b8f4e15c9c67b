"""Set up DDP receivers, one after the other. Nothing is sent to them."""

from dataclasses import asdict, replace

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.data_entry_flow import AbortFlow

from ...base.errors import InputError, LedWallError
from ...common.discovery import async_resolve_local
from ...common.flow import ADVANCED, Input
from ...pixel.placement_flow import MapRequest, PlacementSteps
from ...protocols.ddp.address import resolve
from ...protocols.placement import Placement
from .const import CONF_RECEIVERS, NAME
from .forms import ADDRESS_FORM, wiring_form
from .receiver import Receiver, checked_size, stored_receivers, wall_size

TITLE = "DDP wall"


class DdpSteps(PlacementSteps):
    """Ask for each receiver's address and size, and then for its wiring and place."""

    def __init__(self) -> None:
        super().__init__()
        self._receivers: list[Receiver] = []
        self._receiver: Receiver
        self._another_receiver = False

    def _receivers_to_review(self) -> list[Receiver]:
        """Return the reconfigured entry's receivers, from the one that is being asked for."""
        return stored_receivers(self._entry.data)[len(self._receivers) :] if self._entry else []

    async def async_step_ddp(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for a receiver's address and size."""
        stored = self._receivers_to_review()
        if user_input is not None:
            host = user_input[CONF_HOST].strip()
            try:
                width, height = checked_size(user_input["width"], user_input["height"])
                address = await async_resolve_local(self.hass, host)
                await self.hass.async_add_executor_job(resolve, address)
            except LedWallError as err:
                self._error = err
            else:
                entered = Receiver(
                    host=host, port=user_input[CONF_PORT], width=width, height=height
                )
                self._receiver = self._propose_receiver(entered, stored[0] if stored else None)
                self._another_receiver = len(stored) > 1
                return await self.async_step_ddp_wiring()
        suggested = user_input or (asdict(stored[0]) if stored else {})
        return self._form("ddp", ADDRESS_FORM, suggested, number=str(len(self._receivers) + 1))

    def _propose_receiver(self, new: Receiver, old: Receiver | None) -> Receiver:
        """Keep the old settings that still fit. Otherwise follow the receivers before it."""
        earlier = self._receivers
        if old:
            new = replace(old, host=new.host, port=new.port, width=new.width, height=new.height)
            if old.placement and new.leds != old.leds:
                new = replace(new, placement=None)
        overlaps = any(new.tile().overlaps(each.tile()) for each in earlier)
        is_second_face = old and any(new.tile() == each.tile() for each in earlier)
        if overlaps and not is_second_face:
            new = replace(new, x=wall_size(earlier)[0], y=0)
        if any(map(new.shares_channels, earlier)):
            free = max(each.end_channel for each in earlier if each.same_display(new))
            new = replace(new, start_channel=free)
        return new

    async def async_step_ddp_wiring(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask how a receiver's LEDs run, where it is in the picture, and whether more follow."""
        if user_input is None:
            form = wiring_form(self._receiver, another=self._another_receiver)
            return self._form("ddp_wiring", form, {}, host=self._receiver.host)
        fields = dict(user_input)
        fields |= fields.pop(ADVANCED, {})
        self._another_receiver, wiring = fields.pop("another"), fields.pop("wiring")
        self._receiver = replace(self._receiver, **fields)
        if wiring == "map":
            return await self._ask_map(
                MapRequest(self._receiver.leds, self._add_mapped, self.async_step_ddp_wiring)
            )
        if wiring != "keep":
            self._receiver = replace(self._receiver, wiring=wiring, placement=None)
        return await self._add_receiver()

    async def _add_mapped(self, placement: Placement) -> ConfigFlowResult:
        self._receiver = replace(self._receiver, wiring="map", placement=placement.as_dict())
        return await self._add_receiver()

    async def _add_receiver(self) -> ConfigFlowResult:
        try:
            wall_size([*self._receivers, self._receiver])
            self._check_channels_free()
        except InputError as err:
            self._error = err
            return await self.async_step_ddp_wiring()
        self._receivers.append(self._receiver)
        if self._another_receiver:
            return await self.async_step_ddp()
        self._data = {CONF_PROTOCOL: NAME, CONF_RECEIVERS: list(map(asdict, self._receivers))}
        return self._finish(TITLE)

    def _check_channels_free(self) -> None:
        entries = self._async_current_entries(include_ignore=False)
        others = (stored_receivers(entry.data) for entry in entries if entry is not self._entry)
        for taken in (*self._receivers, *(each for wall in others for each in wall)):
            if not self._receiver.shares_channels(taken):
                continue
            # Later on, aborting would throw away the receivers that were entered.
            if not self._receivers:
                raise AbortFlow("already_configured")
            first, last = taken.start_channel, taken.end_channel - 1
            raise InputError("ddp_channels_taken", host=taken.host, first=first, last=last)
