"""Lines of cells with a separator between them: what CSV, SBS, SO6 and T5 have in common."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.csv

from sectord.errors import InputError, TooLargeError
from sectord.formats.cells import split_line
from sectord.formats.text import quote
from sectord.formats.unpack import Content
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import TrafficTable, note_bad_rows

_BLOCK_BYTES = 1 << 22
_MAX_RAGGED_ROWS = 1_000_000
_PADDING = re.compile(rb"^[ \t]++|[ \t]++$|(?<=[ \t])[ \t]++", re.M)


@dataclass(frozen=True)
class Rows:
    """The rows of a text whose lines end with LF, from the byte at which they start."""

    content: Content
    start: int
    separator: str
    width: int

    @classmethod
    def spaced(cls, content: Content, width: int) -> "Rows":
        """With any number of spaces or tabs between the cells."""
        data = content.data
        if data.startswith(b" ") or any(padding in data for padding in (b"\t", b"  ", b" \n", b"\n ")):
            data = _PADDING.sub(b"", data).replace(b"\t", b" ")
        return cls(Content(content.name, data), 0, " ", width)

    def read(
        self, kind: str, fields: Mapping[str, tuple[int, str]], optional: Collection[str], tally: PointTally
    ) -> TrafficTable:
        """Some columns as text, by each role's place and name. A row may end before its `optional` cells."""
        places, ragged = {role: at for role, (at, _) in fields.items()}, list[str]()
        table = self._parse(sorted(set(places.values())), ragged)
        if len(table) + len(ragged) < self.content.data.count(b"\n", self.start):
            self._check_quotes()
        needed = 1 + max(place for role, place in places.items() if role not in optional)
        mended = self._mend(ragged, needed, len(table), tally)
        columns = {
            role: pa.chunked_array(
                [*table[str(at)].chunks, pa.array([row[at] for row in mended], pa.string())]
            )
            for role, at in places.items()
        }
        names = {role: name for role, (_, name) in fields.items()}
        return TrafficTable(self.content.name, kind, names, columns, partial(self._place_of, places))

    def _place_of(self, places: Mapping[str, int], table: TrafficTable, role: str, row: int) -> str:
        """The first line that has all the cells of a row."""
        cells = {own: table.columns[own][row].as_py() for own in places}
        data, found, sought = self.content.data, self.start, cells.get(role) or max(cells.values(), key=len)
        while 0 <= (found := data.find(sought.encode(), found)) < len(data):
            start, end = data.rfind(b"\n", 0, found) + 1, data.find(b"\n", found)
            line = split_line(data[start:end].decode(), self.separator) + [""] * self.width
            if all(line[at] == cells[own] for own, at in places.items()):
                return self._line_at(found)
            found = end + 1
        return "in a quoted cell"

    def _parse(self, places: list[int], ragged: list[str]) -> Any:
        def set_aside(row: Any) -> str:
            ragged.append(row.text)
            return "skip" if len(ragged) <= _MAX_RAGGED_ROWS else "error"

        wanted = dict.fromkeys(map(str, places), pa.string())
        if self.start >= len(self.content.data):
            return pa.schema(wanted).empty_table()
        try:
            return pyarrow.csv.read_csv(
                pa.py_buffer(self.content.data).slice(self.start),
                pyarrow.csv.ReadOptions(
                    column_names=list(map(str, range(self.width))), block_size=_BLOCK_BYTES, use_threads=False
                ),
                pyarrow.csv.ParseOptions(
                    delimiter=self.separator,
                    newlines_in_values=b'"' in self.content.data,
                    invalid_row_handler=set_aside,
                ),
                pyarrow.csv.ConvertOptions(
                    column_types=wanted, include_columns=list(wanted), check_utf8=False
                ),
            )
        except pa.ArrowException:
            self._check_quotes()
            if len(ragged) > _MAX_RAGGED_ROWS:
                raise InputError(self._complaint(ragged[0])) from None
            raise TooLargeError(f"{self.content.name}: a row is longer than the limit of 4 MB") from None

    def _mend(self, ragged: list[str], needed: int, whole_rows: int, tally: PointTally) -> list[list[str]]:
        """Of the rows with another number of cells than the rest, those whose meaning is still certain."""
        mended, malformed = [], []
        for line in ragged:
            cells = split_line(line, self.separator)
            if len(cells) >= needed and not "".join(cells[self.width :]).strip():
                mended.append(cells + [""] * (self.width - len(cells)))
            elif any(map(str.isalnum, line)) and not line.startswith("#"):
                malformed.append(line)
        if malformed:
            note_bad_rows(self._complaint(malformed[0]), len(malformed), whole_rows + len(ragged), tally)
            tally.dropped["malformed_row"] += len(malformed)
        return mended

    def _complaint(self, line: str) -> str:
        found = self.content.data.find(f"\n{line}\n".encode(), max(self.start - 1, 0))
        cells = len(split_line(line, self.separator))
        place = f"{self.content.name}, {self._line_at(max(found + 1, self.start))}"
        return f"{place}: {quote(line)} has {cells} cells, where {self.width} are expected"

    def _check_quotes(self) -> None:
        """A quote that is never closed would swallow the rows after it without a word."""
        if b'"' not in self.content.data:
            return
        between, cells = re.escape(self.separator.encode()), self.width - 1
        swallowing = rb'"(?<![^\n%b]")[^"\n]*+\n++(?:[^"\n%b]*+%b){%d}' % (between, between, between, cells)
        if found := re.compile(swallowing).search(self.content.data, self.start):
            raise InputError(f"{self.content.name}, {self._line_at(found.start())}: a quote is never closed")

    def _line_at(self, byte: int) -> str:
        number = 1 + self.content.data.count(b"\n", 0, byte)
        return f"{self.content.counted_in} {number}"
