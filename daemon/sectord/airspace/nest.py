"""NEST's airspace files. They come in pairs, of outlines and of the sectors that are made of them."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from sectord.airspace.block_names import CODE_LETTERS, find_block
from sectord.airspace.features import Feature, read_texts
from sectord.errors import InputError, InputWarning
from sectord.formats.text import listing, plain_text, quote
from sectord.formats.unpack import Content

_NUMBER = rb"[-+]?\d+(?:\.\d*)?"
_BEGINNINGS = {
    kind: re.compile(rb"(?:[ \t]*(?:#.*)?\n)*+[ \t]*" + pattern.replace(b"N", _NUMBER))
    for kind, pattern in {
        ".are": rb"\d+(?:[ \t]+N){2,}[ \t]+\S+\s+N[ \t]+N\s",
        ".sls": rb"\S++[ \t]+[-+][ \t]+\S+[ \t]+N[ \t]+N\s",
        ".gar": rb"(?:\d+;*\s+)?A;.*\s+P;",
        ".gsl": rb"(?:\d+;*\s+)?S;.*\s+A;",
    }.items()
}
_PARTNERS = {".are": ".sls", ".sls": ".are", ".gar": ".gsl", ".gsl": ".gar"}
_ENDINGS = re.compile(r"(?:\.[^.]*)?(?:\.gz|\.zip)*$", re.I)
_COUNT = re.compile(rb"(?:\s*+#.*+)*+\s*+(\d{1,9});*\s")
_MOST_UNNAMED = 200
"""A file with more sectors is not of one centre."""
_UNREADABLE = (ValueError, IndexError)

Outlines = dict[str, list[tuple[float, float]]]


class NestVolume(NamedTuple):
    """One volume of a sector."""

    line: int
    sign: str
    outline: str
    lower: float
    upper: float


class OwnBlocks(NamedTuple):
    """The blocks that a centre's file names, and the centre's code."""

    names: tuple[str, ...] = ()
    code: str = ""


NO_BLOCKS = OwnBlocks()


def is_nest(texts: Sequence[Content]) -> bool:
    return any(map(_kind_of, texts))


def read_nest(
    path: Path, texts: Sequence[Content], wanted: str | OwnBlocks, encoding: str | None
) -> list[Feature]:
    """The volumes of the wanted sectors. `texts` are the pair, or one that has its partner beside `path`."""
    found = {kind: text for text in texts if (kind := _kind_of(text))}
    if len(found) < sum(map(bool, map(_kind_of, texts))):
        raise InputError(f"{path}: the archive holds several of NEST's files of one kind; unpack it")
    kind = next((kind for kind in found if _PARTNERS[kind] in found), next(iter(found)))
    partner = _PARTNERS[kind]
    pair = {kind: found[kind], partner: found.get(partner) or _find_beside(path, partner, encoding)}
    shapes, members = (pair[kind] for kind in sorted(pair))
    outlines, sectors = read_outlines(shapes), read_sectors(members)
    features = []
    for name in _choose(list(sectors), wanted, members.name):
        for part in sectors[name]:
            where = f"{members.name}, line {part.line}: sector {quote(name)}"
            if part.outline not in outlines:
                raise InputError(f"{where} has the outline {quote(part.outline)}, which {shapes.name} lacks")
            if part.sign != "+":
                raise InputError(f"{where} has a volume marked {quote(part.sign)}; only '+' can be read")
            properties = {"name": name, "lower": f"FL{part.lower:g}", "upper": f"FL{part.upper:g}"}
            geometry = {"type": "Polygon", "coordinates": [outlines[part.outline]]}
            features.append(Feature(members.name, part.line, properties, geometry, "line"))
    return features


def read_outlines(text: Content) -> Outlines:
    """The longitudes and latitudes of each outline of an `.are` or a `.gar` file."""
    in_minutes = _kind_of(text) == ".are"
    outlines: Outlines = {}
    stated: dict[str, tuple[int, int]] = {}
    for line, cells in _lines(text, None if in_minutes else ";"):
        try:
            if len(cells) > 2 if in_minutes else cells[0] == "A":
                name, count = (cells[-1], cells[0]) if in_minutes else (cells[1], cells[2])
                corners = outlines[name] = []
                stated[name] = line, int(count)
            else:
                latitude, longitude = map(float, cells if in_minutes else cells[1:3])
                corners.append((longitude / 60, latitude / 60) if in_minutes else (longitude, latitude))
        except _UNREADABLE:
            raise InputError(
                f"{text.name}, line {line}: neither the head of an outline nor a point"
            ) from None
    for name, (line, points) in stated.items():
        if (found := len(outlines[name])) != points:
            raise InputError(
                f"{text.name}, line {line}: outline {quote(name)} has {found} of its {points} points"
            )
    return outlines


def read_sectors(text: Content) -> dict[str, list[NestVolume]]:
    """The volumes of each sector of an `.sls` or a `.gsl` file."""
    is_flat = _kind_of(text) == ".sls"
    sectors: dict[str, list[NestVolume]] = {}
    name, stated = "", dict[str, tuple[int, int]]()
    for line, cells in _lines(text, None if is_flat else ";"):
        try:
            if not is_flat and cells[0] == "S":
                name = plain_text(cells[1])
                if count := "".join(filter(str.isdecimal, cells[3:4])):
                    stated[name] = line, len(sectors.get(name, ())) + int(count)
                continue
            if is_flat:
                name, sign, outline = plain_text(cells[0]), cells[1], cells[2]
            else:
                outline, sign = cells[1:3]
            sectors.setdefault(name, []).append(
                NestVolume(line, sign, outline, float(cells[3]), float(cells[4]))
            )
        except _UNREADABLE:
            raise InputError(f"{text.name}, line {line}: not an outline with its floor and ceiling") from None
    for name, (line, volumes) in stated.items():
        if (found := len(sectors.get(name, ()))) != volumes:
            raise InputError(
                f"{text.name}, line {line}: sector {quote(name)} declares {volumes} volumes, and has {found}"
            )
    if (declared := _COUNT.match(text.data)) and int(declared[1]) > len(sectors) and not is_flat:
        cause = f"it declares {int(declared[1]):,} sectors and has {len(sectors):,}, so it may be cut short"
        warnings.warn(f"{text.name}: {cause}", InputWarning, stacklevel=1)
    return sectors


def _kind_of(text: Content) -> str | None:
    return next((kind for kind, beginning in _BEGINNINGS.items() if beginning.match(text.data)), None)


def _lines(text: Content, separator: str | None) -> Iterator[tuple[int, list[str]]]:
    """Without comments, and the count of records with which a file may begin."""
    begun = False
    for number, line in enumerate(map(str.strip, text.data.decode().split("\n")), 1):
        if line.strip(";") and not line.startswith("#") and (begun or not line.rstrip(";").isdigit()):
            begun = True
            yield number, line.split(separator)


def _find_beside(path: Path, kind: str, encoding: str | None) -> Content:
    stem = _ENDINGS.sub("", path.name, count=1)
    with suppress(OSError):
        alike = [other for other in path.parent.iterdir() if _ENDINGS.sub("", other.name, count=1) == stem]
        for other in sorted(alike, key=lambda other: (kind not in other.name.lower(), other)):
            with suppress(InputError):
                for text in read_texts(other, encoding) if other.is_file() else ():
                    if _kind_of(text) == kind:
                        return text
    raise InputError(f"{path}: NEST's {_PARTNERS[kind]} file needs its partner {stem}{kind} beside it")


def _pick(names: list[str], own: OwnBlocks, file: str) -> list[str]:
    """The sectors that are the centre's blocks. If some are missing from a small file, all its sectors."""
    known, found = {name.upper(): at for at, name in enumerate(names)}, {}
    for block in own.names:
        coded = known.get((own.code[:CODE_LETTERS] + block).upper())
        found[block] = find_block(block, names) if coded is None else coded
    if found and None not in found.values():
        return [name for at, name in enumerate(names) if at in found.values()]
    if len(names) <= _MOST_UNNAMED:
        return names
    if missing := [block for block, at in found.items() if at is None]:
        raise InputError(f"{file}: it has no sector for the centre's blocks {listing(missing)}")
    raise InputError(
        f"{file}: it has {len(names):,} sectors; give a centre's file with --catalogue, or choose by name "
        "or prefix, with --airspace-name, input.airspace_name or input.block_names"
    )


def _choose(names: list[str], wanted: str | OwnBlocks, file: str) -> list[str]:
    """Each word is a name, or else the beginning of some. With a star after it, it is always a beginning."""
    if isinstance(wanted, OwnBlocks):
        return _pick(names, wanted, file)
    chosen: list[str] = []
    for word in filter(None, map(str.strip, wanted.upper().split(","))):
        found = [name for name in names if name.upper() == word]
        found = found or [name for name in names if name.upper().startswith(word.removesuffix("*"))]
        if not found:
            near = [name for name in names if name.upper().startswith(word[:4])]
            raise InputError(
                f"{file}: no sector's name begins with {quote(word)}; it has {listing(near or names)}"
            )
        chosen += found
    return list(dict.fromkeys(chosen)) or _pick(names, NO_BLOCKS, file)
