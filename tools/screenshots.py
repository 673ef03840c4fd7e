"""Take the manual's screenshots of the real window: python -m tools.screenshots (under xvfb-run without a display)."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.files.places import resource
from app.ui.shell.running import open_window
from app.ui.theme import apply_theme
from app.ui.worker import busy

FOLDER = Path(__file__).parents[1] / "docs" / "images"
# The picture's name, its example, and the tab or section to show.
SHOTS = (
    ("loads", "axle", "loads"),
    ("notch", "axle", "notch"),
    ("materials", "axle", "materials"),
    ("estimates", "estimates-from-a-tension-test", "estimates"),
    ("crack", "crack-at-a-hole", "crack"),
    ("scatter", "damage-scatter", "scatter"),
)


def main() -> None:
    application = QApplication([])
    window = open_window()
    apply_theme("light")
    window.setGeometry(0, 0, 1366, 736)
    for name, example, tab in SHOTS:
        window.documents.open_example(resource("examples", f"{example}.beachmark"))
        window.show_tab(tab)
        window.notes.hide()
        while busy(window):
            QTest.qWait(50)
        QTest.qWait(300)
        picture = window.grab().toImage()
        fewer = picture.convertToFormat(QImage.Format.Format_RGB666, Qt.ImageConversionFlag.ThresholdDither)
        fewer.save(str(FOLDER / f"window-{name}.png"), quality=0)
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BEACHMARK_DATA"] = folder  # so that the user's own units and materials stay out of the pictures
        main()
