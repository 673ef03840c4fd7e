"""Tabs whose contents are built when first shown."""

import importlib
import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QTabWidget, QWidget

from app.ui.session import Session
from app.ui.theme import keep_styled
from app.ui.turns import Steps, at_once, drop_turns, take_turns

Maker = Callable[[Session], QWidget] | str


class Pages(QTabWidget):
    """The window's tabs, or the pages within one tab.

    Each maker takes the session. Given as "module:Class", it is imported when first needed, which keeps start-up short.
    """

    def __init__(self, session: Session, makers: Mapping[str, Maker]) -> None:
        super().__init__()
        self.setDocumentMode(True)
        keep_styled(self.tabBar())
        self._slots = [_Slot(session, maker) for maker in makers.values()]
        for title, slot in zip(makers, self._slots, strict=True):
            self.addTab(slot, title)
        # Qt would put the keyboard in the page's first field, where a stray key renames or replaces the material.
        self.currentChanged.connect(lambda: self.isVisible() and self.tabBar().setFocus())

    def page(self, index: int | None = None) -> Any:
        """The page at `index`, which becomes the current one, or else the current one. It is built at once."""
        if index is not None:
            self.setCurrentIndex(index)
        return self._slots[self.currentIndex()].content()

    def show_titled(self, title: str) -> None:
        """Go to the page of this title, or else to the first."""
        self.setCurrentIndex(next((index for index in range(self.count()) if self.tabText(index) == title), 0))

    def show_within(self, index: int, title: str | None) -> None:
        """Go to a tab and, if it has pages, to the one of this title."""
        self._slots[index].turn_to(title)
        self.setCurrentIndex(index)

    @property
    def manual_page(self) -> str:
        return str(self.page().manual_page)


def leaves(pages: Pages) -> Iterator[tuple[str, Any]]:
    """Show each page in turn, those within tabs too, and give it with its title."""
    for index in range(pages.count()):
        page = pages.page(index)
        yield from leaves(page) if isinstance(page, Pages) else [(pages.tabText(index), page)]


class _Slot(QWidget):
    """It has no layout. Through one, each change on a page would make Qt wrap the text of all other pages again."""

    def __init__(self, session: Session, maker: Maker) -> None:
        super().__init__()
        self._session, self._maker = session, maker
        self._content: QWidget | None = None
        self._steps: Steps | None = None  # those left before the content can be shown
        self._title: str | None = None  # the page within it that is wanted
        self._least = QSize(0, 0)
        session.begun.connect(self._withdraw)

    def content(self) -> QWidget:
        if not self._ready:
            at_once(self._left())
            drop_turns(self)
        assert self._content is not None
        return self._content

    def turn_to(self, title: str | None) -> None:
        self._title = title
        if title is not None and isinstance(self._content, Pages):
            self._content.show_titled(title)
            self._title = None

    def minimumSizeHint(self) -> QSize:
        return self._least

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.Show and not self._ready:
            take_turns(self, self._left())
        elif kind == QEvent.Type.Hide:
            drop_turns(self)
        elif kind == QEvent.Type.Resize and self._content:
            self._content.resize(self.size())
        elif kind == QEvent.Type.LayoutRequest:
            self._measure()
        return super().event(event)

    def _measure(self) -> None:
        if self._content and (least := self._content.minimumSizeHint()) != self._least:
            self._least = least
            self.updateGeometry()

    @property
    def _ready(self) -> bool:
        return self._content is not None and not self._content.isHidden()

    def _withdraw(self) -> None:
        """Another study may need other rows in every form."""
        if self._content is None or isinstance(self._content, Pages):
            return
        self._content.hide()
        self._steps = None
        if self.isVisible():
            take_turns(self, self._left())

    def _left(self) -> Steps:
        if self._steps is None or inspect.getgeneratorstate(self._steps) == inspect.GEN_CLOSED:  # as after a fault
            self._steps = self._bring_up()
        return self._steps

    def _bring_up(self) -> Steps:
        if self._content is None:
            maker = self._maker
            if isinstance(maker, str):
                module, name = maker.split(":")
                maker = getattr(importlib.import_module(module), name)
                yield
            assert callable(maker)
            self._content = maker(self._session)
            self._content.setParent(self)
            self._content.hide()
            self.turn_to(self._title)
            yield
        if prepare := getattr(self._content, "prepare", None):
            yield from prepare()
        self._content.resize(self.size())
        self._content.show()
        self._measure()
