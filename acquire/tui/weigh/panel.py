"""What to put on the pan, the live mass, and the field for typing."""

from decimal import Decimal

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Digits

from acquire.bench.weighing.balance_input import BalanceInput
from acquire.bench.weighing.hands_free import PanWatch, same
from acquire.tui.known_names import origin_in_words
from acquire.tui.widgets.field import Field
from acquire.tui.widgets.text import Text
from core.doubts import OPEN
from core.worksheets import liquid_limit, oven
from core.worksheets.worksheet import Step

_QUANTITIES = {liquid_limit.PENETRATION: "Penetration", liquid_limit.BLOWS: "Blows"}


class WeighPanel(Vertical):
    def __init__(self) -> None:
        super().__init__(classes="titled")
        self._prompt, self._digits = Text(id="prompt"), Digits()
        self._state, self._hint, self._advice = Text(), Text(), Text(id="advice")
        self._label, self.field = Text(), Field()

    def compose(self) -> ComposeResult:
        yield self._prompt
        yield Horizontal(
            self._digits,
            Vertical(self._state, self._hint, self._advice),
            Vertical(self._label, self.field, id="entry"),
        )

    def show(self, balance_input: BalanceInput, advice: str) -> None:
        cursor, instruments = balance_input.cursor, balance_input.bench.instruments
        step = cursor.step
        title = Content(cursor.current.title if cursor.current else "Weigh")
        if self.border_title != title.markup:
            self.border_title = title
        by_probe = step is not None and step.by == "probe"
        link = instruments.first("temperature") if by_probe else instruments.balance
        status = link.status() if link else None
        digits = status.measurement.value if status and status.measurement else ""
        if digits != self._digits.value:
            self._digits.update(digits)
        self._digits.display = link is not None
        state = ""
        if status:
            unit = "°C" if by_probe else "g"
            state = f"{unit} {status.state}" if digits else status.state.upper()
            advice = advice or status.detail
        self._state.show(state)
        self._prompt.show(_prompt(balance_input))
        self._hint.show(_hint(balance_input, cursor.wanted))
        self._advice.show(advice)
        from_oven = "Tin from oven" * bool(not step and oven.in_oven(cursor.sheets.values()))
        self._label.show(_field_label(step) if step else from_oven)


def _field_label(step: Step) -> str:
    if step.register:
        return f"{step.label} id"
    if step.by == "tin":
        return "Tin id"
    return value_label(step)


def value_label(step: Step) -> str:
    """What is typed for the step, with its unit."""
    quantity = "Mass" if step.by == "balance" else _QUANTITIES.get(step.name, "Value")
    return f"{quantity}, {step.unit}".rstrip(", ")


def _prompt(balance_input: BalanceInput) -> str:
    cursor = balance_input.cursor
    current, step, drying = cursor.current, cursor.step, oven.in_oven(cursor.sheets.values())
    if current is None:
        scan = "Scan or type a tin from the oven, or choose below"
        return scan if drying else "Choose from the list below"
    if step and not cursor.wanted:
        return f"{current.name_of(step)}: Enter corrects it, * takes it again"
    if step and (offer := cursor.offer):
        return f"{step.label} {offer.text} {step.unit}".rstrip() + f", {origin_in_words(offer)}"
    if step and cursor.repeating and step.by == "keyboard":  # its prompt may ask for more work
        return f"{current.name_of(step)}: type the value that replaces it"
    if step:
        return f"Again: {step.prompt}" if cursor.repeating else step.prompt
    if current.next_step:
        return "Scan the next tin, or Enter goes on with this sheet"
    if current.complete:
        doubted = ", with a doubt (F8)" * any(each.state == OPEN for each in current.doubts)
        return (
            f"Complete{doubted}. {'Scan the next tin, or ' * bool(drying)}Enter finishes this sheet"
        )
    if any(tin.dryings for tin in current.tins):
        return "Scan or type the next tin from the oven"
    tins = "tins" if len(current.tins) > 1 else "tin"
    return f"Put the {tins} in the oven. Enter begins the next sample; Esc shows the oven"


def _hint(balance_input: BalanceInput, step: Step | None) -> str:
    if step is None:
        return "" if balance_input.cursor.current else "Arrows, then Enter"
    if balance_input.cursor.unsaved:
        return "NOT SAVED: Enter tries again"
    if balance_input.cursor.offer:
        return "Enter uses it, or type another"
    if step.timed:
        return "Enter opens the Pipette page"
    if step.by == "probe" and balance_input.bench.instruments.first("temperature"):
        return "Enter takes the probe's value"
    if step.by != "balance" or balance_input.bench.instruments.balance is None:
        return "Type it, then Enter"
    if (state := balance_input.bench.instruments.balance.status().state) == "awaits PRINT":
        return "PRINT takes it, or type it"
    if state in ("silent", "unplugged"):
        return "Type it, then Enter"
    if step.adds:
        return "When it is all in: Enter or Space"
    if not balance_input.bench.settings.weighing.hands_free:
        streams = balance_input.bench.instruments.balance.connection.mode == "stream"
        return "Enter takes it" if streams else "Enter or PRINT takes it"
    if balance_input.watch.must_lift:
        stored = balance_input.watch.stored_g is not None and not balance_input.cursor.repeating
        return "Lift the last load off" if stored else "Enter takes this, or lift it off"
    if _too_light(balance_input.watch, step):
        return f"Under {balance_input.watch.least_g} g: Enter takes it"
    return "Hands-free: wait for the beep"


def _too_light(watch: PanWatch, step: Step) -> bool:
    """A sieve's soil has been put on, but so little that no beep will come."""
    if watch.settled is None or step.nothing is None:
        return False
    mass_g = Decimal(watch.settled.value)
    return 0 < mass_g - step.nothing < watch.least_g and not same(mass_g, step.nothing)
