"""[instruments.NAME]"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import combinations
from typing import Any

from acquire.settings.validation import table, text
from core.errors import Refused
from core.text import typed
from drivers.connection import Connection
from drivers.protocol import Protocol
from drivers.protocols import protocol_named

WHOLE_NUMBERS = ("baud", "address", "function", "register")
DECIMALS = ("scale", "offset_c", "check_mass_g", "check_tolerance_g")
_WORDS = (
    *("port", "protocol", "model", "framing", "handshake", "mode", "usb", "unit", "pattern"),
    *("channel", "cylinders"),
)
_MODBUS = ("address", "function", "register", "scale")


def read_instruments(saved: object) -> list[Connection]:
    found = [read_instrument(name, each) for name, each in table(saved, "instruments").items()]
    refuse_two_probes_for_a_cylinder(found)
    return found


def refuse_two_probes_for_a_cylinder(connections: Iterable[Connection]) -> None:
    for one, other in combinations(connections, 2):
        if both := one.cylinders & other.cylinders:
            raise Refused(
                f"Cylinder {min(both)} is given to both {one.name} and {other.name}. "
                "Take it off one of them."
            )


def read_instrument(name: str, saved: object) -> Connection:
    """From a table of the file, a form, or a command's flags."""
    known = [*_WORDS, *WHOLE_NUMBERS, *DECIMALS, "calibration_due"]
    stated = {
        key: ", ".join(map(text, each)) if key == "cylinders" and type(each) is list else text(each)
        for key, each in table(saved, f"instruments.{name}", known).items()
    }
    stated = {key: each for key, each in stated.items() if each.strip()}
    if not {"port", "protocol"} <= stated.keys():
        raise Refused(f"[instruments.{name}] needs both a port and a protocol.")
    given = {key: _value(key, each) for key, each in stated.items()}
    given["cylinders"] = _cylinders(given.get("cylinders", ""))
    protocol = _protocol(given)
    for key in ("protocol", "model", "pattern", *_MODBUS):
        given.pop(key, None)
    return Connection(typed.label(name, "The name"), protocol=protocol, **given, stated=stated)


def to_table(stated: Mapping[str, str]) -> dict[str, Any]:
    """As the file holds it, with numbers and dates unquoted."""
    values = {key: _value(key, each) for key, each in stated.items()}
    return {key: float(each) if key in DECIMALS else each for key, each in values.items()}


def _value(key: str, given: str) -> Any:
    if key in WHOLE_NUMBERS:
        number = typed.number(given, key)
        if not number.is_integer():
            raise Refused(f"{key} must be a whole number, not {given}.")
        return int(number)
    if key in DECIMALS:
        return Decimal(typed.digits(given, key))
    if key == "calibration_due":
        try:
            return date.fromisoformat(given.strip())
        except ValueError:
            raise Refused(f"The due date '{given}' is not a date like 2027-03-31.") from None
    if key == "framing":
        return given.strip().upper()
    if key in ("handshake", "mode", "protocol", "model"):
        return given.strip().lower()
    return given.strip().lstrip("°") if key == "unit" else given.strip()


def _cylinders(given: str) -> frozenset[str]:
    """From names and ranges of numbers, such as "1-4, 7, A"."""
    names: set[str] = set()
    for part in filter(None, map(str.strip, re.split("[,;]", given.casefold()))):
        if span := re.fullmatch(r"([0-9]{1,3}) *(?:[-–]|to) *([0-9]{1,3})", part):
            if int(span[1]) > int(span[2]):
                raise Refused(f"The cylinders '{part}' run backwards. Write them like 1-4, 7.")
            names.update(map(str, range(int(span[1]), int(span[2]) + 1)))
        elif re.fullmatch(r"[\d ]+", part):
            names.update(part.split())
        elif re.fullmatch(r"[\d -]+", part):
            raise Refused(f"The cylinders '{part}' are not clear. Write them like 1-4, 7.")
        else:
            names.add(part)
    return frozenset(names)


def _protocol(given: Mapping[str, Any]) -> Protocol:
    protocol = protocol_named(given["protocol"], given.get("model", ""))
    if not given.keys() & {"pattern", *_MODBUS}:
        return protocol
    from drivers.protocols import modbus, text_balance, text_thermometer  # slow, and seldom needed

    by_pattern = {"text-balance": text_balance, "text-thermometer": text_thermometer}
    if "pattern" in given and protocol.name not in by_pattern:
        raise Refused(f"'pattern' is a setting of {' and '.join(by_pattern)}, not {protocol.name}.")
    changes = {key: given[key] for key in _MODBUS if key in given}
    for key in changes:
        if protocol.name != "modbus" and not (key == "scale" and "pattern" in given):
            raise Refused(f"'{key}' is a setting of modbus, not of {protocol.name}.")
    if "pattern" in given:
        found: Protocol = by_pattern[protocol.name].with_pattern(given["pattern"], **changes)
        return found
    return replace(modbus.PRESETS[protocol.model], **changes).protocol(protocol.model)
