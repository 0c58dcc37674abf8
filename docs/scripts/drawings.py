"""Draws the manual's diagrams of the sonic tool: `python docs/scripts/drawings.py`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QImage, QPainter, QPen, QPolygonF

IMAGES = Path(__file__).resolve().parents[1] / "images"
ROCK, MUD, STEEL, INK = "#e8dcc0", "#d6ebf7", "#8a939c", "#202428"
NEAR, FAR, GREY = "#008577", "#c2185b", "#70777e"
# The tangent of the critical angle, for rock about 2.7 times as fast as the mud.
SLANT = 0.4
Point = tuple[float, float]


class Sheet:
    def __init__(self, painter: QPainter) -> None:
        self.painter = painter

    def fill(self, colour: str, points: Sequence[Point]) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(colour))
        self.painter.drawPolygon(QPolygonF([QPointF(*point) for point in points]))

    def box(self, colour: str, left: float, top: float, right: float, base: float) -> None:
        self.fill(colour, [(left, top), (right, top), (right, base), (left, base)])

    def line(self, colour: str, points: Sequence[Point], width: float = 1, *, dashed: bool = False) -> None:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(QPen(QColor(colour), width, style))
        self.painter.drawPolyline([QPointF(*point) for point in points])

    def text(self, x: float, y: float, words: str, colour: str = INK, *, align: str = "Left") -> None:
        left = x - {"Left": 0, "HCenter": 250, "Right": 500}[align]
        flags = Qt.AlignmentFlag[f"Align{align}"] | Qt.AlignmentFlag.AlignVCenter
        self.painter.setPen(QColor(colour))
        self.painter.drawText(QRectF(left, y - 60, 500, 120), flags, words)

    def span(self, start: Point, end: Point) -> None:
        """A dimension line, with a tick at each end."""
        self.line(INK, [start, end])
        across, down = (4, 0) if start[0] == end[0] else (0, 4)
        for x, y in (start, end):
            self.line(INK, [(x - across, y - down), (x + across, y + down)])

    def sonde(self, x: float, elements: Sequence[float], colour: str = STEEL) -> None:
        """The first element is the transmitter."""
        self.box(colour, x - 11, elements[0] - 22, x + 11, elements[-1] + 22)
        for y, fill in zip(elements, (INK, NEAR, FAR), strict=True):
            self.box(fill, x - 11, y - 6, x + 11, y + 6)

    def ray(
        self, colour: str, x: float, ends: tuple[float, float], wall: Sequence[Point], inset: float
    ) -> None:
        """From the transmitter through the mud, along the wall, and back to a receiver."""
        walls_x, walls_y = np.transpose(wall)
        first, last = np.interp(ends, walls_y, walls_x)
        top, base = ends[0] + SLANT * (first - x), ends[1] - SLANT * (last - x)
        corners = [point for point in wall if top < point[1] < base]
        rock = [(along + inset, y) for along, y in ((first, top), *corners, (last, base))]
        self.line(colour, [(x, ends[0]), *rock, (x, ends[1])], 2.2)


@contextmanager
def drawing(name: str, width: int, height: int) -> Iterator[Sheet]:
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    font = QFont("DejaVu Sans")
    font.setPixelSize(14)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font)
        yield Sheet(painter)
    image.save(str(IMAGES / f"{name}.png"))


def tool() -> None:
    elements, axis, wall = (60, 230, 320), 270, [(350, 10), (350, 390)]
    with drawing("tool", 720, 400) as sheet:
        sheet.box(ROCK, 150, 10, 520, 390)
        sheet.box(MUD, 190, 10, 350, 390)
        sheet.sonde(axis, elements)
        for colour, receiver, inset in ((FAR, 320, 7), (NEAR, 230, 2)):
            sheet.ray(colour, axis + 11, (60, receiver), wall, inset)
        for y, name in zip(elements, ("Transmitter", "Near receiver", "Far receiver"), strict=True):
            sheet.line(GREY, [(128, y), (axis - 11, y)], dashed=True)
            sheet.text(122, y, name, align="Right")
            sheet.line(GREY, [(380, y), (635, y)], dashed=True)
        for x, top, base, name in ((545, 60, 230, "l1"), (545, 230, 320, "base b"), (625, 60, 320, "l2")):
            sheet.span((x, top), (x, base))
            sheet.text(x + 8, (top + base) / 2, name)
        sheet.span((190, 376), (350, 376))
        sheet.text(axis, 362, "hole, D", align="HCenter")
        sheet.text(axis, 24, "tool, ds", align="HCenter")
        sheet.text(196, 145, "mud, s0")
        sheet.text(420, 145, "rock, s")
        sheet.text(312, 202, "T1", NEAR)
        sheet.text(312, 291, "T2", FAR)
        sheet.line(GREY, [(290, 88), (350, 88)], dashed=True)
        sheet.text(296, 78, "i")


def cavern() -> None:
    wall = [(190, 40), (190, 205), (250, 225), (250, 345), (190, 365), (190, 450)]
    elements = (70, 190, 290)
    with drawing("cavern", 800, 460) as sheet:
        sheet.box(ROCK, 10, 40, 290, 450)
        sheet.fill(MUD, [*wall, *((300 - x, y) for x, y in reversed(wall))])
        sheet.sonde(150, elements)
        for colour, receiver, inset in ((FAR, 290, 7), (NEAR, 190, 2)):
            sheet.ray(colour, 161, (70, receiver), wall, inset)
        sheet.text(150, 20, "The far receiver enters a cavern", align="HCenter")
        sheet.text(204, 172, "T1", NEAR)
        sheet.text(204, 292, "T2", FAR)
        walls_x, walls_y = np.transpose(wall)
        depth = np.arange(40.0, 450)
        longer = np.interp(depth + 50, walls_y, walls_x) - np.interp(depth - 50, walls_y, walls_x)
        sheet.line(GREY, [(400, 40), (400, 450)], dashed=True)
        sheet.line(INK, list(zip(400 + longer, depth, strict=True)), 2)
        sheet.text(340, 20, "ΔT in uniform rock; slower to the right")
        sheet.text(475, 215, "Top: the far ray crosses more mud\nthan the near ray, so the rock reads slow.")
        sheet.text(475, 355, "Base: the near ray crosses more mud,\nso the rock reads fast.")


def compensation() -> None:
    """Both modes measure the interval between `top` and `base`, where the hole widens."""
    top, base, near = 200, 300, 125
    with drawing("compensation", 860, 620) as sheet:
        for middle in (150, 580):
            wall = [
                (middle + 62, 40),
                (middle + 62, top + 38),
                (middle + 100, base - 46),
                (middle + 100, 555),
            ]
            sheet.box(ROCK, middle - 140, 40, middle + 140, 555)
            sheet.fill(MUD, [*wall, *((2 * middle - x, y) for x, y in reversed(wall))])
            for y in (top, base):
                sheet.line(GREY, [(middle - 140, y), (middle + 160, y)], dashed=True)
            sheet.span((middle + 152, top), (middle + 152, base))
            sheet.text(middle + 160, (top + base) / 2, "the same\ninterval")
            if middle == 150:
                sheet.sonde(middle, (top - near, top, base))
                rays = [(FAR, (top - near, base), 7), (NEAR, (top - near, top), 2)]
            else:
                sheet.sonde(middle - 30, (top, top + near, base + near), "#b4bbc2")
                sheet.sonde(middle, (base, base + near, 2 * base - top + near))
                rays = [(FAR, (top, base + near), 7), (NEAR, (base, base + near), 2)]
            for colour, ends, inset in rays:
                start = middle - 19 if colour == FAR and middle != 150 else middle + 11
                sheet.ray(colour, start, ends, wall, inset)
        sheet.text(150, 20, "Receiver mode: one firing", align="HCenter")
        sheet.text(580, 20, "Transmitter mode: two firings", align="HCenter")
        sheet.text(10, 588, "The rays share a start. T2 ends in the wider\nhole, so T2 − T1 reads too slow.")
        sheet.text(
            440, 588, "The rays share an end. T1 starts in the wider\nhole, so T2 − T1 reads too fast."
        )


if __name__ == "__main__":
    application = QGuiApplication(["echolith", "-platform", "offscreen"])
    for draw in (tool, cavern, compensation):
        draw()
