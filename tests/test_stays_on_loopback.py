"""The setup form broadcasts. Neither the tests nor the scripts may let it reach a real adapter."""

from ipaddress import IPv4Interface

from homeassistant.components.network.network import async_get_network

from custom_components.led_wall.common.discovery import async_interfaces
from scripts.hass.flow import FLOWS
from scripts.hass.server import run_home_assistant
from simulators.novastar.discovery import ProbeResponder

from .helpers import DOMAIN
from .texts import SOURCE


async def test_a_test_has_only_loopback_even_if_it_asks_for_more(hass):
    assert await async_interfaces(hass) == [IPv4Interface("127.0.0.1/8")]
    await (await async_get_network(hass)).async_reconfig({"configured_adapters": ["eth0"]})
    assert await async_interfaces(hass) == [IPv4Interface("127.0.0.1/8")]


async def test_the_scripts_home_assistant_has_only_loopback(tmp_path):
    """The demo, the release check, the soak and the benchmarks all start it this way."""
    (tmp_path / "custom_components").symlink_to(SOURCE.parent)
    async with run_home_assistant(tmp_path) as server, ProbeResponder() as responder:
        client = server.client
        # This comes first, so that a broken guard fails the test before anything is sent.
        adapters = (await client.command("network"))["adapters"]
        assert [ip["address"] for each in adapters for ip in each["ipv4"]] == ["127.0.0.1"]

        menu = await client.request("POST", FLOWS, {"handler": DOMAIN})
        choice = {"next_step_id": "novastar_network"}
        await client.request("POST", f"{FLOWS}/{menu['flow_id']}", choice)
        assert set(responder.probes) == {("127.0.0.1", 3800)}
        assert not server.complaints()
