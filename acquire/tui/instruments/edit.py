"""Naming an instrument, and editing its settings."""

from collections.abc import Callable, Collection
from dataclasses import replace

from acquire.bench.instruments import editing
from acquire.bench.instruments.connected import Instruments
from acquire.tui.form import Ask, Form
from acquire.tui.options import Choices
from drivers.connection import Connection
from drivers.every_protocol import MODELS
from drivers.link import Link
from drivers.protocol import Quantity
from drivers.protocols import modbus

_DUE = Ask("calibration_due", "Calibration due", hint="such as 2027-03-31", empty="none")
_CYLINDERS = Ask("cylinders", "For cylinders", hint="such as 1-4, 7", empty="all the others")
_HANDSHAKES = {
    "none": "The usual setting",
    "xonxoff": "By software: XON and XOFF",
    "rtscts": "By hardware: the RTS and CTS wires",
    "dsrdtr": "By hardware: the DSR and DTR wires",
}
_MODES = {
    "ask": "Soilbench asks for the value several times a second",
    "stream": "Soilbench starts the instrument's continuous output",
    "listen": "Soilbench sends nothing, and waits for PRINT or a stream",
}
_BY_QUANTITY = {
    "mass": [
        _DUE,
        Ask("check_mass_g", "Check weight, g", hint="weighed once a day", empty="none"),
        Ask("check_tolerance_g", "Its tolerance, g", hint="plus or minus"),
        Ask("unit", "Unit", hint="only if its lines name none"),
    ],
    "temperature": [
        _DUE,
        Ask("offset_c", "Offset, °C", hint="added to every reading", empty="0"),
        Ask("unit", "Unit", hint="C, F or K, if lines name none", empty="C"),
    ],
}


def free_name(instruments: Instruments, quantity: Quantity) -> str:
    name = "balance" if quantity == "mass" else "probe"
    return "" if any(link.connection.name == name for link in instruments.links) else name


def _asks(connection: Connection) -> list[Ask]:
    protocol = connection.protocol
    makes = {
        name: ", ".join(filter(None, (each.model for each in models)))
        for name, models in MODELS.items()
        if models[0].quantity == protocol.quantity
    }
    models = Choices(
        {each.model: "" for each in MODELS[protocol.name] if each.model}, or_other=True
    )
    asks = [
        Ask("port", "Port"),
        Ask("protocol", "Protocol", options=Choices(makes, or_other=True)),
        Ask("model", "Model", options=models if models.explained else None),
        Ask("baud", "Baud rate", empty=str(protocol.baud)),
        Ask("framing", "Framing", hint="such as 8N1, 7E1 or 7O1", empty=protocol.framing),
        Ask("handshake", "Handshake", empty="none", options=Choices(_HANDSHAKES)),
        Ask("mode", "Mode", empty="ask", options=Choices(_MODES)),
        *_BY_QUANTITY[protocol.quantity],
    ]
    if protocol.has_channels:
        asks.append(Ask("channel", "Channel", hint="if it sends several numbers"))
    if protocol.name.startswith("text-"):
        asks.append(Ask("pattern", "Pattern", hint="with a group (?P<value>...)"))
        asks.append(Ask("scale", "Scale", hint="times the pattern's number", empty="1"))
    if protocol.name == "modbus":
        preset = vars(modbus.PRESETS[protocol.model])
        asks += [Ask(name, name.title(), empty=str(value)) for name, value in preset.items()]
    return asks


class InstrumentForm(Form):
    HELP = """Give the instrument a name, and save. The lines below the button are optional; an
    empty one has the value shown in grey.

    In the mode ask, Soilbench asks for the value several times a second. In stream, it starts the
    balance's continuous output. In listen, it waits for the PRINT key or a stream that you set in
    the instrument's menu.

    A probe gives the temperature of the cylinders that you name: for a bath, name all that stand
    in it. A probe with none serves every cylinder that has no probe of its own."""

    def __init__(
        self,
        connection: Connection,
        saved: Callable[[Link], None],
        link: Link | None = None,
        first: Collection[str] = (),
    ) -> None:
        """`first` names the optional lines that are to be asked before the button."""
        given = editing.settings_of(connection) | ({"port": link.port} if link else {})
        asks = [Ask("name", "Name", connection.name, "such as fine, coarse or bath")]
        more = [replace(ask, value=given.get(ask.name, "")) for ask in _asks(connection)]
        asks += [ask for ask in more if ask.name in first]
        more = [ask for ask in more if ask.name not in first]
        if connection.protocol.quantity == "temperature":
            asks.append(replace(_CYLINDERS, value=given.get(_CYLINDERS.name, "")))
        super().__init__(
            f"Edit {connection.name}" if link else "New instrument", "Save", asks, more
        )
        self._link, self._saved = link, saved

    def save(self) -> bool:
        given = self.values
        self._saved(
            editing.save(
                self.bench.settings, self.bench.instruments, given.pop("name"), given, self._link
            )
        )
        return True
