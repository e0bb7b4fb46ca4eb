import json
import socket
import sys
from contextlib import closing
from http.client import HTTPConnection
from importlib.metadata import entry_points

import pytest
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from core.clock import RealClock
from core.errors import Refused
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from drivers.link import Link
from simulators.dialects.modbus import Modbus
from simulators.dialects.rice_lake import RiceLake
from simulators.pan import Pan
from simulators.playback import Playback
from simulators.probe import Probe
from simulators.server import PtyWire, Server
from tests.support import COMMAND, free_port, process, wait_until


@pytest.mark.parametrize(
    ("protocol", "flags", "printed"),
    [
        ("mt-sics", ["--value=15230.45"], 15230.45),
        ("sbi", ["--value=-1.2345", "--fault=dribble"], -1.2345),
        ("text-thermometer", ["--value=21,5", "--tcp"], 21.5),
    ],
)
def test_read_from_simulate(soilbench, protocol, flags, printed):
    with process(*COMMAND, "simulate", protocol, *flags) as simulator:
        port = simulator.stdout.readline().strip()
        value, _ = soilbench("read", "--port", port, "--protocol", protocol).split()
    assert float(value) == pytest.approx(printed, abs=0.011)


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_the_outside_emulator_is_identified_weighed_tared_zeroed_and_overloaded(soilbench, clock):
    port, control = free_port(), free_port()
    url, (script,) = f"socket://127.0.0.1:{port}", entry_points(name="mtsics-tcp")
    emulator = sys.executable, "-c", f"import {script.module} as it; it.{script.attr}()"

    def put(grams):
        with closing(HTTPConnection("127.0.0.1", control)) as http:
            http.request("POST", "/weight", json.dumps({"value": grams, "snap": True}))
            assert http.getresponse().status == 200

    flags = f"--host 127.0.0.1 --port {port} --control-port {control} --profile mt-ms3002s"
    with process(*emulator, *flags.split()):
        wait_until(lambda: listening(control) and listening(port))
        with Link(Connection("outside", url, PROTOCOLS["mt-sics"]), clock) as link:
            assert link.next_settled(20).value == "0.00"
            assert link.identity == "B135792468"
            assert link.zero().result(20)
            put(523.45)
            assert link.next_settled(20).value == "523.45"
            with pytest.raises(Refused, match="Not done"):  # it will not zero under a load
                link.zero().result(20)
            assert link.tare().result(20)
            put(9000)
            wait_until(lambda: link.status().state == "overload")
        put(623.45)
        got = soilbench("read", "--port", url, "--protocol=mt-sics", "--json")
    assert got == {"value": "100.00", "unit": "g", "stable": True, "mass_g": 100, "warnings": []}


def test_a_saved_instrument_is_read_by_name(soilbench, tmp_path):
    with Server(Modbus(Probe(-20.5, noise_c=0), 3, 7), PtyWire()) as server:
        (tmp_path / "settings.toml").write_text(
            f'[instruments.bath]\nprotocol = "modbus"\nport = "{server.port}"\nfunction = 3\n'
            "register = 7\noffset_c = 0.25\ncalibration_due = 2020-01-31"
        )
        got = soilbench("read", "bath", "--json")
    assert (got["value"], got["temperature_c"]) == ("-20.5", -20.25)
    assert got["warnings"] == ["The calibration of bath was due on 2020-01-31."]
    assert "Saved: bath" in soilbench("read", "oven", fails=True)


