"""From the layers of a figure to pyqtgraph items. Values are converted here, so no item runs in log mode."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from app.core.arrays import Floats
from app.core.exhibits import Band, Grid, Layer, Rule, Series, Trace
from app.ui.plot.axis import Scale
from app.ui.theme import Colours

MARKERS = {"points": ("o", 7), "dots": ("o", 4), "hollow": ("o", 8), "arrows": ("t2", 10)}
_WIDTHS = {"bold": 3.0, "thin": 1.0}
_DASHES = {"dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_SMOOTH_POINTS = 1500  # beyond this, wide antialiased lines take too long to draw
# Five stops of the viridis scale.
HEAT = pg.ColorMap(None, ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"])


@dataclass
class Drawn:
    """A layer on a plot. `x` and `y` are the positions that the view must hold."""

    layer: Layer
    items: list[Any]
    x: Floats = field(default_factory=lambda: np.empty(0))
    y: Floats = field(default_factory=lambda: np.empty(0))


def pen_for(style: str, colour: QColor) -> QPen:
    pen: QPen = pg.mkPen(colour, width=_WIDTHS.get(style, 1.8), style=_DASHES.get(style, Qt.PenStyle.SolidLine))
    return pen


def thicken(item: Any, ratio: float) -> None:
    """Pens are in pixels of the device, so where it has several to a point, curves would be hairs."""
    options = getattr(item, "opts", {})
    pen = options.get("pen") if "connect" in options else None
    if ratio != 1 and isinstance(pen, QPen):
        pen = QPen(pen)
        pen.setWidthF(pen.widthF() * ratio)
        item.setPen(pen)


def tint(colour: QColor, alpha: int = 70) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def heat_colours(shares: Floats, colours: Colours) -> Any:
    """RGBA bytes. The greatest value stands out most from the paper, but the least, a rare large cycle, shows too."""
    return HEAT.map(
        0.12 + 0.88 * shares if QColor(colours.paper).lightness() > 128 else 0.72 * (1 - shares), mode="byte"
    )


def heat_limits(grid: Grid) -> tuple[float, float] | None:
    """The ends of the colour scale, which spans at most eight decades."""
    held = grid.values[(grid.values > 0) & np.isfinite(grid.values)]
    return (max(float(held.min()), float(held.max()) * 1e-8), float(held.max())) if len(held) else None


def draw(layer: Layer, across: Scale, up: Scale, colours: Colours) -> Drawn:
    if isinstance(layer, Grid):
        return _grid(layer, across.place(layer.x_edges), up.place(layer.y_edges), colours)
    colour = colours.of(layer.colour)
    if isinstance(layer, Series):
        return _series(layer, across.place(layer.x), up.place(layer.y), colour, up.axis.log)
    if isinstance(layer, Band):
        x = across.place(np.concatenate((layer.x, layer.x[::-1])))
        y = up.place(np.concatenate((layer.high, layer.low[::-1])))
        return Drawn(layer, [_area(x, y, tint(colour, 55))], x, y)
    if isinstance(layer, Trace):
        curve = pg.PlotCurveItem(pen=pg.mkPen(colour, width=1), skipFiniteCheck=True)
        return Drawn(layer, [curve], across.place(layer.envelope.x_range), up.place(layer.envelope.y_range))
    return _rule(layer, across, up)


def _series(layer: Series, x: Floats, y: Floats, colour: QColor, log: bool) -> Drawn:
    if layer.style in MARKERS:
        symbol, size = MARKERS[layer.style]
        known = np.isfinite(x + y)
        hollow = layer.style in ("hollow", "arrows")
        pen, brush = (pg.mkPen(colour, width=1.5), None) if hollow else (None, tint(colour, 200))
        points = pg.ScatterPlotItem(x[known], y[known], symbol=symbol, size=size, pen=pen, brush=brush, antialias=True)
        return Drawn(layer, [points], x, y)
    if layer.style in ("steps", "bars"):
        x, y = np.repeat(x, 2)[1:-1], np.repeat(y, 2)
    if layer.style == "bars" and np.isfinite(y).any():
        floor = float(np.nanmin(y)) - 0.3 if log else 0.0
        y = np.column_stack((np.full(len(y) // 2, floor), y[::2], y[::2], np.full(len(y) // 2, floor))).ravel()
        x, y = np.repeat(x, 2), np.nan_to_num(y, nan=floor)
        return Drawn(layer, [_area(x, y, tint(colour, 120), pg.mkPen(colour, width=1))], x, y)
    smooth = len(x) <= _SMOOTH_POINTS
    pen = pen_for(layer.style if smooth else "thin", colour)
    return Drawn(layer, [pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=smooth)], x, y)


def _area(x: Floats, y: Floats, fill: QColor, pen: QPen | None = None) -> QGraphicsPathItem:
    known = np.isfinite(x + y)
    item = QGraphicsPathItem(pg.arrayToQPath(x[known], y[known]) if known.any() else QPainterPath())
    item.setPen(pen or QPen(Qt.PenStyle.NoPen))
    item.setBrush(fill)
    return item


def _grid(layer: Grid, x: Floats, y: Floats, colours: Colours) -> Drawn:
    limits = heat_limits(layer)
    if limits is None:
        return Drawn(layer, [], x, y)
    low, high = np.log(limits)
    shares = (np.log(np.clip(layer.values, *limits)) - low) / (high - low) if high > low else np.ones_like(layer.values)
    pixels = heat_colours(shares.ravel(), colours).reshape(*shares.shape, 4)
    pixels[~(layer.values > 0), 3] = 0
    image = pg.ImageItem(pixels, axisOrder="col-major", levels=None)
    image.setRect(QRectF(x[0], y[0], x[-1] - x[0], y[-1] - y[0]))
    return Drawn(layer, [image], x, y)


def _rule(layer: Rule, across: Scale, up: Scale) -> Drawn:
    """It has no item: `paint_rule` draws it, since pyqtgraph's is slow to make."""
    return Drawn(layer, [], y=up.place([layer.y])) if layer.x is None else Drawn(layer, [], x=across.place([layer.x]))


def paint_rule(painter: QPainter, line: QLineF, name: str, colour: QColor, paper: QColor, area: QRectF) -> None:
    """A level line is named at its left end, since curves mostly reach it on the right; an upright one at its top.

    The name stands on the side that has more room.
    """
    painter.save()
    painter.setClipRect(area)
    painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
    painter.drawLine(line)
    if name:
        box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(name) + 2, painter.fontMetrics().height())
        painter.translate(line.p1())
        if line.dx():
            box.translate(3, 1 if line.y1() < area.center().y() else -box.height() - 1)
        else:
            painter.rotate(-90)
            box.translate(-box.width() - 2, 1 if line.x1() < area.center().x() else -box.height() - 1)
        painter.fillRect(box, tint(paper, 170))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
    painter.restore()
