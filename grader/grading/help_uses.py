"""What help a student has opened, as their instance records it."""

from collections.abc import Mapping
from typing import Any

from grader.answers import Value


class HelpUse(Value):
    """The help that a student has opened at one part.

    They agreed to `cost` when the instance had `after` submissions.
    """

    cost: float
    after: int
    hints: int = 0
    steps: bool = False
    similar: bool = False

    @property
    def opened(self) -> bool:
        """False if the part only pays for a similar problem that was asked for at another."""
        return bool(self.hints or self.steps or self.similar)

    @property
    def in_words(self) -> str:
        kinds = {
            f"{self.hints} hint{'' if self.hints == 1 else 's'}": self.hints,
            "the steps": self.steps,
            "the similar problem": self.similar or not self.opened,
        }
        return ", ".join(words for words, used in kinds.items() if used)


def help_uses(stored: Mapping[str, Any] | None) -> dict[str, HelpUse]:
    return {name: HelpUse.model_validate(use) for name, use in (stored or {}).items()}
