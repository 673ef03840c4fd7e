"""Open the installed program on a real display, and fail unless every page shows a result and the manual opens."""

import sys
import time

from PySide6.QtWidgets import QApplication

import app
from app.files.places import manual
from app.ui.pages import leaves
from app.ui.shell.running import open_window

application = QApplication([])
assert "site-packages" in app.__file__, "this must run on the installed package"
assert application.platformName() == "xcb"
window = open_window()
for title, page in leaves(window.tabs):
    while not page.settled:
        application.processEvents()
        time.sleep(0.002)  # QTest.qWait would keep Python's lock from the worker
    print(f"{title}: {page.answer.headline.text()}")
    if not page.answer.current or not manual(page.manual_page).is_file():
        sys.exit(f"{title} has no result or no manual page. {page.answer.problem.text()}")
