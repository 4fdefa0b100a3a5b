"""A workbook's package while parts are changed, added and removed."""

import posixpath
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from lxml import etree

from rcxl.xlsx.elements import add
from rcxl.xlsx.package import Package, links_of, xml_bytes

_TYPES = "[Content_Types].xml"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
OFFICE = "application/vnd.openxmlformats-officedocument."


class Draft(Package):
    """A tree that `edit` gives is kept, and is written in its part's place."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.changed: dict[str, Any] = {}
        """Each part's tree, or its bytes, whole or in pieces."""

    def __contains__(self, part: str) -> bool:
        return part in self.changed or super().__contains__(part)

    def xml(self, part: str) -> Any:
        return self.changed[part] if part in self.changed else super().xml(part)

    def edit(self, part: str) -> Any:
        return self.changed.setdefault(part, self.xml(part))

    def first(self, owner: str, kind: str) -> str | None:
        return next(iter(self.related(owner, kind).values()), None)

    def targets(self, owner: str) -> list[str]:
        """All that a part links to, other files included."""
        links = links_of(owner)
        return [link.get("Target", "") for link in (self.xml(links) if links in self else ())]

    def create(self, owner: str, kind: str, pattern: str, media: str, body: Any) -> tuple[str, str]:
        """Add a part that `owner` links to. Gives its name, from `pattern`, and the link's id."""
        part = next(name for n in count(1) if (name := pattern.format(n)) not in self)
        self.changed[part] = body
        add(self.edit(_TYPES), "Override", PartName="/" + part, ContentType=OFFICE + media)
        if links_of(owner) not in self:
            empty = etree.Element(f"{{{_LINKS}}}Relationships", nsmap={None: _LINKS})
            self.changed[links_of(owner)] = empty
        links = self.edit(links_of(owner))
        taken = {link.get("Id") for link in links}
        key = next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
        target = posixpath.relpath("/" + part, "/" + posixpath.dirname(owner))
        add(links, "Relationship", Id=key, Type=f"{RELATIONS}/{kind}", Target=target)
        return part, key

    def delete(self, owner: str, key: str, part: str) -> None:
        for tree, attribute, value in (
            (self.edit(links_of(owner)), "Id", key),
            (self.edit(_TYPES), "PartName", "/" + part),
        ):
            tree[:] = [each for each in tree if each.get(attribute, "").lower() != value.lower()]
        for name in (part, links_of(part)):
            self._parts.pop(name.lower(), None)
            self.changed.pop(name, None)

    def to_bytes(self) -> bytes:
        def pieces(body: Any) -> Iterable[bytes]:
            if isinstance(body, Iterator):
                return body
            return [body if isinstance(body, bytes) else xml_bytes(body)]

        return self.with_parts({part: pieces(body) for part, body in self.changed.items()})
