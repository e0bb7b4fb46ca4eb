"""What a line of a form offers: a list to choose from, names to complete, or a folder's files."""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from acquire.files.paths import typed_path
from core.errors import Refused

_MOST_FILES = 500


class Options:
    """Names that complete as they are typed. Any other name may be typed as well."""

    chooses = False
    """Enter takes the only option that begins with the letters typed."""
    fixed = False
    """Nothing but an option will do."""

    def __init__(self, explained: Mapping[str, str]) -> None:
        self.explained = explained

    def matching(self, text: str) -> Mapping[str, str]:
        """Each option that `text` may mean, with a line that explains it."""
        wanted = text.casefold()
        begun = {k: v for k, v in self.explained.items() if k.casefold().startswith(wanted)}
        return begun | {k: v for k, v in self.explained.items() if wanted in f"{k} {v}".casefold()}

    def shown(self, option: str) -> str:
        return option

    def leads_on(self, option: str) -> bool:
        """Whether taking it only opens a further list."""
        return False

    def alike(self, text: str) -> str:
        """A known name that the new name `text` is probably meant for."""
        return ""

    def question_about(self, text: str) -> str:
        """For a new name that is probably no name at all."""
        return ""


class Choices(Options):
    """A set of values, each with its explanation. With `or_other`, others may be typed."""

    chooses = True

    def __init__(self, explained: Mapping[str, str], *, or_other: bool = False) -> None:
        super().__init__(explained)
        self.fixed = not or_other

    def meant_by(self, text: str) -> str | None:
        wanted = text.casefold()
        begun = [each for each in self.explained if each.casefold().startswith(wanted)]
        if same := [each for each in begun if each.casefold() == wanted]:
            return same[0]
        # Digits never choose: they may be a number that was meant for another line.
        by_letters = self.fixed and any(map(str.isalpha, wanted))
        return begun[0] if len(begun) == 1 and by_letters else None


def _as_folder(path: Path) -> str:
    return str(path).removesuffix(os.sep) + os.sep


class Paths(Options):
    """The folders and files at the path typed so far. With `suffixes`, only files of those."""

    def __init__(self, *suffixes: str, folders_only: bool = False) -> None:
        super().__init__({})
        self._suffixes, self._folders_only = suffixes, folders_only
        self._listed = cache(self._list)  # a network folder is too slow to read at each key

    def matching(self, text: str) -> Mapping[str, str]:
        try:
            path = typed_path(text or os.curdir)
        except (Refused, ValueError):
            return {}
        whole = not text or text.endswith(("/", os.sep))
        folder, begun = (path, "") if whole else (path.parent, path.name.casefold())
        found = {
            option: words
            for option, words in self._listed(folder).items()
            if begun in self.shown(option).casefold()
        }
        up = {_as_folder(folder.parent): "go up a folder"}
        here = {str(folder): "this folder"} if whole and self._folders_only else {}
        return here | (up if whole and folder.parent != folder else {}) | found

    def _list(self, folder: Path) -> dict[str, str]:
        try:
            with os.scandir(folder) as entries:
                seen = [(not e.is_dir(), e.name) for e in entries if e.name[0] != "."]
        except (OSError, ValueError):
            return {}
        listed = {}
        for is_file, name in sorted(seen, key=lambda each: (each[0], each[1].casefold())):
            if not name.isprintable():
                continue
            if not is_file:
                listed[_as_folder(folder / name)] = "folder"
            elif not self._folders_only and name.lower().endswith(self._suffixes or ""):
                listed[str(folder / name)] = ""
        return dict(list(listed.items())[:_MOST_FILES])

    def shown(self, option: str) -> str:
        return Path(option).name + os.sep * self.leads_on(option)

    def leads_on(self, option: str) -> bool:
        return option.endswith(os.sep)
