"""The ways in which people name a picture."""

import asyncio
import base64
import hashlib
import re

import pytest
from aiohttp import FormData, web
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.setup import async_setup_component

from tests.helpers import BLUE, GREEN, RED, encoded, refused

from .helpers import act, sees
from .videos import picture

PNG = encoded(picture(GREEN))


@pytest.fixture
async def serve(aiohttp_server):
    async def serve(handler):
        app = web.Application()
        app.router.add_get("/{path:.*}", handler)
        return f"127.0.0.1:{(await aiohttp_server(app, host='127.0.0.1')).port}"

    return serve


async def test_files(hass, nuvoled, media, tmp_path):
    hass.config.config_dir = str(tmp_path)
    (tmp_path / "www").mkdir()
    hass.config.allowlist_external_dirs.add(hass.config.path("www"))
    (media / "my shop").mkdir()
    for path in (media / "image.png", media / "my shop/a b.png", tmp_path / "www/camera.jpg"):
        path.write_bytes(PNG)
    for name in (
        "image.png",
        "camera.jpg",
        "my shop/a b.png",
        "/media/local/my%20shop/a%20b.png?authSig=abc",
        f" \n data:image/png;base64,{base64.b64encode(PNG).decode()}",
    ):
        await act(hass, "clear")
        await act(hass, "show_image", media=name)
        await sees(nuvoled, GREEN)

    (tmp_path / "secret.png").write_bytes(PNG)
    for name, error in (
        ("/media/local/../secret.png", "path_not_allowed"),
        ("/media/local/%2E%2E/secret.png", "path_not_allowed"),
        ("../secret.png", "path_not_allowed"),
        ("secret.png", "file_unreadable"),
        ("person.nobody", "entity_missing"),
    ):
        with refused(error):
            await act(hass, "show_image", media=name)


async def test_a_persons_picture(hass, nuvoled, hass_client, hass_read_only_user, tmp_path):
    hass.config.config_dir = str(tmp_path)
    assert await async_setup_component(hass, "image_upload", {})
    form = FormData()
    form.add_field("file", PNG, filename="me.png", content_type="image/png")
    upload = await (await (await hass_client()).post("/api/image/upload", data=form)).json()
    address = f"/api/image/serve/{upload['id']}/512x512"
    hass.states.async_set("person.ada", "home", {"entity_picture": address})
    for name in (address, "person.ada"):
        await act(hass, "clear")
        await act(hass, "show_image", media=name)
        await sees(nuvoled, GREEN)

    for attributes, error in (
        ({}, "no_picture"),
        ({"entity_picture": "/etc/a"}, "path_not_allowed"),
    ):
        hass.states.async_set("person.bob", "home", attributes)
        with refused(error):
            await act(hass, "show_image", media="person.bob")
    hass_read_only_user.mock_policy({"entities": {"domains": {"media_player": True}}})
    for name in ("person.ada", "/api/camera_proxy_stream/camera.nuvoled_wall_preview"):
        with pytest.raises(Unauthorized) as caught:
            await act(hass, "show_image", context=Context(hass_read_only_user.id), media=name)
        assert name.endswith(caught.value.entity_id)


async def test_a_cameras_stream_address(hass, nuvoled, door):
    await act(hass, "show_image", media="/api/camera_proxy_stream/camera.door?token=old")
    await sees(nuvoled, RED)


async def test_home_assistants_own_url_needs_no_login(hass, nuvoled, media, door, serve):
    async def answer(request):
        if request.query or request.path == "/api/other":
            return web.Response(body=encoded(picture(BLUE)))
        raise web.HTTPUnauthorized

    hass.config.internal_url = own = f"http://{await serve(answer)}"
    (media / "a b.png").write_bytes(PNG)
    for path, color in (
        ("/media/local/a%20b.png", GREEN),
        ("/media/local/a%20b.png?authSig=abc", BLUE),
        ("/api/camera_proxy/camera.door", RED),
        ("/api/other", BLUE),
    ):
        await act(hass, "show_image", media=own + path)
        await sees(nuvoled, color)
    with refused("download_refused"):
        await act(hass, "show_image", media=f"http://{await serve(answer)}/media/local/a%20b.png")


async def test_a_reload_ends_a_download(hass, nuvoled, pixel_entry, serve):
    asked, done = asyncio.Event(), asyncio.Event()

    async def answer(_request):
        asked.set()
        await done.wait()
        return web.Response(status=404)

    call = asyncio.create_task(act(hass, "show_image", media=f"http://{await serve(answer)}/a.png"))
    await asked.wait()
    await hass.config_entries.async_reload(pixel_entry.entry_id)
    done.set()
    with refused("wall_stopped"):
        await call


def md5(*parts):
    return hashlib.md5(":".join(parts).encode()).hexdigest()


async def test_digest_authentication(hass, nuvoled, serve):
    async def camera(request):
        if request.path == "/":
            raise web.HTTPFound(f"http://{request.host}/snap%2Fshot?channel=1")
        header = request.headers.get("Authorization", "")
        sent = dict(re.findall(r'(\w+)="?([^",]*)', header)) if "Digest" in header else {}
        if sent.get("uri") == request.raw_path:
            secret, asked = md5("admin", "door", "p@ss:1"), md5("GET", sent["uri"])
            if sent["response"] == md5(secret, "n1", sent["nc"], sent["cnonce"], "auth", asked):
                return web.Response(body=PNG)
        challenge = 'Digest realm="door", nonce="n1", qop="auth"'
        return web.Response(status=401, headers={"WWW-Authenticate": challenge})

    host = await serve(camera)
    with refused("download_refused"):
        await act(hass, "show_image", media=f"http://admin:wrong@{host}/")
    await act(hass, "show_image", media=f"http://admin:p%40ss:1@{host}/")
    await sees(nuvoled, GREEN)


async def test_a_url_is_sent_as_typed_and_its_password_to_no_other_server(hass, serve):
    signed, seen = "/a%2Fb%7e/x.png?Credential=k%2F2026%2Fs3&Signature=a%2Bb%3D&e=%3a", []

    async def storage(request):
        seen.append((request.raw_path, request.headers.get("Authorization")))
        return web.Response(body=PNG)

    async def redirect(request):
        return web.Response(status=302, headers={"Location": request.query["to"]})

    host, other = await serve(storage), await serve(redirect)
    for url in (
        f"http://{host}{signed}",
        f"http://me:pw@{other}/?to=http://{host}{signed.replace('%', '%25').replace('&', '%26')}",
        f"http://{host}/grün 100%.png#top",
    ):
        await act(hass, "show_image", media=url)
    assert seen == [(signed, None), (signed, None), ("/gr%C3%BCn%20100%25.png", None)]
    for target in ("file:///etc/hostname", "%23again"):
        with refused("download_failed"):
            await act(hass, "show_image", media=f"http://{other}/?to={target}")
