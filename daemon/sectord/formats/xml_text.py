"""XML, parsed as a stream and with entities refused."""

import io
import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from sectord.errors import InputError, TooLargeError
from sectord.formats.unpack import Content

MAX_NESTING = 32

_BEGINNING = re.compile(rb"\s*+<(?:[?!]|[\w:]+(?:\s++xmlns|>\s*+<))")


def is_xml(content: Content) -> bool:
    return _BEGINNING.match(content.data) is not None


def stream_elements(content: Content, tags: Collection[str]) -> Iterator[Element]:
    """The outermost elements with some tags, in UTF-8. Namespaces are taken off, and nothing is kept."""
    # As text, or the parser would go by the encoding that the file declares.
    text = io.TextIOWrapper(io.BytesIO(content.data.lstrip()), "utf-8")
    path: list[Element] = []
    wanted = None
    try:
        for event, element in iterparse(text, ("start", "end"), forbid_dtd=True):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                wanted = element if wanted is None and element.tag in tags else wanted
                path.append(element)
                if len(path) > MAX_NESTING:
                    raise TooLargeError(
                        f"{content.name}: XML nested deeper than the limit of {MAX_NESTING} levels"
                    )
            elif path.pop() is wanted:
                wanted = None
                yield element
            if event == "end" and wanted is None and path:
                del path[-1][:]
    except DefusedXmlException:
        raise InputError(
            f"{content.name}: the XML declares a document type or entities, which are refused"
        ) from None
    except ParseError as error:
        raise InputError(f"{content.name}: not valid XML, or cut short: {error}") from None
