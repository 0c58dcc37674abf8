"""One editor for each kind of parameter declaration."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QSlider,
    QToolButton,
    QWidget,
)

from echolith.model.curve import Curve, RecordedCurve
from echolith.model.display.scales import round_limits, round_step
from echolith.model.units import convert, si_factor, unit_label
from echolith.pipeline.parameters import Choice, NumberOrCurve, Quantity, Switch
from echolith.ui.session import Session
from echolith.ui.text import caption, menu_text, number, tooltip, with_unit
from echolith.ui.widgets import flat_button

_SLIDER_STEPS = 400
# Highest over lowest. From here on, a linear slider would give the lowest decade a few pixels.
_WIDE_RANGE = 100


class Editor(QWidget):
    """`edited` carries the value as a recipe holds it (None for the default), and the gesture."""

    edited = Signal(object, object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(3)

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        """`value` is the one in force, as the step sees it; `raw` is the recipe's, or the default."""
        raise NotImplementedError

    def take_focus(self) -> None:
        if field := self.findChild(QLineEdit):
            field.setFocus()
            field.selectAll()
        elif control := self.findChild(QWidget):
            control.setFocus()


class Field(QLineEdit):
    """Undo and redo belong to the project, except while something is being typed."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and not self.isModified():
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                event.ignore()
                return False
        return super().event(event)


class _Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the panel must not change whatever passes under the mouse.
        event.ignore()


class _ComboBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class QuantityEditor(Editor):
    def __init__(self, session: Session, spec: Quantity) -> None:
        super().__init__(session)
        self._spec, self._gesture = spec, object()
        self._unit, self._limits = spec.unit, (spec.low, spec.high)
        self._log: Curve | None = None
        self._look: tuple[bool, bool] | None = None
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_SLIDER_STEPS)
        self.slider.setPageStep(_SLIDER_STEPS // 20)
        self.slider.setMinimumWidth(40)
        self.field = Field(placeholderText="auto" if spec.default is None else "")
        self.field.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 6) + 12)
        self.unit_label = caption()
        self.unit_label.setWordWrap(False)
        self.unit_label.setFixedWidth(self.unit_label.fontMetrics().horizontalAdvance("g/cm³") + 3)
        self.row.addWidget(self.slider, 1)
        if spec.presets or spec.words or isinstance(spec, NumberOrCurve):
            self.row.addWidget(self._presets_button())
        self.row.addWidget(self.field)
        self.row.addWidget(self.unit_label)
        self.slider.sliderPressed.connect(self._begin_gesture)
        self.slider.sliderReleased.connect(self._begin_gesture)
        self.slider.valueChanged.connect(self._slid)
        self.field.editingFinished.connect(self._typed)

    def _presets_button(self) -> QToolButton:
        button = flat_button("▾", "Presets")
        button.setFixedWidth(16)
        button.clicked.connect(
            lambda: self._presets_menu().popup(button.mapToGlobal(button.rect().bottomLeft()))
        )
        return button

    def _presets_menu(self) -> QMenu:
        spec, menu = self._spec, QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for word in (*spec.words, *spec.presets):
            amount = (
                self.session.units.text(spec.presets[word] * si_factor(spec.unit), spec.unit)
                if word in spec.presets
                else ""
            )
            menu.addAction(f"{word}\t{amount}").setData(word)
        menu.triggered.connect(lambda action: self.edited.emit(action.data(), None))
        return menu

    def _begin_gesture(self) -> None:
        self._gesture = object()

    def _with_unit(self, amount: str) -> str:
        return amount if self._spec.on_log else with_unit(amount, self._unit)

    @property
    def _logarithmic(self) -> bool:
        low, high = self._limits
        return low > 0 and high >= _WIDE_RANGE * low

    def _slid(self, position: int) -> None:
        (low, high), share = self._limits, position / _SLIDER_STEPS
        if self._logarithmic:
            value = float(f"{low * (high / low) ** share:.3g}")
        else:
            step = round_step((high - low) / _SLIDER_STEPS / 2.5)
            value = round((low + (high - low) * share) / step) * step
        self.edited.emit(self._with_unit(f"{min(max(value, low), high):.12g}"), self._gesture)

    def _position(self, shown: float) -> int:
        low, high = self._limits
        shown = min(max(shown, low), high)
        share = math.log(shown / low, high / low) if self._logarithmic else (shown - low) / (high - low)
        return round(share * _SLIDER_STEPS)

    def _digits(self, shown: float, raw: Any, estimated: bool) -> int:
        """A value that is round in another unit must not look precise in this one."""
        if estimated:
            return 4
        if self._unit == self._spec.unit or math.isclose(shown, float(f"{shown:.5g}")):
            return 5
        return 3 if raw == self._spec.default or raw in self._spec.presets else 4

    def _typed(self) -> None:
        if self.field.isModified():
            self.field.setModified(False)
            self.edited.emit(self._with_unit(self.field.text().strip()) or None, None)

    def _follow_units(self) -> None:
        spec, result = self._spec, self.session.result
        log = result.well.by_role(spec.on_log) if result and spec.on_log else None
        if log is None:
            self._unit = self.session.units.unit_for(spec.unit)
            self._limits = convert(spec.low, spec.unit, self._unit), convert(spec.high, spec.unit, self._unit)
        elif log is not self._log:
            low, high = round_limits(log.usable[np.isfinite(log.usable)])
            self._unit, self._limits = log.unit, (max(min(low, 0), spec.low), min(high, spec.high))
        self._log = log
        self.unit_label.setText(unit_label(self._unit))

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        self._follow_units()
        low, high = self._limits
        numeric = isinstance(value, float | int)
        shown = value / (1.0 if self._spec.on_log else si_factor(self._unit)) if numeric else low
        text = number(shown, self._digits(shown, raw, estimated)) if numeric else value or ""
        if text != self.field.text() and not self.field.isModified():
            self.field.setText(text)
            self.field.setCursorPosition(0)
        if not self.slider.isSliderDown() and high > low:
            with QSignalBlocker(self.slider):
                self.slider.setValue(self._position(shown))
        if self._look != (look := (estimated, self.session.theme.dark)):
            self._look, font, palette = look, self.field.font(), QPalette()
            font.setItalic(estimated)
            palette.setColor(
                QPalette.ColorRole.Text, self.session.theme.accent if estimated else self.session.theme.ink
            )
            self.field.setFont(font)
            self.field.setPalette(palette)


class NumberOrCurveEditor(QuantityEditor):
    """A curve's name is typed in the number's place, or picked from the menu."""

    def __init__(self, session: Session, spec: NumberOrCurve) -> None:
        super().__init__(session, spec)
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 8) + 12)

    def _presets_menu(self) -> QMenu:
        menu = super()._presets_menu()
        curves = menu.addMenu("Curve")
        for name, curve in self.session.current_result().curves.items():
            if not isinstance(curve, RecordedCurve):
                curves.addAction(menu_text(name)).setData(curve.role or curve.name)
        return menu

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        super().show_value(value, raw, estimated)
        self.slider.setEnabled(not isinstance(value, str))
        self.field.setToolTip(tooltip(value) if isinstance(value, str) else "")


class ChoiceEditor(Editor):
    def __init__(self, session: Session, spec: Choice) -> None:
        super().__init__(session)
        self._spec, self.box = spec, _ComboBox()
        self.box.addItems(spec.options)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setMinimumContentsLength(6)
        self.box.textActivated.connect(lambda text: self.edited.emit(text, None))
        self.row.addWidget(self.box)

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        self.box.setCurrentText(self._spec.parse(raw))


class SwitchEditor(Editor):
    def __init__(self, session: Session, spec: Switch) -> None:
        super().__init__(session)
        self.box = QCheckBox()
        self.box.clicked.connect(lambda on: self.edited.emit(on, None))
        self.row.addWidget(self.box)

    def show_value(self, value: Any, raw: Any, estimated: bool) -> None:
        self.box.setChecked(bool(value))
