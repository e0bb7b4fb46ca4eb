"""The laboratory's settings, one to a line."""

from collections.abc import Callable

from textual import events
from textual.app import ComposeResult
from textual.content import Content

from acquire.bench.bench import Bench
from acquire.settings.editing import EDITABLE, Editable
from acquire.settings.sound import PLAY
from acquire.tui import known_names
from acquire.tui.form import Ask, Form
from acquire.tui.hydrometer.register import RegisterPage
from acquire.tui.options import Choices, Options
from acquire.tui.page import BACK_KEY, HELP_KEY, Page, key
from acquire.tui.settings.sounds_page import SoundsPage
from acquire.tui.weigh.tins_page import TinsPage
from acquire.tui.widgets.rows import Rows
from acquire.tui.widgets.text import Text

_PAGES: dict[str, tuple[str, str, Callable[[], Page]]] = {
    "sounds": ("Sounds", "Hear each sound, turn them off, or have the cues spoken.", SoundsPage),
    "hydrometers": ("Hydrometers", "Calibrate a hydrometer, or measure a cylinder.", RegisterPage),
    "tins": ("Tins", "The tins and their tares.", TinsPage),
}


class SettingsPage(Page):
    HELP = """Choose a line with the arrows, and press Enter to change it. A change is saved at
    once. Balances and probes are set up under Instruments (F5)."""
    KEYS = [key("enter", "open", "Change", "Change the line under the cursor"), HELP_KEY, BACK_KEY]

    def __init__(self) -> None:
        super().__init__()
        self._rows, self._guide = Rows(), Text(id="about-setting", classes="titled")

    def body(self) -> ComposeResult:
        yield Text(" Settings", classes="heading")
        yield self._rows
        yield self._guide
        yield self.message

    def take_key(self, event: events.Key) -> bool:
        if moved := self._rows.move(event.key):
            self.say()
        return moved

    def tick(self) -> None:
        settings = self.bench.settings
        texts = {name: each.text(settings) or "not given" for name, each in EDITABLE.items()}
        texts["standards"] = settings.standards.title
        texts["paper"] = texts["paper"].capitalize()
        texts["sounds"] = PLAY[self.soilbench.sounder.settings.sound.play].partition(",")[0]
        about = {name: (each.label, each.guide) for name, each in EDITABLE.items()}
        about |= {name: page[:2] for name, page in _PAGES.items()}
        self._rows.show(
            {
                name: Content(f" {label:<19}{texts.get(name, 'Enter opens the list')}")
                for name, (label, _) in about.items()
            }
        )
        self._guide.show(about[self._rows.current or "standards"][1])

    async def on_option_list_option_selected(self) -> None:
        await self.action_open()

    async def action_open(self) -> None:
        name = self._rows.current or "standards"
        self.say()
        await self.app.push_screen(
            _PAGES[name][2]() if name in _PAGES else SettingForm(self.bench, name)
        )


class SettingForm(Form):
    """One line, which Enter saves."""

    HELP = "Enter saves the setting, and Esc leaves it as it was."

    def __init__(self, bench: Bench, name: str) -> None:
        self._setting: Editable = EDITABLE[name]
        setting = self._setting
        options: Options | None = None
        if setting.choices:
            options = Choices(setting.choices)
        elif name == "operator":
            options = known_names.operators(bench)
        text = setting.text(bench.settings)
        ask = Ask("value", setting.label, text, options=options, guide=setting.guide)
        super().__init__("Settings", "Save", [ask])
        self._button.display = False  # it would ask for a second Enter

    def go_on(self) -> None:
        self.on_button_pressed()

    def save(self) -> bool:
        settings = self.bench.settings
        self._setting.change(settings, self.values["value"])
        self.soilbench.follow_theme()
        now = self._setting.text(settings)
        self.SAVED = f"Saved. {self._setting.choices.get(now, '')}".strip()
        return True
