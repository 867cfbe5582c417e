"""What a linter reports, in one form for every linter."""

from dataclasses import dataclass, field


@dataclass(frozen=True, order=True)
class Place:
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, order=True)
class Finding:
    place: Place
    # Any name will do, so that a new rule is measured with no change here.
    rule: str
    message: str = field(compare=False)
    last_line: int = field(compare=False)
    is_error: bool = field(compare=False)
