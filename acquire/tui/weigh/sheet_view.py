"""A worksheet's lines, its chart and its results."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content

from acquire.tui.widgets.chart import ChartView, caption
from acquire.tui.widgets.rows import Rows, doubt_line
from acquire.tui.widgets.text import Text
from core.doubts import OPEN, Concern
from core.journal.records import FROM_SAMPLE
from core.worksheets.stored import REGISTER, StoredSheet
from core.worksheets.worksheet import Step

_LINES_AHEAD = 2
_WARNING_LINES = 2  # as in weigh.tcss
_LOST_CELLS = 30  # to the lead, the padding and the wrapping


def _row_id(step: Step) -> str:
    return f"{step.name} {step.slot}"


class SheetView(Vertical):
    def __init__(self) -> None:
        super().__init__()
        self.rows = Rows()
        self._chart, self._chart_title = ChartView(), Text(classes="heading")
        self._side = Vertical(self._chart_title, self._chart, id="chart")
        self._summary, self._warnings = Text(id="results"), Text(id="warnings")
        self._steps: dict[str, Step] = {}
        self._shown: tuple[StoredSheet, Step | None, list[str]] | None = None

    def compose(self) -> ComposeResult:
        yield Horizontal(self.rows, self._side, classes="fill")
        yield self._summary
        yield self._warnings

    @property
    def current(self) -> Step | None:
        return self._steps.get(self.rows.current or "")

    def show(self, stored: StoredSheet, asked: Step | None = None, said: str = "") -> None:
        """`asked` is marked, and has a line even if it is an extra one.

        A warning is left out for as long as it stands in `said`, the page's message.
        """
        warnings = [each for each in stored.warnings if each not in said]
        warnings.sort(key=lambda each: not isinstance(each, Concern))  # only the first may fit
        if (stored, asked, warnings) == self._shown:
            return
        self._shown = stored, asked, warnings
        self._steps = {
            _row_id(step): step
            for step in stored.steps.values()
            if not step.extra or stored.at(step) or step == asked
        }
        self.rows.show({at: _line(stored, step, step == asked) for at, step in self._steps.items()})
        results = stored.results
        self._side.display = results.chart is not None
        self.set_class(results.chart is not None, "charted")
        if results.chart:
            self._chart_title.show(caption(results.chart))
            self._chart.show(results.chart)
        self._summary.show("\n".join(results.summary))
        count = len(warnings)
        lead = "Warning: " if count == 1 else f"{count} warnings: "
        if len(" ".join(warnings)) > _WARNING_LINES * self.app.size.width - _LOST_CELLS:
            lead = f"{lead[:-2]} (? shows all): "
        self._warnings.display = bool(count)
        self._warnings.show(lead + " ".join(warnings))

    def point_at(self, step: Step | None) -> None:
        row_id = _row_id(step) if step else None
        if row_id != self.rows.current and (row_id is None or row_id in self._steps):
            if row_id:  # first to a line further on, so that the steps to come scroll into view
                ids = list(self._steps)
                self.rows.point_at(ids[ids.index(row_id) :][: _LINES_AHEAD + 1][-1])
            self.rows.point_at(row_id)


def _line(stored: StoredSheet, step: Step, asked: bool) -> Content:
    seen, note = stored.at(step), stored.results.notes.get(step.place, "")
    text, unit = stored.shown(step)
    value = f"{text} {unit:1}" if seen else ""
    if seen and seen.source.kind == REGISTER:
        note = "from the register"
    elif seen and seen.source.kind == FROM_SAMPLE:
        note = seen.source.raw
    elif (
        not seen
        and step.oven
        and any(t.in_oven and t.slot == step.slot.partition("+")[0] for t in stored.tins)
    ):
        note = "in the oven"
    mark = "▸" if asked else "*" if seen and seen.replaces else " "
    doubts = [d for d in stored.doubts if (d.concern.name, d.concern.slot) == step.place]
    labels = [each.label for each in doubts if each.state == OPEN]
    words = Content.assemble(f"{mark}{step.label:<24}{value:>10} ", (note, "italic"))
    return words + doubt_line(labels, indent=3)
