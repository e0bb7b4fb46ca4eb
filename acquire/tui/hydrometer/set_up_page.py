"""The part of the Bench that opens its forms, and goes back to one that was left for a reading."""

from functools import partial

from acquire.tui.hydrometer.run_page import RunPage
from acquire.tui.page import Page
from core.hydrometer.run import Run


class SetUpPage(RunPage):
    def begun(self, run: Run, trouble: str, *, rack: bool = False) -> None:
        """Called when a form has set up this test, or the rack that it leads."""
        raise NotImplementedError

    def way_back_in_words(self) -> str:
        """For a Bench that lies over another page."""
        stack = self.app.screen_stack
        below = stack[stack.index(self) - 1] if self in stack else None
        if isinstance(below, Page) and below.unsaved_work:
            return f"Esc goes back to what you have not saved yet: {below.unsaved_work}"
        return "Esc goes back to the page that you were on."

    async def _found_elsewhere(self, action: str, *kinds: type[Page]) -> bool:
        """A form belongs on the Bench's own tab, where one of these kinds may be open already."""
        mode, stack = self.soilbench.tabs["bench"], self.app.screen_stack
        if stack[-1] is not self or len(stack) < 2:
            return False
        if self.app.current_mode != mode:
            self.action_back()
            await self.app.switch_mode(mode)
            await self.soilbench.act_on("bench", action)
            return True
        if not isinstance(form := stack[-2], kinds):
            return False
        self.action_back()
        form.say(f"You had begun this already, and it is as you left it.\n{form.message.plain}")
        return True

    async def action_new_rack(self) -> None:
        from acquire.tui.hydrometer.rack_form import RackForm
        from acquire.tui.hydrometer.rack_table import RackTable

        if not await self._found_elsewhere("new_rack", RackForm, RackTable):
            await self.app.push_screen(RackForm(self.bench, partial(self.begun, rack=True)))

    async def action_paper(self) -> None:
        from acquire.tui.hydrometer.paper_sheet import PaperForm, PaperGrid

        self.say()
        if not await self._found_elsewhere("paper", PaperForm, PaperGrid):
            await self.app.push_screen(PaperForm(self.bench))

    async def action_calibrate(self) -> None:
        from acquire.tui.hydrometer.calibration_form import CalibrationForm

        if not await self._found_elsewhere("calibrate", CalibrationForm):
            await self.app.push_screen(CalibrationForm("hydrometer", {}))

    async def action_new(self) -> None:
        from acquire.tui.hydrometer.new_test import NewTestForm

        if await self._found_elsewhere("new", NewTestForm):
            return
        demo = self.soilbench.demo
        if demo:
            demo.weigh_specimen()
        await self.app.push_screen(NewTestForm(self.bench, demo.sample if demo else "", self.begun))
