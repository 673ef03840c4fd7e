"""The base of the program's own dialogs."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QWidget

from app.ui.focus import move_focus
from app.ui.theme import keep_styled
from app.ui.turns import drop_turns


class Dialog(QDialog):
    """It has the window's style, and the Tab key goes through it in reading order."""

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        keep_styled(self)

    def open_soon(self) -> None:
        """So that building it and showing it each get a turn."""
        QTimer.singleShot(0, self, self.open)

    def done(self, result: int) -> None:
        drop_turns(self)
        super().done(result)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return move_focus(self, forward) or super().focusNextPrevChild(forward)
