"""The register of hydrometers and cylinders."""

from textual import events
from textual.app import ComposeResult
from textual.content import Content

from acquire.bench.hydrometer import defaults
from acquire.tui.hydrometer.calibration_form import CalibrationForm
from acquire.tui.page import BACK_KEY, HELP_KEY, Page, key
from acquire.tui.widgets.rows import Rows
from acquire.tui.widgets.text import Text


class RegisterPage(Page):
    HELP = """Name a registered hydrometer in a new test, and the test copies its calibration, with
    the area of its cylinder if that is registered too. A later calibration changes no old test."""
    KEYS = [
        key("h", "add('hydrometer')", "New hydrometer", "Calibrate a hydrometer"),
        key("c", "add('cylinder')", "New cylinder", "Measure a cylinder"),
        key("enter", "edit", "Recalibrate", "Calibrate this one again"),
        HELP_KEY,
        BACK_KEY,
    ]

    def __init__(self) -> None:
        super().__init__()
        self._rows = Rows()

    def body(self) -> ComposeResult:
        yield Text(" Hydrometers and cylinders", classes="heading")
        yield self._rows
        yield self.message

    def take_key(self, event: events.Key) -> bool:
        return self._rows.move(event.key)

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        rows = {
            f"{kind} {name}": Content(f" {name:<12} {facts['words']}")
            for kind, register in (
                ("hydrometer", defaults.hydrometers),
                ("cylinder", defaults.cylinders),
            )
            for name, facts in register(self.bench).all().items()
        }
        self._rows.show(rows)
        if not rows:
            self.say("None is calibrated yet. Press h for a hydrometer, or c for a cylinder.")
        elif not self.message.has_class("good"):
            self.say()

    async def action_add(self, kind: str) -> None:
        await self.app.push_screen(CalibrationForm(kind, {}))

    async def action_edit(self) -> None:
        if not self._rows.current:
            await self.action_add("hydrometer")
        else:
            kind, name = self._rows.current.split(" ", 1)
            register = defaults.hydrometers if kind == "hydrometer" else defaults.cylinders
            facts = register(self.bench).get(name) or {}
            await self.app.push_screen(CalibrationForm(kind, facts.get("measured", {})))
