"""Ctrl+P: find any action, sample or running test by typing a part of its name."""

from collections.abc import Awaitable, Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from textual import events
from textual.app import ComposeResult
from textual.content import Content

from acquire.bench.weighing import sheets
from acquire.projects import project
from acquire.settings.editing import EDITABLE
from acquire.tui import tabs
from acquire.tui.files.page import FilesPage
from acquire.tui.hydrometer.calibration_form import CalibrationForm
from acquire.tui.hydrometer.register import RegisterPage
from acquire.tui.key_bar import key_name
from acquire.tui.known_names import where_from
from acquire.tui.page import BACK_KEY, Page, key, says
from acquire.tui.projects.list_page import ProjectsPage
from acquire.tui.projects.project_page import ProjectPage
from acquire.tui.projects.worklist_page import WorklistPage
from acquire.tui.samples.forms import NewSampleForm
from acquire.tui.samples.sample_page import SamplePage
from acquire.tui.settings.page import SettingForm
from acquire.tui.settings.sounds_page import SoundsPage
from acquire.tui.weigh.tins_page import TinsPage
from acquire.tui.widgets.field import Field
from acquire.tui.widgets.rows import Rows
from core.journal.samples import search
from core.worksheets import WORKSHEETS

_MOST_SAMPLES = 20
# Space marks a moment, and a moment is not looked for in a list.
_NOT_OFFERED = ("", "onward", "enter", "back", "cancel", "move(1)", "move(-1)", "open", "choose")


@dataclass(frozen=True)
class Found:
    words: str
    where: str
    """Its key, or what kind of thing it is."""
    run: Callable[[], Awaitable[object]]
    also: str = ""
    """Other words that find it."""


class Palette(Page):
    """A page like the others, and not Textual's own palette, so that the cues stay in view."""

    HELP = "Type any part of what you want. The arrows choose a line, and Enter does it."
    KEYS = [
        key("enter", "choose", "Go", "Do what the line says"),
        says("↑↓", "Choose"),
        BACK_KEY,
    ]
    AUTO_FOCUS = "Field"

    def __init__(self, below: Page) -> None:
        super().__init__()
        self._below, self._rows = below, Rows()
        self._field = Field(placeholder="Type a part of any action, sample or running test")
        self._field.select_on_focus = False
        self._found: list[Found] = []
        self._searched: str | None = None

    def body(self) -> ComposeResult:
        yield self._field
        yield self._rows
        yield self.message

    def take_key(self, event: events.Key) -> bool:
        return self._rows.move(event.key) or self._field.type_key(event)

    def tick(self) -> None:
        if self._searched == (text := self._field.value):
            return
        self._searched, words = text, text.casefold().split()
        found = [
            each
            for each in self._actions
            if all(word in f"{each.words} {each.where} {each.also}".casefold() for word in words)
        ]
        # A word's beginning is likelier to be meant than its middle.
        found.sort(key=lambda each: -sum(f" {w}" in f" {each.words}".casefold() for w in words))
        self._found = found + list(self._samples(text))
        self._rows.show({str(at): _row(each) for at, each in enumerate(self._found)})
        self._rows.point_at("0" if self._found else None)
        self.say("" if self._found else "Nothing matches. Try fewer letters.")

    @cached_property
    def _actions(self) -> list[Found]:
        """Training and a replay offer only their own page's keys, and their tabs."""
        everything = not self.soilbench.switcher.away
        return [
            *(self._open_tests() if everything else ()),
            *(self._anywhere() if everything else ()),
            *self._of_the_page(),
            *self._tabs(),
        ]

    def _on(self, tab: str, action: str, *values: str) -> Callable[[], Awaitable[object]]:
        return partial(self.soilbench.act_on, tab, action, *values)

    def _over(self, make: Callable[[], Page]) -> Callable[[], Awaitable[object]]:
        app = self.app
        return lambda: app.push_screen(make())

    def _open_tests(self) -> Iterator[Found]:
        for run in self.bench.runs.values():
            yield Found(run.title, "running", self._on("bench", "bring", run.id))
        for stored in sheets.running(self.bench):
            yield Found(stored.title, "open sheet", self._on("weigh", "row", f"open {stored.id}"))

    def _anywhere(self) -> Iterator[Found]:
        yield Found("New hydrometer test", "Bench", self._on("bench", "new"), "add a cylinder")
        yield Found("Set up a rack of cylinders", "Bench", self._on("bench", "new_rack"))
        yield Found("Enter a paper sheet of readings", "Bench", self._on("bench", "paper"))
        for kind, worksheet in WORKSHEETS.items():
            if worksheet.weighed:
                named = f" ({kind})" * (kind.replace("-", " ") not in worksheet.new.casefold())
                begin = self._on("weigh", "row", f"new {kind}")
                methods = [m for d in worksheet.details if d.name == "method" for m in d.choices]
                also = [*methods, *["atterberg limits"] * kind.endswith("-limit")]
                yield Found(worksheet.new + named, "Weigh", begin, " ".join(also))
        yield Found("New sample", "Samples", self._over(NewSampleForm))
        yield Found("Clients' projects, and their reports", "Samples", self._over(ProjectsPage))
        yield Found("Worklist: what is to do", "Samples", self._over(WorklistPage))
        for each in project.every(self.bench.journal):
            yield Found(each.name, "project", self._over(partial(ProjectPage, each.name)))
        for kind in ("hydrometer", "cylinder"):
            form = partial(CalibrationForm, kind, {})
            yield Found(f"Calibrate a {kind}", "Settings", self._over(form))
        yield Found("List the hydrometers and cylinders", "Settings", self._over(RegisterPage))
        yield Found("List the tins and their tares", "Settings", self._over(TinsPage))
        yield Found("Hear the sounds, or turn them off", "Settings", self._over(SoundsPage))
        for name, setting in EDITABLE.items():
            words = f"Change: {setting.label}" + " (theme)" * (name == "theme")
            yield Found(words, "Settings", self._over(partial(SettingForm, self.bench, name)))
        for title, job in FilesPage.JOBS.items():
            yield Found(f"{title}: {job.words}", "Files", self._on("files", "job", title))

    def _of_the_page(self) -> Iterator[Found]:
        for each in self._below.keys_that_act():
            if each.action not in _NOT_OFFERED and each.tooltip:
                run = partial(self.app.run_action, each.action, self._below)
                yield Found(each.tooltip, f"key {key_name(each)}", run)

    def _tabs(self) -> Iterator[Found]:
        act = self.app.run_action
        for tab in self.soilbench.tabs:
            yield Found(
                f"Go to {tab.title()}", tabs.KEYS[tab].upper(), partial(act, f"go('{tab}')")
            )
        yield Found("List the open doubts", "F8", partial(act, "doubts"))
        yield Found("Go to Settings", "F9", partial(act, "settings"))

    def _samples(self, text: str) -> Iterator[Found]:
        if self.soilbench.switcher.away:
            return
        for listed in search(self.bench.journal, text, _MOST_SAMPLES):
            sample = listed.sample
            words = " · ".join(filter(None, (sample.name, where_from(sample))))
            yield Found(words, "sample", self._over(partial(SamplePage, sample.id)))

    def on_option_list_option_selected(self) -> None:
        self.app.call_later(self.app.run_action, "choose", self)

    async def action_choose(self) -> None:
        self.tick()
        if self._rows.current:
            chosen = self._found[int(self._rows.current)]
            self.action_back()
            await chosen.run()


def _row(found: Found) -> Content:
    return Content.assemble((f" {found.where:<11}", "dim"), found.words)