def test_ports_are_listed_with_their_usb_identity(soilbench, monkeypatch):
    def port(device, **facts):
        info = ListPortInfo(device, skip_link_detection=True)
        vars(info).update(facts)
        return info

    found = [
        port("COM1"),
        port("COM7", vid=0x403, pid=0x6001, serial_number="A1", description="FT232R"),
        port("COM8", vid=0x1A86, pid=0x7523, location="1-2", description="CH340"),
    ]
    monkeypatch.setattr(list_ports, "comports", lambda: found)
    assert soilbench("ports", "--json")["ports"] == [
        {"port": "COM7", "description": "FT232R", "usb": "0403:6001:A1"},
        {"port": "COM8", "description": "CH340", "usb": "1a86:7523@1-2"},
        {"port": "COM1", "description": None, "usb": None},
    ]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ('model = "pcb"', "Choose from: kcp, swt, ew"),
        ('model = "swt"\nmode = "stream"', "no command to stream"),
        ("address = 2", "a setting of modbus"),
        ("baud = 96.5", "whole number"),
        ('unit = "pcs"', "is not g"),
        ("offset_c = 1", "for thermometers"),
        ("check_mass_g = 200", "a tolerance"),
        ('calibration_due = "31/03/2027"', "like 2027-03-31"),
        ('handshake = "hardware"', "rtscts"),
    ],
)
def test_a_wrong_setting_is_explained(soilbench, tmp_path, setting, message):
    text = f'[instruments.fine]\nprotocol = "kern"\nport = "loop://"\n{setting}'
    (tmp_path / "settings.toml").write_text(text)
    assert message in soilbench("read", "fine", fails=True)


@pytest.mark.needs_pty
def test_listen_reports_each_line_and_sends_nothing():
    with (
        closing(PtyWire()) as wire,
        process(
            *COMMAND, "listen", "--port", wire.port, "--protocol=mt-sics", "--json"
        ) as listener,
    ):
        assert "listening" in listener.stderr.readline()
        wire.send(b"S D      50.10 g\r\nS +\r\nZ A\r\n")
        assert [json.loads(listener.stdout.readline()) for _ in range(3)] == [
            {"value": "50.10", "unit": "g", "stable": False},
            {"error": "overload"},
            {"ignore": True},
        ]
        wire.send(b"\xf8\x80\x78\x00" * 16)
        assert "baud rate is wrong" in listener.stderr.readline()
        assert wire.receive() == b""


def test_a_missing_port_is_explained(soilbench, tmp_path):
    assert "no such port" in soilbench(
        "read", "--port", tmp_path / "none", "--protocol=mt-sics", fails=True
    )


def test_what_was_heard_is_saved_and_played_back(soilbench, tmp_path):
    capture = tmp_path / "scale.capture"
    with (
        Server(RiceLake(Pan(RealClock(), 512.5, decimals=1)), PtyWire()) as scale,
        process(*COMMAND, "listen", "--port", scale.port, "--save", capture),
    ):
        wait_until(lambda: capture.exists() and capture.read_text().count("GG") > 3, 60)
    assert "exists already" in soilbench("listen", "--port=loop://", "--save", capture, fails=True)
    with process(*COMMAND, "simulate", capture) as simulator:
        port = simulator.stdout.readline().strip()
        got = soilbench("read", "--port", port, "--protocol=rice-lake", "--json")
    assert got["mass_g"] == pytest.approx(512.5, abs=0.11)


def test_a_capture_that_is_cut_at_both_ends_plays_only_whole_lines():
    now_s = iter(at / 10 for at in range(100))
    pieces = [(0.0, b"1.56\r\n21."), (0.2, b"57\r\n2")]
    playback = Playback(pieces, lambda: next(now_s))
    assert set(b"".join(playback.unasked() for _ in range(27)).split()) == {b"21.57"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a capture"),
        ('{"soilbench_capture": 2}', "newer"),
        ('{"soilbench_capture": 1}', "no bytes"),
        ('{"soilbench_capture": 1}\n{"at_s": NaN, "bytes": "1"}', "Line 2"),
        ('{"soilbench_capture": 1}\n{"at_s": 1, "byt', "Line 2"),
    ],
)
def test_a_bad_capture_is_explained(soilbench, tmp_path, text, message):
    (tmp_path / "bad").write_text(text)
    assert message in soilbench("simulate", tmp_path / "bad", fails=True)
