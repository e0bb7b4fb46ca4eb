"""A tab's key must show that tab, and not a page of the Bench that was left lying over it."""

from textual.app import App

from acquire.tui.hydrometer.bench_page import BenchPage
from acquire.tui.page import Page
from core.errors import Refused


def tab_page(app: App[None], *, is_bench: bool) -> None:
    """Close what lies over a Bench of this tab, unless some work there is not saved."""
    stack = app.screen_stack
    benches = [(at, each) for at, each in enumerate(stack) if isinstance(each, BenchPage)]
    if not benches:
        return
    pages = [each for each in stack if isinstance(each, Page)]
    busy = any(each.unsaved_work for each in pages) or any(b.attending for _, b in benches[1:])
    # Esc on a visit that was left long ago would lead to a page of long ago.
    at, bench_page = benches[0 if is_bench and not busy else -1]
    above = [each for each in stack[at + 1 :] if isinstance(each, Page)]
    if work := next((each.unsaved_work for each in above if each.unsaved_work), ""):
        if is_bench:
            return
        raise Refused(f"This is not saved yet: {work}. Save it, or leave it with Esc.")
    for _ in above:
        app.pop_screen()
    if not is_bench:
        bench_page.end_visit()
        tab_page(app, is_bench=False)
