"""The two axes around a plot's area, with their names, labels and grid.

pyqtgraph's own learn the width of their labels only by drawing them, so that a plot is painted two or three times over.
"""

import math
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from app.ui.plot.axis import Scale, Span
from app.ui.theme import Colours

_TOP, _RIGHT, _EDGE = 8, 14, 2  # margins in pixels, with room for the labels at the ends
_GAP, _TICK = 6, 4
_GRID = 0.18  # the share of ink in its lines
_SLACK = 10  # labels may narrow by so much before the area moves, so that it stays still under a drag
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_RIGHT_ALIGNED = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip


@dataclass(frozen=True)
class Frame:
    across: Scale
    up: Scale
    size: QSizeF  # of the whole, in pixels
    metrics: QFontMetricsF

    def area(self, y_span: Span, present: QRectF) -> QRectF:
        """What the axes leave for the data."""
        line = self.metrics.height()
        lines = max((text.count("\n") + 1 for _, text in self.across.axis.ticks), default=1)
        height = max(self.size.height() - _TOP - math.ceil((lines + 1) * line) - _TICK - _EDGE, 1)
        widths = (self.metrics.size(0, text).width() for _, text in self.up.ticks(y_span, height, upright=True))
        left = math.ceil(_EDGE + line + 2 + max(widths, default=0) + _GAP)
        if left <= present.left() <= left + _SLACK:
            left = round(present.left())
        return QRectF(left, _TOP, max(self.size.width() - left - _RIGHT, 1), height)

    def paint(self, painter: QPainter, area: QRectF, x_span: Span, y_span: Span, colours: Colours) -> None:
        left, right, top, bottom = area.left() - 1, area.right(), area.top(), area.bottom()
        xs = [(left + 1 + at, text) for at, text in self.across.ticks(x_span, area.width(), upright=False)]
        ys = [(bottom - at, text) for at, text in self.up.ticks(y_span, area.height(), upright=True)]
        # Opaque rectangles, which Qt paints many times faster than faint lines.
        faint, line = _mixed(QColor(colours.paper), QColor(colours.muted), _GRID), QColor(colours.line)
        start, length = (bottom, _TICK) if self.across.axis.ticks else (top, bottom - top)
        for x, _ in xs:
            painter.fillRect(QRectF(x - 0.5, start, 1, length), faint)
        for y, _ in ys:
            painter.fillRect(QRectF(left, y - 0.5, right - left, 1), faint)
        painter.fillRect(QRectF(left, top, 1, bottom - top), line)
        painter.fillRect(QRectF(left, bottom, right - left, 1), line)
        painter.setPen(QColor(colours.muted))
        below, tall = [], self.metrics.capHeight() + 1
        for x, text in xs:
            size = self.metrics.size(0, text)
            start = max(min(x - size.width() / 2, self.size.width() - size.width()), 0)
            below.append((QRectF(start, bottom + _TICK, size.width(), size.height()), text))
        beside = [(QRectF(0, y - tall / 2, left + 1 - _GAP, tall), text) for y, text in ys]
        _write(painter, below, _CENTRED)
        _write(painter, beside, _RIGHT_ALIGNED)
        painter.setPen(QColor(colours.ink))
        self._name(painter, self.across.title, area.center().x(), upright=False)
        self._name(painter, self.up.title, area.center().y(), upright=True)

    def _name(self, painter: QPainter, text: str, middle: float, upright: bool) -> None:
        """A name too long for its axis moves along, and then shrinks, to keep its unit."""
        room = self.size.height() if upright else self.size.width()
        length, half_line = self.metrics.horizontalAdvance(text) + 2 * _EDGE, self.metrics.height() / 2
        share = min(room / length, 1)
        middle = min(max(middle, share * length / 2), room - share * length / 2)
        painter.save()
        if upright:
            painter.translate(_EDGE + half_line, middle)
            painter.rotate(-90)
        else:
            painter.translate(middle, self.size.height() - _EDGE - half_line)
        painter.scale(share, share)
        painter.drawText(QRectF(-1, -1, 2, 2), _CENTRED, text)
        painter.restore()


def _mixed(paper: QColor, ink: QColor, share: float) -> QColor:
    parts = ((paper.red(), ink.red()), (paper.green(), ink.green()), (paper.blue(), ink.blue()))
    red, green, blue = (round(under + share * (over - under)) for under, over in parts)
    return QColor(red, green, blue)


def _write(painter: QPainter, labels: list[tuple[QRectF, str]], alignment: int) -> None:
    """A label that would overprint the one before it is left out."""
    last = QRectF()
    for box, text in labels:
        if not box.intersects(last):
            painter.drawText(box, alignment, text)
            last = box
