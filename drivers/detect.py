"""Finding out what is on a port: by listening, and then, if the user agrees, by asking."""

import re
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass

from drivers import garble
from drivers.connection import Connection
from drivers.every_protocol import MODELS, PROTOCOLS
from drivers.link import REMEMBERED_BYTES
from drivers.port import QUIET_S, Port
from drivers.port_errors import UnfitPort
from drivers.protocol import Protocol
from drivers.recognise import frames_of, readers_of

Line = tuple[int, str]
LINES: list[Line] = [
    *[(9600, "8N1"), (2400, "7E1"), (1200, "7O1"), (9600, "8O1"), (4800, "8N1"), (2400, "8N1")],
    *[(2400, "7N2"), (19200, "8N1"), (19200, "8O1"), (9600, "7E1"), (9600, "7O1"), (1200, "8N1")],
    *[(38400, "8N1"), (115200, "8N1")],
]
_PRESS_WITHIN_S = 10
_ANSWER_WITHIN_S = 0.5
_SAMPLE_S = 1.2
_SAMPLES = 3
_FRAMING_BYTES = b"\x02\x03"  # STX and ETX
# Ohaus comes last: its probe holds a P, the key that turns an A&D balance off.
# Kern borrows the formats of other makes, so it is offered after them.
_PROBED = sorted(
    (each for models in MODELS.values() for each in models if each.probe),
    key=lambda protocol: (b"P" in protocol.probe, protocol.name == "kern"),
)
# What the name that a probe asks for looks like, where a bare weight would prove nothing.
_NAMES = {
    ("sbi", "current"): r"[A-Z][A-Za-z]+ ?\d.*",
    ("fluke", "1502"): r".*HART,.*",
    ("fluke", "1523"): r"FLUKE,.*",
    ("ezo-rtd", ""): r"RTD.*",
}


@dataclass(frozen=True)
class Progress:
    """Where the search stands. The last one holds what was found, if anything."""

    line: Line
    received: bytes = b""
    found: tuple[Connection, ...] = ()


def listen(port: str, opener: Callable[[Connection], Port] = Port) -> Generator[Progress]:
    """Sends nothing. A wrong speed gives noise and not silence, so silence ends the search."""
    untried, last = list(LINES), b""
    while untried:
        line = untried.pop(0)
        if not (opened := _open(port, line, opener)):
            continue
        with closing(opened):
            talking = bool(opened.read_for(QUIET_S))
            for _ in range(_SAMPLES):
                if not (data := (yield from _sample(opened, Progress(line, last)))):
                    return
                last = data
                if protocols := readers_of(last, talking):
                    models = [model for each in protocols for model in _models(each, line)]
                    yield Progress(line, last, tuple(_heard(port, each, line) for each in models))
                    return
                # Words prove the speed right. They may be the start-up text that opening set off.
                if not garble.ends_in_words(last.translate(None, _FRAMING_BYTES)):
                    break
                talking = not last.endswith((b"\r", b"\n"))
            else:  # the settings are right, and no protocol reads its lines
                yield Progress(line, last)
                return
        if (hinted := (line[0], garble.framing_of(last) or line[1])) != line and "8" in line[1]:
            untried = [hinted, *(each for each in untried if each != hinted)]
    yield Progress(LINES[0], last)


def _sample(opened: Port, waiting: Progress) -> Generator[Progress, None, bytes]:
    """What follows the next byte, if one comes."""
    for _ in range(4 * _PRESS_WITHIN_S):
        yield waiting
        if data := opened.read_for(0.25):
            return data + opened.read_for(_SAMPLE_S)
    return b""


def watch(port: str, heard: Progress) -> Generator[Progress]:
    """Goes on listening at one line setting. Its `received` grows, and begins with a whole line."""
    connection = Connection("", port, PROTOCOLS["text-balance"], *heard.line)
    # A single printout is whole. Of a stream, the first line may not be.
    kept = heard.received if heard.received.count(b"\r") < 2 else b""
    yield Progress(heard.line, received := kept * kept.endswith((b"\r", b"\n")))
    with closing(Port(connection)) as opened:
        while True:
            lines = b"".join(line + b"\r\n" for line in opened.read_lines())
            received = (received + lines)[-REMEMBERED_BYTES:]
            yield Progress(heard.line, received)


def probe(
    port: str, first: Line = LINES[0], opener: Callable[[Connection], Port] = Port
) -> Generator[Progress]:
    """Sends each protocol's harmless query, and stops at the first that is answered."""
    for line in dict.fromkeys([first, *LINES]):
        if not (opened := _open(port, line, opener)):
            continue
        with closing(opened):
            yield Progress(line)
            # In a stream, an answer could not be told from the rest, and none is needed.
            if opened.read_for(_SAMPLE_S if line == first else QUIET_S):
                break
            for query in dict.fromkeys(protocol.probe for protocol in _PROBED):
                opened.write(query)
                data = opened.read_for(_ANSWER_WITHIN_S)
                asked = [each for each in _PROBED if each.probe == query and _answered(each, data)]
                models = [model for each in asked for model in _models(each, line)]
                found = tuple(Connection("", port, each, *line) for each in models)
                yield Progress(line, data, found)
                if found:
                    return
                if not query.endswith((b"\r", b"\r\n")):  # or it would spoil the next
                    opened.write(b"\r\n")
                    opened.read_for(QUIET_S)
    else:
        return
    yield from listen(port, opener)


def _open(port: str, line: Line, opener: Callable[[Connection], Port]) -> Port | None:
    try:
        return opener(Connection("", port, PROTOCOLS["text-balance"], *line))
    except UnfitPort:
        return None


def _models(protocol: Protocol, line: Line) -> list[Protocol]:
    """A make's balances print alike but tare differently. Its line settings hint at the model."""
    fitting = [each for each in MODELS[protocol.name] if (each.baud, each.framing) == line]
    if protocol.quantity != "mass" or protocol in fitting:
        return [protocol]
    return [*fitting, protocol]


def _heard(port: str, protocol: Protocol, line: Line) -> Connection:
    # A balance that is not known to answer is only listened to, or its printouts would be taken
    # for late replies. The EZO has to be asked for its unit.
    return Connection(
        "", port, protocol, *line, mode="ask" if protocol.name == "ezo-rtd" else "listen"
    )


def _answered(protocol: Protocol, data: bytes) -> bool:
    name = _NAMES.get((protocol.name, protocol.model))
    return any(
        re.fullmatch(name, frame.identity or "")
        if name
        else protocol.name != "sbi" and (frame.value or frame.error in ("overload", "underload"))
        for frame in frames_of(protocol, data)
    )
