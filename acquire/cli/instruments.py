"""`ports`, `read`, `listen` and `simulate`: one instrument at a time."""

import sys
import time
from contextlib import closing, nullcontext, suppress
from pathlib import Path
from typing import Any

import click

from acquire.bench.instruments.capture import capturing, read_capture
from acquire.bench.instruments.check_weight import calibration_overdue
from acquire.cli import output
from acquire.cli.database import Command, load_settings
from acquire.cli.number_range import NumberRange
from acquire.files.paths import is_file
from acquire.settings.instruments import read_instrument
from core.clock import RealClock
from core.errors import Refused
from core.text import typed
from drivers import garble
from drivers.adapters import adapters
from drivers.connection import Connection
from drivers.every_protocol import MODELS
from drivers.link import Link
from drivers.port import Port
from drivers.protocols import protocol_named
from drivers.units import BASE_UNITS
from simulators.dialect import Dialect
from simulators.dialects import BALANCES, THERMOMETERS
from simulators.faults import FAULTS, FaultyLine
from simulators.pan import Pan
from simulators.playback import Playback
from simulators.probe import Probe
from simulators.server import LoopbackWire, PtyWire, Server

_SIMULATED_CAPACITY_G = 60_000
_FILE = click.Path(dir_okay=False, path_type=Path)


def _line_options(command: Command) -> Command:
    for option in (
        click.option("--framing", metavar="8N1", help="Default: the protocol's own."),
        click.option("--baud", type=int, help="Default: the protocol's own."),
        click.option("--model", metavar="NAME", help="Of a make with several sets of commands."),
        click.option("--protocol", metavar="NAME"),
        click.option("--port", help="A device name or a pyserial URL."),
        click.argument("instrument", required=False),
    ):
        command = option(command)
    return command


def _connection(instrument: str | None, **flags: object) -> Connection:
    """An instrument of the settings file, or one that the flags describe."""

    given = {key: value for key, value in flags.items() if value is not None}
    if instrument is None:
        if not {"port", "protocol"} <= given.keys():
            raise click.UsageError("Give --port and --protocol, or the name of a saved instrument.")
        return read_instrument(str(given["protocol"]), given)
    saved = {each.name: dict(each.stated) for each in load_settings().instruments}
    if instrument not in saved:
        raise Refused(
            f"No instrument is saved as '{instrument}'. Saved: {', '.join(saved) or 'none'}."
        )
    return read_instrument(
        instrument, saved[instrument] | ({"usb": ""} if "port" in given else {}) | given
    )


@click.command()
@output.json_option
def ports(as_json: bool) -> None:
    """List this computer's serial ports. None is opened."""

    found = adapters()
    if as_json:
        rows = [
            {"port": each.port, "description": each.description or None, "usb": each.usb or None}
            for each in found
        ]
        output.print_json({"ports": rows, "warnings": []})
        return
    for each in found:
        if not each.probably_absent:
            output.say(f"{each.port:16} {each.description:36} {each.usb}".rstrip())
    if folded := [each.port for each in found if each.probably_absent]:
        names = " to ".join(dict.fromkeys([folded[0], folded[-1]]))
        output.say(f"Built-in ports that may not exist: {names}")
    if not found:
        output.say("No serial port was found. Plug in the adapter; Windows may need its driver.")


@click.command()
@_line_options
@click.option("--timeout", type=NumberRange(0, 3600), default=15, help="Seconds to wait.")
@output.json_option
def read(timeout: float, as_json: bool, **line: Any) -> None:
    """Print one stable mass, or one temperature."""

    with Link(_connection(**line), RealClock()) as link:
        measurement = link.next_settled(timeout)
    overdue = calibration_overdue(link.connection, measurement.at.utc)
    warnings = [overdue.sentence] if overdue else []
    if as_json:
        key = "mass_g" if link.quantity == "mass" else "temperature_c"
        found = {key: float(measurement.value), "warnings": warnings}
        output.print_json(measurement.frame.to_json() | found)
    else:
        output.say(f"{measurement.value} {BASE_UNITS[link.quantity]}")
        for warning in warnings:
            click.echo(f"Warning: {warning}", err=True)


@click.command()
@_line_options
@click.option("--save", type=_FILE, help="Keep all that comes in a file, which simulate can play.")
@output.overwrite_option
@output.json_option
def listen(save: Path | None, overwrite: bool, as_json: bool, **line: Any) -> None:
    """Print what each line from an instrument means, until Ctrl+C. It sends nothing."""

    if save and not line["instrument"]:  # a capture is most wanted where no protocol is known
        line["protocol"] = line["protocol"] or "text-balance"
    connection = _connection(**line)
    with (
        closing(Port(connection)) as port,
        capturing(save, connection, overwrite=overwrite) if save else nullcontext() as keep,
        suppress(KeyboardInterrupt),
    ):
        announced, may_warn = False, connection.protocol.name != "modbus"  # which is not text
        while True:
            lines = port.cut(data := port.read())
            if keep:
                keep(data)
            if not announced and not port.joining:
                click.echo(f"listening on {port.name}", err=True)
                announced = True
            if may_warn and garble.is_noise(port.latest):
                click.echo(f"Warning: {garble.explain(port.latest)}.", err=True)
                may_warn = False
            for raw in (each.decode("latin-1") for each in lines):
                frame = connection.protocol.parse(raw)
                if as_json:
                    output.print_json(frame.to_json())
                else:
                    output.say(f"{frame.in_words():28}{raw!a}")


@click.command()
@click.argument("protocol", metavar="PROTOCOL|CAPTURE")
@click.option("--value", metavar="N", help="Grams on the pan (50), or °C at the probe (22).")
@click.option("--model", default="", metavar="NAME", help="Of a make with several.")
@click.option("--fault", default="", metavar="NAME", help="Spoil the line: silence, late, cut, ...")
@click.option("--tcp", is_flag=True, help="Serve on 127.0.0.1, as always on Windows, not on a pty.")
def simulate(protocol: str, value: str | None, model: str, fault: str, tcp: bool) -> None:
    """Play an instrument, or a capture, until Ctrl+C. The first line printed is its port."""

    if fault and fault not in FAULTS:
        raise Refused(f"There is no fault '{fault}'. Choose from: {', '.join(FAULTS)}.")
    dialect = _dialect(protocol, model, value)
    wire = LoopbackWire() if tcp or sys.platform == "win32" else PtyWire()
    with Server(FaultyLine(dialect, fault), wire) as server, suppress(KeyboardInterrupt):
        output.say(server.port)
        while True:
            time.sleep(1)


def _dialect(protocol: str, model: str, value: str | None) -> Dialect:
    if protocol.lower() not in MODELS and (is_file(Path(protocol)) or Path(protocol).suffix):
        if value or model:
            raise Refused("A capture is played as it is. Leave out --value and --model.")
        return Playback(read_capture(Path(protocol)))
    named = protocol_named(protocol, model)
    which = named.name, named.model
    if which in BALANCES:
        grams = typed.digits(value or "50", "--value")
        # As many of its decimals as fit the eight columns that most makes have.
        whole, _, fraction = grams.lstrip("-").partition(".")
        decimals = max(min(len(fraction), 7 - len(whole)), 2)
        pan = Pan(RealClock(), float(grams), capacity_g=_SIMULATED_CAPACITY_G, decimals=decimals)
        return BALANCES[which](pan)
    return THERMOMETERS[which](Probe(typed.number(value or "22", "--value")))


COMMANDS = [ports, read, listen, simulate]
