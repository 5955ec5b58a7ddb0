"""Which block a name means. NEST puts the centre's four letters before it, which people often leave out."""

from collections.abc import Iterable

CODE_LETTERS = 4


def find_block(name: str, blocks: Iterable[str]) -> int | None:
    """The index of the block that a name means, if it means exactly one."""
    known = list(blocks)
    if name in known:
        return known.index(name)
    wanted, folded = name.casefold(), [block.casefold() for block in known]
    found = [at for at, block in enumerate(folded) if block == wanted] or [
        at for at, block in enumerate(folded) if _has_code(block, wanted) or _has_code(wanted, block)
    ]
    return found[0] if len(found) == 1 else None


def _has_code(long: str, short: str) -> bool:
    return bool(short) and long[CODE_LETTERS:] == short and long[:CODE_LETTERS].isalpha()
