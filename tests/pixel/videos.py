"""Small videos, and servers that stream them on loopback."""

import asyncio
import io
import re
import struct
from contextlib import asynccontextmanager, suppress
from fractions import Fraction

import av
from PIL import Image

RATE = 25


def picture(content, size=(128, 64)):
    return content if isinstance(content, Image.Image) else Image.new("RGB", size, content)


def write_video(target, contents, file_format=None, codec="libx264", *, prepare=None, **options):
    """Encode pictures or colours, one for each frame."""
    target = target if isinstance(target, io.IOBase) else str(target)
    with av.open(target, "w", file_format, container_options=options) as output:
        stream = output.add_stream(codec, RATE)
        stream.width, stream.height = picture(contents[0]).size
        stream.gop_size = 5
        if prepare:
            prepare(stream)
        for content in contents:
            output.mux(stream.encode(av.VideoFrame.from_image(picture(content))))
        output.mux(stream.encode())
    return target


class RtspCamera:
    """Sends H.264 of one colour over RTSP, in real time, to whoever asks."""

    def __init__(self):
        self.color = (255, 0, 0)
        self.stalled = False
        self.burst = []
        """Colours to send at once, as a network does after a hiccup."""
        self.sessions = self.viewers = 0
        self._tasks = set()

    @asynccontextmanager
    async def serve(self, tls=None):
        async with await asyncio.start_server(self._session, "127.0.0.1", ssl=tls) as server:
            port = server.sockets[0].getsockname()[1]
            self.url = (
                f"rtsp{'s' if tls else ''}://admin:hunter2@127.0.0.1:{port}/live?token=hunter2"
            )
            try:
                yield self
            finally:
                for task in self._tasks:
                    task.cancel()
                await asyncio.gather(*self._tasks, return_exceptions=True)

    async def _session(self, reader, writer):
        self._tasks.add(asyncio.current_task())
        self.sessions += 1
        self.viewers += 1
        sending = None
        try:
            with suppress(asyncio.IncompleteReadError, OSError):
                while request := await reader.readuntil(b"\r\n\r\n"):
                    writer.write(_reply(request))
                    if b"PLAY " in request:
                        self._tasks.add(sending := asyncio.create_task(self._send(writer)))
        finally:
            self.viewers -= 1
            if sending:
                sending.cancel()
            writer.close()

    async def _send(self, writer):
        encoder = av.CodecContext.create("libx264", "w")
        encoder.width, encoder.height, encoder.pix_fmt = 128, 64, "yuv420p"
        encoder.time_base, encoder.gop_size = Fraction(1, RATE), 5
        encoder.options = {"tune": "zerolatency", "threads": "1"}
        count = sequence = 0
        while True:
            colors, self.burst = [] if self.stalled else [*self.burst, self.color], []
            for color in colors:
                frame = av.VideoFrame.from_image(picture(color))
                frame.pts = count = count + 1
                units = re.split(b"\0?\0\0\1", bytes(encoder.encode(frame)[0]))[1:]
                for unit in units:
                    sequence += 1
                    kind = 96 | (unit is units[-1]) << 7
                    rtp = struct.pack(">BBHII", 0x80, kind, sequence, count * 3600, 1) + unit
                    writer.write(b"$\0" + len(rtp).to_bytes(2) + rtp)
            await asyncio.sleep(1 / RATE)


def _reply(request):
    sdp = "v=0\r\nm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=control:0\r\n"
    body = sdp if b"DESCRIBE " in request else ""
    sequence = re.search(rb"CSeq: (\d+)", request)[1].decode()
    return (
        f"RTSP/1.0 200 OK\r\nCSeq: {sequence}\r\nSession: 1\r\n"
        f"Transport: RTP/AVP/TCP;unicast;interleaved=0-1\r\n"
        f"Content-Length: {len(body)}\r\n\r\n{body}"
    ).encode()
