import bz2
import gzip
import io
import zipfile

import pytest

from sectord.errors import InputError, TooLargeError
from sectord.formats.unpack import Unpacker


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def unpack(data, megabytes=1):
    return {content.name: content.data for content in Unpacker(megabytes).unpack("in", data)}


def test_an_archive_gives_its_data_files_and_not_its_clutter():
    members = {
        "d/": "",
        "d/a.csv": "a",
        "b.csv.gz": gzip.compress(b"b"),
        "__MACOSX/._a": "x",
        "README.txt": "x",
    }
    assert unpack(zipped(members)) == {"in (d/a.csv)": b"a", "in (b.csv.gz)": b"b"}


def test_the_files_of_one_input_share_the_limit():
    unpacker = Unpacker(1)
    assert len(list(unpacker.unpack("first", gzip.compress(b"a" * 600_000)))) == 1
    with pytest.raises(TooLargeError, match="second: larger than the limit of 1 MB"):
        list(unpacker.unpack("second", gzip.compress(b"a" * 600_000)))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda _: zipped({"a": b"a" * 70_000_000})])
def test_a_bomb_is_refused_far_below_the_limit_on_size(pack):
    with pytest.raises(TooLargeError, match="200 times its size"):
        unpack(pack(gzip.compress(b"a" * 1_000_000) * 1500), megabytes=2000)


def test_packing_and_members_are_limited():
    thrice = gzip.compress(gzip.compress(gzip.compress(b"a")))
    assert unpack(thrice) == {"in": b"a"}
    with pytest.raises(TooLargeError, match="more than 3 times"):
        unpack(gzip.compress(thrice))
    with pytest.raises(TooLargeError, match="2000 files"):
        unpack(zipped({f"{n}.csv": "a" for n in range(2001)}))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"a" * 1000)[:-12], "damaged or cut short"),
        (zipped({"a.csv": "a"})[:-12], "damaged or cut short"),
        (zipped({}), "no data file"),
        (zipped({"mimetype": "a"}), "save it as CSV"),
        (zipped({"a.csv": "a"}, zipfile.ZIP_BZIP2), "another method than deflate"),
        (bz2.compress(b"a"), "packed with bzip2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_unpacked_is_explained(data, cause):
    with pytest.raises(InputError, match=cause):
        unpack(data)
