"""Replacing the files of a results folder all together, and no one else's.

New files are written to a hidden folder. Renaming that folder is the moment of commitment: before
it the earlier results stand, and after it whoever next opens the results finishes moving the new
ones in. The manifest lists the files that are ours to replace or delete.
"""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pvtherm.errors import InputError
from pvtherm.storage.files import locked, to_json

MANIFEST = "manifest.json"
_STAGING = ".pvtherm-staging"
_COMMITTED = ".pvtherm-committed"


@contextmanager
def replacing(folder: Path, *, keep: bool = False) -> Iterator[Path]:
    """Yield a folder whose files replace the earlier results if the block succeeds.

    With `keep` it starts with the earlier results' numbers in it, to be read and added to.
    """
    folder.mkdir(parents=True, exist_ok=True)
    staging = folder / _STAGING
    with locked(folder):
        _finish_commit(folder)
        shutil.rmtree(staging, ignore_errors=True)  # left by a run that was killed
        try:
            staging.mkdir()
            kept = _link_numbers(folder, staging) if keep else []
            yield staging
            names = sorted(_files_in(staging))
            refuse_foreign(folder, [*names, MANIFEST])
            manifest = {"pvtherm_files": names, "numbers": kept if keep else names}
            (staging / MANIFEST).write_text(to_json(manifest), encoding="utf-8")
            _flush(staging)
            staging.rename(folder / _COMMITTED)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
            _finish_commit(folder)


def recover(folder: Path) -> None:
    """Finish the work of a run that was killed while moving its files in."""
    if (folder / _COMMITTED).is_dir():
        with locked(folder):
            _finish_commit(folder)


@contextmanager
def reading(folder: Path) -> Iterator[None]:
    """Keep any run from replacing the results in a folder while the block reads them."""
    with locked(folder):
        _finish_commit(folder)
        yield


def refuse_foreign(folder: Path, names: Iterable[str]) -> None:
    """Raise InputError if writing these files would overwrite one that is not ours."""
    ours = result_files(folder)
    for name in names:
        path = folder / name
        taken = os.path.lexists(path) and not (
            ours and name in [*ours, MANIFEST] and path.is_file()
        )
        blocked = (p for p in path.parents if os.path.lexists(p) and not p.is_dir())
        obstacle = path if taken else next(blocked, None)
        if obstacle is not None:
            raise InputError(
                f"{obstacle} is in the way of the results, and is not pvtherm's to replace. "
                "Move it, or choose another folder with --out."
            )


def _finish_commit(folder: Path) -> None:
    """Move committed files in. Every step may be repeated, so it can be cut short anywhere."""
    committed = folder / _COMMITTED
    if (committed / MANIFEST).is_file():
        for name in set(result_files(folder)) - set(result_files(committed)):
            _delete(folder, name)
        for name in [*sorted(_files_in(committed) - {MANIFEST}), MANIFEST]:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            os.replace(committed / name, folder / name)
    shutil.rmtree(committed, ignore_errors=True)


def _delete(folder: Path, name: str) -> None:
    path = folder / name
    if path.is_file() and path.parent.resolve().is_relative_to(folder.resolve()):
        path.unlink()
        with suppress(OSError):
            for parent in Path(name).parents[:-1]:
                (folder / parent).rmdir()


def result_files(folder: Path, part: str = "pvtherm_files") -> list[str]:
    """The files that a `part` of the folder's manifest lists; none if the manifest is lost."""
    try:
        names = [str(name) for name in json.loads((folder / MANIFEST).read_bytes())[part]]
    except (OSError, ValueError, KeyError, TypeError):
        return []
    return [name for name in names if not Path(name).anchor and ".." not in Path(name).parts]


def _link_numbers(folder: Path, staging: Path) -> list[str]:
    names = [name for name in result_files(folder, "numbers") if (folder / name).is_file()]
    for name in names:
        (staging / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(folder / name, staging / name)
        except OSError:
            shutil.copyfile(folder / name, staging / name)
    return names


def _files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def _flush(folder: Path) -> None:
    """Force the files to disk, where a lack of space may only now come to light."""
    for name in _files_in(folder):
        with (folder / name).open("rb+") as stream:
            os.fsync(stream.fileno())
