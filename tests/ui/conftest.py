import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from app.ui.shell.running import open_window
from app.ui.worker import busy, stop_all


@pytest.fixture
def window(qapp):
    """The real window on the opening example. It is let go without a question about unsaved work."""
    opened = open_window()
    yield opened
    opened.documents.recovery.close()
    opened.hide()
    stop_all(60)
    opened.deleteLater()


@pytest.fixture
def rest(qtbot):
    """Wait until nothing in a window is at work."""

    def wait(window):
        qtbot.wait(10)
        qtbot.waitUntil(lambda: not busy(window), timeout=300_000)

    return wait


@pytest.fixture
def type_into(qtbot):
    def replace_text(field, text):
        field.selectAll()
        qtbot.keyClick(field, Qt.Key.Key_Delete)
        qtbot.keyClicks(field, text)

    return replace_text


@pytest.fixture
def retype(qtbot):
    """Type over a field's text, without the edit to an empty field that `type_into` makes first."""

    def type_over(field, text):
        field.selectAll()
        qtbot.keyClicks(field, text)
        return field

    return type_over


@pytest.fixture
def enter(qtbot, retype, settle):
    """Type over the text of one of a page's editors, press Enter, and wait for the page."""

    def type_and_enter(page, editor, text):
        qtbot.keyClick(retype(editor.control, text), Qt.Key.Key_Return)
        return settle(page)

    return type_and_enter


@pytest.fixture
def show(qtbot):
    """Show a tab or a page by itself, in the room that a small laptop's screen leaves it."""

    def shown(widget, height=700):
        qtbot.addWidget(widget)
        widget.resize(1366, height)
        widget.show()
        return widget

    return shown


@pytest.fixture
def answering(monkeypatch):
    """`answering("Save")` presses that button in the next question, and gives the list of the questions asked."""
    answers, asked = [], []

    def press(box):
        asked.append(box.text())
        wanted = answers.pop(0)
        next(button for button in box.buttons() if button.text().replace("&", "") == wanted).click()

    monkeypatch.setattr(QMessageBox, "exec", press)
    return lambda *texts: answers.extend(texts) or asked
