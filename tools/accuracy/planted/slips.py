"""The kinds of mistake that are planted, and the edit that makes one."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    LOST_ASSIGNMENT = "lost-assignment"
    LOST_AWAIT = "lost-await"
    LOST_RETURN = "lost-return"
    TYPO = "typo"

    def rules(self) -> set[str]:
        """The rules whose finding tells the user of this slip."""
        match self:
            case Kind.LOST_ASSIGNMENT:
                return {"discarded-result", "floating-promise"}
            case Kind.LOST_AWAIT:
                return {"floating-promise"}
            case Kind.LOST_RETURN:
                return {"discarded-result", "floating-promise", "missing-return"}
            case Kind.TYPO:
                return {"undefined-variable"}


@dataclass(frozen=True)
class Slip:
    """Overwrites bytes with as many others, so that everything else keeps its line and column."""

    start: int
    replacement: bytes
    # The offset at which a finding should start.
    symptom: int

    def apply(self, source: bytes) -> bytes:
        return (
            source[: self.start] + self.replacement + source[self.start + len(self.replacement) :]
        )
