"""Tables that belong to a well without being logs: a survey, checkshots, core, point data, a trace."""

from dataclasses import dataclass

from echolith.arrays import Floats
from echolith.model.report import Finding
from echolith.model.units import to_si


@dataclass(frozen=True, eq=False)
class Field:
    """A column. `role` says what it means in its kind of table. Words are in `texts`, beside NaNs."""

    name: str
    unit: str
    values: Floats
    role: str = ""
    texts: tuple[str, ...] = ()

    @property
    def si(self) -> Floats:
        return to_si(self.values, self.unit)


@dataclass(frozen=True, eq=False)
class Attachment:
    """All fields have one length, and each role is held at most once. `source` is the file it came from."""

    kind: str
    source: str
    fields: tuple[Field, ...]
    report: tuple[Finding, ...] = ()

    def __repr__(self) -> str:
        return f"<Attachment {self.kind}: {len(self.fields)} columns from {self.source}>"

    def field(self, role: str) -> Field | None:
        return next((field for field in self.fields if field.role == role), None)

    def si(self, role: str) -> Floats | None:
        return field.si if (field := self.field(role)) else None
