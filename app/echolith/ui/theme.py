"""Light and dark colours."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette

_DIMMEST = 0.62  # lightness: a thin line any darker is lost in the dark grid


@dataclass(frozen=True)
class Theme:
    dark: bool
    window: str
    paper: str
    ink: str
    muted: str
    fine_grid: str
    heavy_grid: str
    accent: str
    horizon: str
    warning: str

    def pen(self, colour: str) -> QColor:
        """A curve's colour, which layouts give for white paper, made legible on this one."""
        shown = QColor(colour)
        if not self.dark:
            return shown
        lightness = max(1 - shown.lightnessF(), _DIMMEST)
        return QColor.fromHslF(shown.hslHueF(), shown.hslSaturationF(), min(lightness, 0.88))

    def faded(self, colour: QColor, strength: float) -> QColor:
        """The colour thinned with paper. Opaque colours paint much faster than translucent ones."""
        paper = QColor(self.paper)
        pairs = ((colour.red(), paper.red()), (colour.green(), paper.green()), (colour.blue(), paper.blue()))
        red, green, blue = (round(own * strength + behind * (1 - strength)) for own, behind in pairs)
        return QColor(red, green, blue)

    def fill(self, colour: str) -> QColor:
        return self.faded(QColor(colour), 0.35) if self.dark else QColor(colour)

    def palette(self) -> QPalette:
        palette = QPalette(QColor(self.window))
        role = QPalette.ColorRole
        for colour, roles in (
            (self.paper, (role.Base, role.ToolTipBase)),
            (self.window, (role.AlternateBase,)),
            (self.ink, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
            (self.muted, (role.PlaceholderText,)),
            (self.accent, (role.Highlight, role.Link, role.Accent)),
            (self.paper, (role.HighlightedText,)),
            (self.warning, (role.BrightText,)),
        ):
            for each in roles:
                palette.setColor(each, QColor(colour))
        for each in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.faded(QColor(self.muted), 0.7))
        return palette


LIGHT = Theme(
    False, "#f2f3f5", "#ffffff", "#1c1e21", "#646b73", "#e9ebee", "#c2c7cd", "#1766b5", "#c2185b", "#a85400"
)
DARK = Theme(
    True, "#2b2e33", "#1b1d21", "#e4e6ea", "#9aa2ac", "#2a2d33", "#454b54", "#6cb2f5", "#ff7aa8", "#ffb35c"
)


def log_font(pixels: int = 11, *, bold: bool = False) -> QFont:
    """Sized in pixels, so that a header is laid out alike on screen and on paper."""
    font = QFont(QGuiApplication.font())
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


def group_colour(number: int) -> QColor:
    """Hues a golden angle apart, so that neighbours differ however many there are."""
    return QColor.fromHsvF((0.58 + 0.382 * number) % 1, 0.7, 0.8)
