"""How vertices are written on the command line and in output. What is printed can be given back."""

import re
import sys
from collections.abc import Hashable
from functools import cached_property, lru_cache

from planarcount._graph.names import escaped, is_plain, twins
from planarcount._inputs.graph import Graph, stored_in

_BARE_WORD = re.compile(r'[^\s="]+')


def json_line(value: object) -> str:
    import json

    if sys.stdout.encoding.lower() != "utf-8":
        return json.dumps(value)
    return escaped(json.dumps(value, ensure_ascii=False))


def weight_text(weight: object) -> str:
    """A decimal is written out, with no exponent."""
    text = str(weight)
    return format(weight, "f") if "E" in text else text


class Spelling:
    """The names of one graph. Where it has both 1 and "1", the text is the one in quotes."""

    def __init__(self, graph: Graph | str) -> None:
        """A graph that is still a name has plain numbers."""
        self._stored = None if isinstance(graph, str) else stored_in(graph)
        self.word = lru_cache(maxsize=1 << 16)(self._word)

    @cached_property
    def _twins(self) -> dict[str, Hashable]:
        """The names that are not text, by the text that is another vertex."""
        names = self._stored.listing.names if self._stored else ()
        doubled = {str(name): name for name in twins(names)}
        return {text: doubled[text] for text in doubled.keys() & set(names)} if doubled else {}

    def text(self, name: Hashable) -> str:
        """For JSON."""
        return json_line(name) if name in self._twins else str(name)

    @cached_property
    def numeric(self) -> bool:
        """Whether all the names are whole numbers, which are written as they are."""
        names = self._stored.listing.names if self._stored else range(0)
        return isinstance(names, range) or set(map(type, names)) <= {int}

    def cell(self, name: Hashable) -> str:
        """For a row whose cells are apart by tabs."""
        text = str(name)
        bare = is_plain(text, sys.stdout.encoding) and not text.startswith('"') and name not in self._twins
        return text if bare else json_line(text)

    def _word(self, name: Hashable) -> str:
        """For a line of P=H."""
        return self.cell(name) if _BARE_WORD.fullmatch(str(name)) else json_line(str(name))

    def vertex(self, text: str) -> Hashable:
        """The name that the user means, whether or not the graph has it."""
        if self._stored is None or not text.startswith('"') or self._stored.find(text) is not None:
            return self._twins.get(text, text)

        import json

        try:
            return str(json.loads(text))
        except ValueError:
            return text
