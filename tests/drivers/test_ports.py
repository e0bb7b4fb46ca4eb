"""Finding the right port, opening it, and saying why it failed."""

import socket
import sys
import threading
from contextlib import closing, suppress
from types import SimpleNamespace

import pytest
import serial
from serial import rfc2217
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from drivers import adapters, detect
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from drivers.link import Link
from drivers.port import Port, locate
from drivers.port_errors import PortError, UncertainPort
from simulators.dialects.mt_sics import MtSics
from simulators.pan import Pan
from tests.support import wait_until

TCP_REPAIR = 19


@pytest.fixture
def plug(monkeypatch):
    """Lists made-up ports, and returns the identity of each. None is ever opened."""

    def listed(*ports):
        found = [ListPortInfo(port, skip_link_detection=True) for port, *_ in ports]
        for info, (_, *facts) in zip(found, ports, strict=True):
            vars(info).update(zip(("vid", "pid", "serial_number", "location"), facts, strict=False))
        monkeypatch.setattr(list_ports, "comports", lambda: found)
        return {each.port: each.usb for each in adapters.adapters()}

    return listed


def fluke(usb, port="one", mode="ask"):
    """It is asked with T, which tares a balance."""
    return Connection("bath", port, PROTOCOLS["fluke"], usb=usb, mode=mode)


CP2102, FT4232, FT232 = (0x10C4, 0xEA60, "0001"), (0x403, 0x6011, "FT5XK2"), (0x403, 0x6001, "A1X")


@pytest.mark.parametrize("chip", [CP2102, FT4232, (0x1A86, 0x7523, None)])
def test_a_twin_is_never_taken_for_an_absent_adapter(plug, chip):
    usb = plug(("one", *chip, "1-2:1.0"))["one"]
    plug(("one", *chip, "1-2:1.1"))
    with pytest.raises(UncertainPort, match="nothing was sent"):
        locate(fluke(usb))
    plug(("one", *chip, "1-2:1.1"), ("two", *chip, "1-2:1.0"))
    assert locate(fluke(usb)) == "two"


def test_twins_with_a_serial_number_that_looks_unique_are_told_apart_too(plug):
    alone = plug(("one", *FT232, "1-2"))["one"]
    among_twins = plug(("one", *FT232, "1-2"), ("two", *FT232, "1-3"))["one"]
    with pytest.raises(UncertainPort):
        locate(fluke(alone))
    plug(("three", *FT232, "1-2"))
    assert (locate(fluke(among_twins)), locate(fluke(alone))) == ("three", "three")


def test_an_identity_saved_without_its_socket_is_only_listened_to(plug):
    plug(("one", *CP2102, "1-2"))
    assert locate(fluke("10c4:ea60:0001", mode="listen")) == "one"
    for unsure in (fluke("10c4:ea60:0001"), fluke("10c4:ea60:0001", "two", "listen")):
        with pytest.raises(UncertainPort):
            locate(unsure)


def test_where_no_socket_is_known_only_the_same_name_will_do(plug):
    usb = plug(("one", *CP2102))["one"]
    assert locate(fluke(usb)) == "one"
    plug(("two", *CP2102))
    with pytest.raises(UncertainPort):
        locate(fluke(usb))


def test_ports_that_may_not_exist_come_last(plug):
    names = plug(*[(f"/dev/ttyS{at}",) for at in range(32)], ("/dev/ttyAMA0",), ("usb", *FT232))
    assert [*names][:4] == ["usb", "/dev/ttyAMA0", "/dev/ttyS0", "/dev/ttyS1"]
    assert sum(each.probably_absent for each in adapters.adapters()) == 32


def windows(doing, kind, code):
    """As pyserial's serialwin32.py words it."""
    return serial.SerialException(doing.format(f"{kind}(13, 'In any language.', None, {code})"))


OPENING, READING = "could not open port 'COM3': {}", "ClearCommError failed ({})"
SETTING = "Cannot configure port, something went wrong. Original message: {}"


@pytest.mark.parametrize(
    ("error", "advice"),
    [
        (windows(OPENING, "PermissionError", 5), "in use. Close the other program"),
        (windows(OPENING, "FileNotFoundError", 2), "no such port"),
        (windows(OPENING, "PermissionError", 22), "Switch it on"),
        (windows(SETTING, "PermissionError", 31), "driver"),
        (windows(READING, "PermissionError", 5), "unplugged"),
        (windows(READING, "PermissionError", 22), "unplugged"),
        (windows(SETTING, "OSError", 87), "cannot do this baud rate or parity"),
    ],
)
def test_what_windows_says_is_explained_without_advice_for_linux(monkeypatch, error, advice):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    with pytest.raises(PortError, match=advice) as raised:
        Port(Connection("p", "none", PROTOCOLS["and"]))
    assert "ModemManager" not in str(raised.value)


def test_detection_goes_on_past_settings_that_windows_rejects(monkeypatch):
    tried = []

    def refuse(*_, baudrate, **__):
        tried.append(baudrate)
        raise windows(SETTING, "OSError", 87)

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    assert [*detect.listen("none")][-1].found == ()
    assert tried == [baud for baud, _ in detect.LINES]


def test_a_balance_is_read_through_an_rfc2217_server(clock):
    def serve():
        with server.accept()[0] as client, suppress(OSError):
            wire = SimpleNamespace(write=client.sendall)
            manager = rfc2217.PortManager(serial.serial_for_url("loop://"), wire)
            while data := client.recv(1024):
                client.sendall(balance.hear(b"".join(manager.filter(data))))

    balance = MtSics(Pan(clock, 50))
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, daemon=True).start()
        url = f"rfc2217://127.0.0.1:{server.getsockname()[1]}"
        with Link(Connection("fine", url, PROTOCOLS["mt-sics"]), clock) as link:
            assert float(link.next_settled(20).value) == pytest.approx(50, abs=0.011)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can drop a connection in silence")
def test_a_server_that_restarted_without_a_word_is_noticed():
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"socket://127.0.0.1:{server.getsockname()[1]}"
        with closing(Port(Connection("p", url, PROTOCOLS["text-thermometer"]))) as port:
            assert port._serial._socket.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
            with server.accept()[0] as far:
                try:
                    far.setsockopt(socket.IPPROTO_TCP, TCP_REPAIR, 1)  # then close sends nothing
                except OSError:
                    pytest.skip("only root can drop a connection in silence")
            assert port.read() == b""
            with pytest.raises(PortError):
                wait_until(port.read)
