"""Drawing fields with PyVista in a process of its own, and with Matplotlib if that fails.

Without OpenGL, VTK does not raise an exception: it crashes the interpreter.
"""

import gc
import os
import pickle
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from pvtherm.postprocess.contours.views import View
from pvtherm.postprocess.saved import PICTURES

_ORDER = "views.pickle"
_START_PATIENCE, _FIELD_PATIENCE = 60.0, 10.0  # s
_PATIENCE_PER_BYTE = 3e-6  # s


@contextmanager
def painting(views: Sequence[View], folder: Path) -> Iterator[Callable[[], list[str]]]:
    """Start on the views. Yield a function that waits for them and returns any warnings."""
    if not views:
        yield list
        return
    with TemporaryDirectory(prefix="pvtherm-") as name:
        scratch = Path(name)
        process = _start(views, scratch)

        def finish() -> list[str]:
            trouble = _wait(process, views)
            if trouble:
                return _fall_back(views, folder, trouble)
            (folder / PICTURES).mkdir(exist_ok=True)
            for view in views:
                shutil.copyfile(scratch / PICTURES / view.file, folder / PICTURES / view.file)
            return []

        try:
            yield finish
        finally:
            if process is not None:
                process.kill()
                process.wait()


def _start(views: Sequence[View], scratch: Path) -> subprocess.Popen[bytes] | None:
    (scratch / _ORDER).write_bytes(pickle.dumps(list(views)))
    # -P keeps a user's own numpy.py, say, in the working folder from being imported.
    command = [sys.executable, "-P", "-m", __name__, str(scratch)]
    quiet = subprocess.DEVNULL
    try:
        return subprocess.Popen(
            command, stdin=quiet, stdout=quiet, stderr=quiet, env=os.environ | {"MPLBACKEND": "agg"}
        )
    except OSError:
        return None


def _wait(process: subprocess.Popen[bytes] | None, views: Sequence[View]) -> str:
    """Return what went wrong, or nothing."""
    if process is None:
        return "it could not be started"
    files = [path for view in views for path in view.fields if path.is_file()]
    work = sum(_FIELD_PATIENCE + _PATIENCE_PER_BYTE * path.stat().st_size for path in files)
    with suppress(subprocess.TimeoutExpired):
        status = process.wait(_START_PATIENCE + work)
        return f"it stopped with status {status}" if status else ""
    process.kill()
    return "it did not finish"


def _fall_back(views: Sequence[View], folder: Path, trouble: str) -> list[str]:
    from pvtherm.postprocess.contours import paint_matplotlib
    from pvtherm.postprocess.contours.picture import draw_view

    faults = []
    for view in views:
        if view.shows == "perspective":  # it needs OpenGL; the report's maps show the same faces
            continue
        try:
            draw_view(view, paint_matplotlib.paint, folder / PICTURES)
        except Exception as error:
            faults.append(f"The picture {view.file} could not be drawn: {error}")
    # A field that neither can draw is the cause, and OpenGL is not to blame.
    return faults or [
        f"PyVista could not draw the fields ({trouble}), so Matplotlib drew them. "
        "The usual cause is a lack of OpenGL: on Debian or Ubuntu, install libosmesa6."
    ]


def _serve(scratch: Path) -> None:
    """The other process: draw the views that `_start` left in the folder."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash leaves no core file
    gc.disable()  # importing makes no garbage, and looking for it slows the start
    from pvtherm.postprocess.contours.paint_pyvista import Painter
    from pvtherm.postprocess.contours.perspective import draw_perspective
    from pvtherm.postprocess.contours.picture import draw_view

    painter = Painter()
    gc.freeze()
    gc.enable()
    for view in pickle.loads((scratch / _ORDER).read_bytes()):
        if view.shows == "perspective":
            draw_perspective(view, scratch / PICTURES)
        else:
            draw_view(view, painter, scratch / PICTURES)
    os._exit(0)  # every file is closed, and tearing VTK down is slow


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
