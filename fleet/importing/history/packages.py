"""Finds the package of the regime that a service's own word names."""

from collections import defaultdict
from functools import lru_cache

from fleet.models import Depot, Package
from fleet.names import fold

# “ТО-1” is typed in either alphabet.
_LOOK_ALIKES = str.maketrans("авекмнорстх", "abekmhopctx")


@lru_cache(10_000)
def _spelling(word: str) -> str:
    return "".join(filter(str.isalnum, fold(word))).translate(_LOOK_ALIKES)


class PackageWords:
    def __init__(self, depot: Depot) -> None:
        self._named = defaultdict[str, list[Package]](list)
        for package in Package.objects.filter(depot=depot):
            for spelling in {_spelling(package.code), _spelling(package.name)} - {""}:
                self._named[spelling].append(package)

    def __contains__(self, word: object) -> bool:
        return _spelling(str(word)) in self._named

    def code_for(self, word: str, model_id: int | None) -> str | None:
        """Of the one package by that code or name that a vehicle of the model has."""
        named = self._named.get(_spelling(word), ())
        codes = [package.code for package in named if package.model_id in (None, model_id)]
        return codes[0] if len(codes) == 1 else None
