"""One file for each protocol, and the list of them."""

from importlib import import_module

from core.errors import Refused
from drivers.protocol import Protocol

MAKES = {
    "mt-sics": "Mettler Toledo",
    "sbi": "Sartorius",
    "ohaus": "Ohaus",
    "and": "A&D",
    "kern": "Kern",
    "adam": "Adam Equipment",
    "radwag": "Radwag",
    "shimadzu": "Shimadzu",
    "indicator": "Weighing indicator",
    "rice-lake": "Rice Lake",
    "toledo": "Toledo indicator",
    "text-balance": "Any other balance",
    "fluke": "Fluke or Hart",
    "ezo-rtd": "Atlas Scientific",
    "lutron": "Lutron",
    "modbus": "Modbus probe",
    "text-thermometer": "Any other probe",
}
"""By protocol: the name that is on the instrument."""


def models_of(name: str) -> list[Protocol]:
    """Its file is imported only now: to compile every make's patterns would delay the launch."""
    file = "a_and_d" if name == "and" else name.replace("-", "_")
    models: list[Protocol] = import_module(f"{__name__}.{file}").MODELS
    return models


def protocol_named(name: str, model: str = "") -> Protocol:
    """Without a model, the first of its make."""
    if name.strip().lower() not in MAKES:
        raise Refused(f"There is no protocol '{name}'. Choose from: {', '.join(MAKES)}.")
    models = models_of(name.strip().lower())
    for protocol in models:
        if model.strip().lower() in ("", protocol.model):
            return protocol
    choices = ", ".join(each.model for each in models)
    advice = f"Choose from: {choices}." if choices else "Leave the model out."
    raise Refused(f"{name} has no model '{model}'. {advice}")
