"""A certificate, an RTMP server, and a publisher that runs as a program: URL, format, options."""

import asyncio
import ssl
import struct
import sys
import time
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import av
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from PIL import Image


def self_signed(path):
    """Write a certificate, and return the context of a server that shows it."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name, day = x509.Name.from_rfc4514_string("CN=loopback"), timedelta(days=1)
    address = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    pem = serialization.Encoding.PEM
    path.write_bytes(
        builder.add_extension(address, False).sign(key, hashes.SHA256()).public_bytes(pem)
    )
    path.with_suffix(".key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path, path.with_suffix(".key"))
    return context


def _message(kind, body, stamp=0):
    return b"\x03" + stamp.to_bytes(3) + len(body).to_bytes(3) + bytes([kind, 1, 0, 0, 0]) + body


def _command(name, transaction, result):
    return _message(20, _text(name) + b"\0" + struct.pack(">d", transaction) + b"\x05" + result)


def _text(text):
    return b"\x02" + len(text).to_bytes(2) + text


async def serve_rtmp(flv, reader, writer):
    """Answer connect, createStream and play unasked, and then play an FLV file in real time."""
    with closing(writer), suppress(OSError):
        writer.write(b"\x03" + bytes(1536) + (await reader.readexactly(1537))[1:])
        writer.write(_message(1, (2**20).to_bytes(4)))
        writer.write(_command(b"_result", 1, b"\x05"))
        writer.write(_command(b"_result", 2, b"\0" + struct.pack(">d", 1)))
        started = b"\x03\0\4code" + _text(b"NetStream.Play.Start") + b"\0\0\x09"
        writer.write(_command(b"onStatus", 0, started))
        tags = flv[13:]
        while tags:
            end = 11 + int.from_bytes(tags[1:4])
            if tags[0] == 9:
                writer.write(_message(9, tags[11:end], int.from_bytes(tags[4:7])))
                await writer.drain()
                await asyncio.sleep(0.04)
            tags = tags[end + 4 :]


def publish(url, file_format, *options):
    """Send red and blue by turns, a second each, in real time and for good."""
    options = dict(option.split("=") for option in options)
    with av.open(url, "w", file_format, container_options=options) as output:
        stream = output.add_stream("libx264", 25, {"tune": "zerolatency"})
        stream.width, stream.height, stream.gop_size = 128, 64, 5
        for index in range(sys.maxsize):
            image = Image.new("RGB", (128, 64), "blue" if index // 25 % 2 else "red")
            output.mux(stream.encode(av.VideoFrame.from_image(image)))
            time.sleep(0.04)


if __name__ == "__main__":
    publish(*sys.argv[1:])
