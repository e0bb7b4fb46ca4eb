"""A Bench that lies over another page for a reading must not hide what was begun there."""

from acquire.tui.page import Page


def way_back_in_words(bench_page: Page) -> str:
    stack = bench_page.app.screen_stack
    below = stack[stack.index(bench_page) - 1] if bench_page in stack else None
    if isinstance(below, Page) and below.unsaved_work:
        return f"Esc goes back to what you have not saved yet: {below.unsaved_work}"
    return "Esc goes back to the page that you were on."


async def go_back_to(bench_page: Page, *kinds: type[Page]) -> bool:
    """Uncover the Bench's own form, if one of these kinds is open. Returns whether it was."""
    app, mode = bench_page.app, bench_page.soilbench.tabs["bench"]
    try:
        others = [each for each in app.get_screen_stack(mode) if each is not bench_page]
    except KeyError:
        return False
    if app.screen is not bench_page or not others or not isinstance(begun := others[-1], kinds):
        return False
    bench_page.action_back()
    await app.switch_mode(mode)
    begun.say(f"You had begun this already, and it is as you left it.\n{begun.message.plain}")
    return True
