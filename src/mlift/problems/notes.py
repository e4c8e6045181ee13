"""What a reader assumed or set aside on the way from a file to a problem."""

from collections.abc import Sequence

_MOST_LISTED = 5


class Notes(list[str]):
    def add(self, note: str) -> None:
        """Once only: a reader may go over a file twice."""
        if note not in self:
            self.append(note)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(noun: str, names: Sequence[object]) -> str:
    """As in "columns 'id', 'year'". Users' names are quoted, escaped and kept short."""
    shown = [repr(name[:40] if isinstance(name, str) else name) for name in names[:_MOST_LISTED]]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return f"{noun}{'s' * (len(names) > 1)} {', '.join(shown)}{more}"
