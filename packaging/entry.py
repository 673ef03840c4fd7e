"""Where the frozen program starts."""

import multiprocessing
import sys
from types import ModuleType


def do_without_opengl() -> None:
    """pyqtgraph imports 10 MB of OpenGL bindings, but uses them only on request. The bundle leaves them out."""
    for name in ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"):
        sys.modules[name] = ModuleType(name)
    vars(sys.modules["PySide6.QtOpenGLWidgets"])["QOpenGLWidget"] = type("QOpenGLWidget", (), {})


if __name__ == "__main__":
    do_without_opengl()
    multiprocessing.freeze_support()  # a worker process is this same program, and goes no further than here
    from app.cli import main

    sys.exit(main())
