"""The folder that the rows go to. It is complete just if it has a file `_SUCCESS`."""

import os
from collections.abc import Callable
from pathlib import Path
from uuid import uuid4

_MARK = "_SUCCESS"
_ROWS = "part-*.tsv"
_DRAFTS = ".part-*.draft"


def rows_file(folder: Path, number: int) -> Path:
    return folder / f"part-{number:06}.tsv"


def require_own(folder: Path) -> None:
    """Fails if the folder has rows that could be taken for the answer's."""
    if strangers := [file for file in folder.glob("*.tsv") if not file.match(_ROWS)]:
        raise FileExistsError(f"{strangers[0]} would be taken for a part of the answer; name another folder")


def clear(folder: Path) -> None:
    """Takes an earlier answer away, its mark first."""
    folder.mkdir(parents=True, exist_ok=True)
    for file in [folder / _MARK, *folder.glob(_ROWS), *folder.glob(_DRAFTS)]:
        file.unlink(missing_ok=True)


def write(file: Path, fill: Callable[[Path], bool]) -> bool:
    """Keeps what `fill` writes if it returns True. A task that runs twice, or dies, neither doubles nor tears a row."""
    draft = file.with_name(f".{file.stem}.{uuid4().hex}.draft")
    try:
        if is_filled := fill(draft):
            os.replace(draft, file)
        return is_filled
    finally:
        draft.unlink(missing_ok=True)


def complete(folder: Path, count: int) -> None:
    """Lists the files of the answer in the mark."""
    files = [rows_file(folder, number) for number in range(count)]
    if missing := [file for file in files if not file.exists()]:
        raise FileNotFoundError(
            f"a worker wrote {missing[0]}, but it is not here; name a folder that all of them share"
        )
    for draft in folder.glob(_DRAFTS):
        draft.unlink(missing_ok=True)
    draft = folder / ".part-mark.draft"
    draft.write_text("".join(f"{file.name}\n" for file in files))
    os.replace(draft, folder / _MARK)
