"""Which protocols can read some bytes."""

from drivers.every_protocol import PROTOCOLS
from drivers.protocol import Frame, Protocol


def frames_of(protocol: Protocol, data: bytes, headless: bool = False) -> list[Frame]:
    """`headless` data may begin in the middle of a line."""
    cutter = protocol.cutter()
    if headless:
        cutter.lose_place()
    return [protocol.parse(line.decode("latin-1")) for line in cutter.feed(data)]


def readers_of(data: bytes, headless: bool = False) -> list[Protocol]:
    """The protocols that read the most of these lines. A make goes before plain text."""
    scores = {}
    for protocol in PROTOCOLS.values():
        frames = frames_of(protocol, data, headless)
        if protocol.name != "modbus" and all(frame.error != "garbled" for frame in frames):
            scores[protocol] = [frame for frame in frames if frame.value]
    most = max(map(len, scores.values()), default=0)
    best = [protocol for protocol, frames in scores.items() if most and len(frames) == most]
    plain = [each for each in reversed(best) if each.name.startswith("text-")]
    makes = [each for each in best if each not in plain]
    bare = not any(frame.unit for each in best for frame in scores[each])
    return makes + plain if bare or not makes else makes
