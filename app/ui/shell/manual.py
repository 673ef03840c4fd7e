"""The manual, shown inside the program from the Markdown pages of docs/. It opens nothing outside that folder."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QCursor, QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QTextBrowser, QToolTip, QVBoxLayout, QWidget

from app.files.places import manual
from app.ui.text import tooltip, tr
from app.ui.theme import colours
from app.ui.widgets.controls import LineEdit, button, row
from app.ui.widgets.dialog import Dialog

CONTENTS = "README.md"
_PICTURE_WIDTH = 820


class Manual(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Beachmark manual"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.browser = _Browser()
        self.browser.setOpenLinks(False)
        self.browser.anchorClicked.connect(self._follow)
        self.browser.sourceChanged.connect(self._dress)
        back = button(tr("Back"), tr("The page before"), self.browser.backward)
        back.setEnabled(False)
        self.browser.backwardAvailable.connect(back.setEnabled)
        self._words = LineEdit()
        self._words.setPlaceholderText(tr("Find on this page"))
        self._words.setAccessibleName(tr("Find on this page"))
        self._words.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self._words.setFocus)
        box = QVBoxLayout(self)
        box.addWidget(row(back, button(tr("Contents"), tr("All pages"), self.show_page), None, self._words))
        box.addWidget(self.browser)
        self.resize(_PICTURE_WIDTH + 100, min(820, self.screen().availableSize().height() - 60))

    def show_page(self, name: str = CONTENTS) -> None:
        self._follow(QUrl.fromLocalFile(str(manual(name))))
        self.show()
        self.raise_()
        self.activateWindow()
        self.browser.setFocus()

    def _follow(self, link: QUrl) -> None:
        target = self.browser.source().resolved(link)
        path = Path(target.toLocalFile()).resolve()
        if target.isLocalFile() and path.suffix == ".md" and path.is_relative_to(manual().resolve()) and path.is_file():
            self.browser.setSource(target, QTextDocument.ResourceType.MarkdownResource)
            self._go_to_heading(target.fragment())
        else:
            QToolTip.showText(QCursor.pos(), tooltip(tr("Outside the manual: {}").format(link.toString())), self)

    def _go_to_heading(self, anchor: str) -> None:
        """Qt's Markdown gives headings no anchors."""
        block = self.browser.document().begin()
        while anchor and block.isValid():
            if block.blockFormat().headingLevel() and _letters(block.text()) == _letters(anchor):
                top = self.browser.document().documentLayout().blockBoundingRect(block).top()
                self.browser.verticalScrollBar().setValue(int(top))
                return
            block = block.next()

    def _find(self) -> None:
        if not self.browser.find(self._words.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self._words.text())

    def _dress(self) -> None:
        """Room around headings and in tables."""
        document = self.browser.document()
        document.setDocumentMargin(16)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setCellSpacing(0)
                look.setBorderCollapse(True)
                look.setBorderStyle(look.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(QColor(colours(self).line))
                look.setTopMargin(8)
                look.setBottomMargin(8)
                frame.setFormat(look)
        block = document.begin()
        while block.isValid():
            if block.blockFormat().headingLevel() > 1:
                spacing = block.blockFormat()
                spacing.setTopMargin(18)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures come no wider than the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(self.source().resolved(QUrl(name)).toLocalFile())
        if image.width() > _PICTURE_WIDTH:
            ratio = self.devicePixelRatioF()
            image = image.scaledToWidth(int(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
