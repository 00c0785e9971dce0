"""The papers' words, from `templates/`."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from string import Template
from typing import Any
from xml.sax.saxutils import escape

from booklet.errors import InputError
from booklet.resources import shipped
from booklet.units import METRIC, Units


@dataclass(frozen=True)
class Words:
    """Keys are dotted, such as `sheet.title`. Values put into markup are escaped."""

    texts: Mapping[str, Any]
    units: Units

    def plain(self, key: str, /, **values: object) -> str:
        return self._filled(key, self._find(key), values)

    def markup(self, key: str, /, **values: object) -> str:
        return self._filled(key, self._find(key), _escaped(values))

    def each(self, key: str, /, **values: object) -> list[str]:
        """A list of texts, as markup."""
        return [self._filled(key, text, _escaped(values)) for text in self._find(key)]

    def trim(self, size: float) -> str:
        way = "level" if abs(size) < 0.005 else "stern" if size > 0 else "head"
        return self.plain(f"trim.{way}", size=f"{abs(size):.2f}")

    def length(self, value: float | None, decimals: int) -> str:
        return f"{self.figure(value, decimals)} {self.units.length}"

    def figure(self, value: float | None, decimals: int) -> str:
        if value is None or value != value:
            return self.plain("page.none")
        return f"{value:z.{max(decimals, 0)}f}".replace("-", "−")

    def _find(self, key: str) -> Any:
        found: Any = self.texts
        for part in key.split("."):
            if part not in found:
                raise InputError(f'The templates have no wording for "{key}". Put it back.')
            found = found[part]
        return found

    def _filled(self, key: str, text: str, values: Mapping[str, object]) -> str:
        try:
            return Template(text).substitute(self.texts["units"][self.units.name], **values)
        except (KeyError, ValueError):
            known = ", ".join(f"${name}" for name in values) or "units"
            raise InputError(f'The template "{key}" may use only {known}. Correct it.') from None


def read_template(name: str) -> dict[str, Any]:
    path = shipped("templates") / name
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: the template cannot be read: {error}. Correct it.") from None


@cache
def english(units: Units = METRIC) -> Words:
    texts: dict[str, Any] = {}
    for path in sorted((shipped("templates") / "en").glob("*.toml")):
        texts |= read_template(f"en/{path.name}")
    return Words(texts, units)


def _escaped(values: Mapping[str, object]) -> dict[str, str]:
    return {name: escape(str(value)) for name, value in values.items()}
