"""Any stored worksheet, open or ended: to read, to correct, and to see its history."""

from textual import events
from textual.app import ComposeResult

from acquire.bench.weighing import sheets
from acquire.tui.page import BACK_KEY, HELP_KEY, Page, key
from acquire.tui.text_page import Question, TextPage
from acquire.tui.weigh.forms import AbandonForm, DetailsForm, ValueForm, VoidForm
from acquire.tui.weigh.sheet_view import SheetView
from acquire.tui.widgets.text import Text
from core.errors import Refused
from core.journal.history import history_lines
from core.worksheets.stored import StoredSheet
from core.worksheets.worksheet import Step


class SheetPage(Page):
    HELP = """The arrows choose a line, and * marks one that was changed. Nothing is ever erased: a
    correction stands beside the original in the history. This page does not read the balance."""
    KEYS = [
        key("e,enter", "correct", "Correct", "Correct the line, or fill an empty one"),
        key("x", "void", "Void", "Void the line's value, so that it does not count"),
        key("d", "details", "Details", "Change what was chosen when the sheet was begun"),
        key("r", "results", "Results", "Show the table of results and every warning"),
        key("h", "history", "History", "Show all that was ever entered"),
        key("f", "finish", "Finish", "Finish the sheet as it stands", show=False),
        key("a", "abandon", "Abandon", "Abandon the sheet, with a reason", show=False),
        key("o", "reopen", "Reopen", "Put an ended sheet back on the Weigh screen", show=False),
        BACK_KEY,
        HELP_KEY,
    ]

    def __init__(self, test_id: str) -> None:
        super().__init__()
        self._test_id = test_id
        self._about, self._view = Text(id="about"), SheetView()

    def body(self) -> ComposeResult:
        yield self._about
        yield self._view
        yield self.message

    @property
    def stored(self) -> StoredSheet:
        return StoredSheet(self.bench.journal.record(self._test_id))

    def record_changed(self) -> None:
        stored = self.stored
        record = stored.record
        state = "open: f finishes, a abandons"
        if record.status != "running":
            state = f"{record.status}: o reopens"
        self._about.show(f"{stored.title} · {'SIMULATED · ' * record.simulated}{state}")
        self._view.show(stored)

    def take_key(self, event: events.Key) -> bool:
        return self._view.rows.move(event.key)

    @property
    def _step(self) -> Step:
        if self._view.current is None:
            raise Refused("Choose a line with the arrows first.")
        return self._view.current

    def _still_open(self) -> StoredSheet:
        stored = self.stored
        if stored.record.status != "running":
            raise Refused(f"This sheet is {stored.record.status} already.")
        return stored

    async def action_correct(self) -> None:
        await self.app.push_screen(ValueForm(self.stored, self._step))

    async def action_void(self) -> None:
        if not self.stored.at(self._step):
            raise Refused("That line is empty already.")
        await self.app.push_screen(VoidForm(self.stored, self._step))

    async def action_details(self) -> None:
        await self.app.push_screen(DetailsForm(self.bench, self.stored))

    async def action_results(self) -> None:
        stored = self.stored
        results = stored.results
        table = [results.header, *results.rows]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in table]
        lines += ["", *results.summary, *(f"Warning: {text}" for text in stored.warnings)]
        lines += [f"{each.concern} {each.answer}" for each in stored.doubts if each.answer]
        await self.app.push_screen(TextPage(stored.title, lines))

    async def action_history(self) -> None:
        stored = self.stored
        await self.app.push_screen(
            TextPage(f"History · {stored.title}", history_lines(stored.record))
        )

    async def action_finish(self) -> None:
        stored = self._still_open()
        lines = [*stored.results.summary]
        lines += [f"Steps not taken: {len(stored.waiting)}."] * bool(stored.waiting)
        self.say()
        await self.app.push_screen(
            Question(
                f"Finish {stored.title}?",
                lines,
                "Finish",
                lambda: self.bench.end(stored.record, "finished"),
            )
        )

    async def action_abandon(self) -> None:
        await self.app.push_screen(AbandonForm(self._still_open()))

    def action_reopen(self) -> None:
        sheets.reopen(self.bench, self.stored)
        self.say("It is back on the Weigh screen (F3).", "good")
