"""What the heading says: the well's facts, and its parameters under the panel's labels."""

from echolith.methods.borehole.survey import WellPath
from echolith.model.export import Setting
from echolith.model.unit_system import UnitSystem
from echolith.pipeline.catalogue import all_specs, all_steps
from echolith.pipeline.provenance import setting_of, settings_of, value_in_force
from echolith.pipeline.result import Result
from echolith.pipeline.rows import Rows

ESTIMATED = "*"
_UNKNOWN = "—"
_ALWAYS = {"Field": ("FLD",), "Company": ("COMP",), "Location": ("LOC",), "Date of the log": ("DATE",)}
_IF_KNOWN = {"Country": ("CTRY", "NATI"), "Well ID": ("UWI", "API", "APIN"), "Logged by": ("SRVC",)}
_SWITCHES = {"true": "on", "false": "off"}


def well_facts(result: Result, units: UnitSystem) -> dict[str, str]:
    """What a reader will look for keeps its place, with a dash if the file does not give it."""
    items = {label: result.well.header_item(*names) for label, names in (_ALWAYS | _IF_KNOWN).items()}
    facts = {
        label: item.value if item else _UNKNOWN for label, item in items.items() if item or label in _ALWAYS
    }
    return facts | {"Datum": _datum(result, units)}


def _datum(result: Result, units: UnitSystem) -> str:
    reference, path = result.well.header_item("LMF", "DREF"), result.product(WellPath)
    parts = [reference.value] if reference else []
    if path and path.elevation is not None:
        parts.append(f"{units.text(path.elevation, 'm')} above sea level")
    elif height := result.well.header_quantity("m", "APD"):
        permanent = result.well.header_item("PDAT")
        parts.append(f"{units.text(height[0], 'm')} above {permanent.value if permanent else 'the datum'}")
    return ", ".join(parts) or _UNKNOWN


def _value(result: Result, setting: Setting) -> str:
    text = _SWITCHES.get(setting.text, setting.text)
    if isinstance(all_specs()[setting.key], Rows):
        text = f"{len(value_in_force(result, setting.key, setting.zone or None)[0])} listed"
    elif setting.origin != "set":
        text = _rounded(setting)
    return text + ("" if setting.origin in ("set", "default") else ESTIMATED)


def _rounded(setting: Setting) -> str:
    """Neither an estimate nor a default in other units is meant to six figures."""
    try:
        number = float(f"{float(setting.value):.4g}")
    except ValueError:
        return _SWITCHES.get(setting.text, setting.text)
    return setting.text.replace(setting.value, f"{number:g}", 1)


def _label(key: str) -> str:
    return "Switched" if key.endswith(".enabled") else all_specs()[key].label


def parameter_tables(result: Result, units: UnitSystem) -> tuple[list[list[str]], list[list[str]]]:
    """The whole well's, a row to a step; and those that differ by zone, a row to a zone under headings.

    Advanced parameters are left out while they are at their defaults.
    """
    settings, titles = settings_of(result, units), {step.name: step.title for step in all_steps()}
    by_step: dict[str, list[str]] = {}
    for setting in settings:
        if not setting.zone and not (setting.origin == "default" and all_specs()[setting.key].advanced):
            # Spaces that don't break keep a value on the line of its label.
            entry = f"{_label(setting.key)}: {_value(result, setting)}".replace(" ", "\N{NO-BREAK SPACE}")
            by_step.setdefault(titles[setting.key.partition(".")[0]], []).append(entry)
    whole = [[title, ";   ".join(entries)] for title, entries in by_step.items()]
    zoned = {(setting.zone, setting.key): setting for setting in settings if setting.zone}
    if not zoned:
        return whole, []
    keys = [key for key in all_specs() if key in {key for _, key in zoned}]
    overall = [setting_of(result, key, None, units) for key in keys]
    table = [
        ["Zone", *(f"{titles[key.partition('.')[0]]}\n{_label(key)}" for key in keys)],
        ["Whole well", *(_value(result, setting) if setting else _UNKNOWN for setting in overall)],
    ]
    for zone in dict.fromkeys(horizon.name for horizon in result.horizons):
        cells = [_value(result, zoned[zone, key]) if (zone, key) in zoned else "" for key in keys]
        if any(cells):
            table.append([zone, *cells])
    return whole, table
