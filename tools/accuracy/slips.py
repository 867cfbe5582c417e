"""The kinds of mistake that are planted, and the edit that makes one."""

from dataclasses import dataclass
from enum import StrEnum

from .findings import Rule


class Kind(StrEnum):
    LOST_ASSIGNMENT = "lost-assignment"
    LOST_AWAIT = "lost-await"
    LOST_RETURN = "lost-return"
    TYPO = "typo"

    def rules(self) -> set[Rule]:
        """The rules whose finding tells the user of this slip."""
        match self:
            case Kind.LOST_ASSIGNMENT | Kind.LOST_RETURN:
                return {Rule.DISCARDED_RESULT, Rule.FLOATING_PROMISE}
            case Kind.LOST_AWAIT:
                return {Rule.FLOATING_PROMISE}
            case Kind.TYPO:
                return {Rule.UNDEFINED_VARIABLE}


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
