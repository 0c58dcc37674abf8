"""Paints waveforms as variable density: positive is dark."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from echolith.model.curve import ImageCurve
from echolith.model.sampling import nearest_rows, typical_step
from echolith.ui.tracks.canvas import Canvas
from echolith.ui.tracks.scene import Scale


def paint_image(canvas: Canvas, curve: ImageCurve, scale: Scale) -> None:
    middles = (canvas.edges[:-1] + canvas.edges[1:]) / 2
    rows, reach = (
        nearest_rows(curve.depth, middles),
        max(0.75 * typical_step(curve.depth[:200]), canvas.metres_per_row / 2),
    )
    count, (first, last) = curve.image.shape[1], curve.times
    width = max(round(canvas.width * canvas.ratio), 1)
    times = np.linspace(scale.value_at(0), scale.value_at(1), width)
    place = (times - first) / (last - first) * (count - 1)
    share, columns = np.modf(np.clip(place, 0, count - 1.001).astype(np.float32))
    shown, repeated = np.unique(rows, return_inverse=True)
    traces, columns = curve.image[shown].astype(np.float32), columns.astype(np.intp)
    values = traces[:, columns] * (1 - share) + traces[:, columns + 1] * share
    grey = (127.5 - 127.5 * np.clip(values * np.float32(curve.gain), -1, 1)).astype(np.uint32)
    pixels = np.ascontiguousarray((grey * 0x010101 + 0xFF000000)[repeated])
    pixels[np.abs(curve.depth[rows] - middles) > reach] = 0
    pixels[:, (place < 0) | (place > count - 1)] = 0
    image = QImage(pixels.data, width, len(rows), QImage.Format.Format_ARGB32_Premultiplied)
    canvas.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    canvas.painter.drawImage(QRectF(0, 0, canvas.width, len(rows) / canvas.ratio), image.copy())
