"""The sectors of configurations. Each set is stored once, under its digest, and decoded once."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from threading import Lock

from sqlalchemy import Connection, select

from sectord.airspace.schedule import Sectors
from sectord.store.encoding import decode_sectors, digest_of, encode_sectors
from sectord.store.rows import batches, insert_missing
from sectord.store.tables import layouts

_KEPT = 512
_decoded: dict[str, Sectors] = {}
"""The last used are last. A digest means the same sectors in any database."""
_turn = Lock()


def save_layouts(connection: Connection, configurations: Sequence[Sectors]) -> list[str]:
    """Returns the digest of each."""
    rows, digests = [], []
    for sectors, alike in groupby(configurations):
        encoded = encode_sectors(sectors)
        rows.append({"digest": (digest := digest_of(encoded)), "sectors": encoded})
        digests += [digest for _ in alike]
    insert_missing(connection, layouts, rows)
    return digests


def load_layouts(connection: Connection, digests: Iterable[str]) -> dict[str, Sectors]:
    wanted = set(digests)
    with _turn:
        found = {digest: _decoded[digest] for digest in wanted & _decoded.keys()}
    for batch in batches(list(wanted - found.keys())):
        rows = connection.execute(select(layouts).where(layouts.c.digest.in_(batch)))
        found |= {digest: decode_sectors(sectors) for digest, sectors in rows}
    with _turn:
        for digest, sectors in found.items():
            _decoded[digest] = _decoded.pop(digest, sectors)
        while len(_decoded) > _KEPT:
            del _decoded[next(iter(_decoded))]
    return found
