"""What the log of exchanges says of a NovaStar link. We read no register that is private."""

from ..exchanges import Aliases, ExchangeLog
from .codec import ALL_BOARDS, ALL_SENDERS, Ack, Reply, Request, Target


def note_exchange(
    log: ExchangeLog, request: Request, serial: int, reply: Reply | None, seconds: float
) -> None:
    """Keep a request with its reply, or with None, its silence."""
    sort = (request.target.kind, request.address, request.data is None, reply and reply.ack)
    log.note(sort, _exchange, request, serial, reply, seconds)


def note_late_reply(log: ExchangeLog, reply: Reply) -> None:
    """Keep a reply that no request is waiting for."""
    log.note("late reply", _late_reply, reply)


def note_noise(log: ExchangeLog, size: int) -> None:
    """Keep only the size of bytes that held no reply, since any device may have sent them."""
    log.note("noise", _noise, size)


def _exchange(
    _aliases: Aliases, request: Request, serial: int, reply: Reply | None, seconds: float
) -> str:
    verb = "read" if request.data is None else "write"
    line = f"> {verb} {request.address:08x} on {_cards(request.target)}"
    line += f" [{request.encode(serial).hex()}]"
    if reply is None:
        return f"{line} ! no reply ({seconds * 1000:.0f} ms)"
    return f"{line} < {_answer(reply)} ({seconds * 1000:.0f} ms)"


def _cards(target: Target) -> str:
    if target.sender == ALL_SENDERS or target.board == ALL_BOARDS:
        return "all"
    return target.label


def _answer(reply: Reply) -> str:
    if reply.ack not in Ack:
        return f"status {reply.ack}"
    return f"{Ack(reply.ack).name} {reply.data.hex()}".strip()


def _late_reply(_aliases: Aliases, reply: Reply) -> str:
    return f"< unasked: serial {reply.serial}, {reply.address:08x}, {_answer(reply)}"


def _noise(_aliases: Aliases, size: int) -> str:
    return f"! {size} bytes came, but no reply among them"
