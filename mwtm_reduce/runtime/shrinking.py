"""Making a failing case small."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


def smaller_lists(
    items: Sequence[_Item], still_fails: Callable[[list[_Item]], bool]
) -> Iterator[list[_Item]]:
    """Ever shorter sublists that still fail: halves go first, then quarters, down to single items.

    >>> list(smaller_lists(range(8), lambda items: {2, 5} <= set(items)))[-1]
    [2, 5]
    """
    kept, size = list(items), len(items)
    while size:
        size = (size + 1) // 2
        start = 0
        while start < len(kept):
            rest = kept[:start] + kept[start + size :]
            if still_fails(rest):
                kept = rest
                yield kept
            else:
                start += size
        if size == 1:
            return
