import socket
from contextlib import closing
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import SoilbenchError
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from drivers.lines import LineCutter
from drivers.link import Link
from drivers.port import Port
from drivers.port_errors import PortError
from drivers.settling import Verdict
from drivers.values import Reading
from simulators.dialects.mt_sics import MtSics
from simulators.dialects.text_thermometer import TextThermometer
from simulators.pan import Pan
from simulators.probe import Probe
from simulators.server import PtyWire, Server
from tests.support import wait_until

STREAM = b"\x02S S      50.10 g\r\n" + b"x" * 300 + b"\r\n22.362\r"


@given(st.lists(st.integers(0, len(STREAM))))
def test_any_chunks_give_the_same_whole_lines(cuts):
    edges, cutter = [0, *sorted(cuts), len(STREAM)], LineCutter()
    lines = [
        line for n in range(len(edges) - 1) for line in cutter.feed(STREAM[edges[n] : edges[n + 1]])
    ]
    assert lines == [b"S S      50.10 g", b"22.362"]


@pytest.mark.needs_pty
def test_a_line_joined_half_way_is_dropped():
    with (
        closing(PtyWire()) as wire,
        closing(Port(Connection("p", wire.port, PROTOCOLS["text-thermometer"]))) as port,
    ):
        wire.send(b"1.56\r\n21.56\r\n")
        assert wait_until(port.read_lines) == [b"21.56"]


def test_the_last_line_before_a_port_goes_is_kept():
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"socket://127.0.0.1:{server.getsockname()[1]}"
        with closing(Port(Connection("p", url, PROTOCOLS["text-thermometer"]))) as port:
            with server.accept()[0] as far:
                far.sendall(b"21.56\r\n")
            assert wait_until(port.read) == b"21.56\r\n"
            with pytest.raises(PortError, match="unplugged"):
                wait_until(port.read)


@pytest.mark.parametrize(("every_s", "heard_s", "silent_s"), [(0.5, 1.8, 2), (5, 12, 13)])
def test_a_thermometer_is_silent_once_it_falls_behind_its_own_pace(
    clock, monkeypatch, every_s, heard_s, silent_s
):
    def state_at(now_s):
        monkeypatch.setattr("drivers.link.time", SimpleNamespace(monotonic=lambda: now_s))
        return link.status().state

    link = Link(Connection("p", "none", PROTOCOLS["text-thermometer"]), clock)
    for at_s in (every_s * count for count in range(-5, 1)):
        state_at(at_s)
        link._publish(Reading("21.5", "21.5", at_s, Verdict(None, at_s)))
    assert (state_at(heard_s), state_at(silent_s)) == ("", "silent")


def test_only_a_settled_mass_is_given_and_unplugging_shows(clock):
    pan = Pan(clock)
    pan.put(50.1)
    server = Server(MtSics(pan), PtyWire())
    with Link(Connection("fine", server.port, PROTOCOLS["mt-sics"]), clock) as link:
        with server:
            wait_until(lambda: link.status().state == "moving")
            with pytest.raises(SoilbenchError, match="did not settle"):
                link.next_settled(0.5)
            clock.advance(5)
            mass = link.next_settled(20)
            assert float(mass.value) == pytest.approx(50.1, abs=0.011)
            assert mass.source.raw == f"S S {mass.value:>10} g"
            assert "SIMULATED" in mass.source.instrument
            pan.put(9000)
            clock.advance(5)
            wait_until(lambda: link.status().state == "overload")
            assert link.status().measurement is None
        wait_until(lambda: link.status().state == "unplugged")


def test_the_temperature_nearest_a_moment_and_none_when_stale(clock):
    probe, start = Probe(20, noise_c=0), clock.now()
    with (
        Server(TextThermometer(probe), PtyWire()) as server,
        Link(Connection("p", server.port, PROTOCOLS["text-thermometer"]), clock) as link,
    ):
        for probe.temperature_c in (20, 21, 22):
            wait_until(lambda: float(link.next_settled(20).value) == probe.temperature_c)
            clock.advance(10)
            wait_until(lambda: link.nearest(clock.now(), 0))
        assert link.nearest(start.after(19), 60).value == "21.0"
        assert link.nearest(start.after(91), 60) is None


def test_a_press_of_print_is_given_once(clock):
    balance = MtSics(Pan(clock, 12.5))
    with (
        Server(balance, PtyWire()) as server,
        Link(Connection("fine", server.port, PROTOCOLS["mt-sics"]), clock) as link,
    ):
        link.next_settled(20)
        assert link.take_printed() is None
        balance.press_print()
        assert float(wait_until(link.take_printed).value) == pytest.approx(12.5, abs=0.011)
        assert link.take_printed() is None


def test_a_refused_press_is_told_once(clock):
    balance = MtSics(Pan(clock, 1e6))
    with Server(balance, PtyWire()) as server:
        connection = Connection("fine", server.port, PROTOCOLS["mt-sics"], mode="listen")
        with Link(connection, clock) as link:
            wait_until(lambda: link.status().state == "awaits PRINT")
            balance.press_print()
            assert "overload" in wait_until(link.take_refused_press)
            assert (link.take_refused_press(), link.take_printed()) == ("", None)
