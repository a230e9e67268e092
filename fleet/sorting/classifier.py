"""Learns equipment types from the letters of phrases: a linear SVM on character n-grams.

Importing this module loads scikit-learn, which takes a second, so it is imported only where it is needed.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.svm import LinearSVC

# A guess needs this lead over the next type, in the SVM's margins, and this cosine to an example of its own.
# Both were chosen by cross-validation within taught rows, for nine right guesses in ten.
LEAST_LEAD = 0.53
LEAST_LIKENESS = 0.3
# An empty phrase is taught as no type, with this weight, so that unknown words are no evidence for any.
NO_TYPE, NO_TYPE_WEIGHT = -1, 30
BLOCK = 2000

_grams = lru_cache(20_000)(CountVectorizer(analyzer="char_wb", ngram_range=(3, 5)).build_analyzer())


def _gram_sets(phrases: Sequence[str]) -> list[set[str]]:
    return [set().union(*map(_grams, phrase.replace(".", "").split())) for phrase in phrases]


class Classifier:
    def __init__(self, examples: Sequence[tuple[str, int]]) -> None:
        grams = _gram_sets([phrase for phrase, _pk in examples])
        self._types = np.array([pk for _phrase, pk in examples])
        self._counter = CountVectorizer(analyzer=iter, dtype=np.float64)
        present = self._counter.fit_transform(grams)
        by_type = present.T @ (self._types[:, None] == np.unique(self._types))
        uses = by_type.sum(axis=1)
        self._weights = self._weight(uses, by_type.max(axis=1))
        self._examples = self._vectors(grams)
        self._model = LinearSVC(C=0.5, tol=0.01, random_state=0).fit(
            sparse.vstack([self._examples, sparse.csr_matrix((1, len(uses)))]),
            np.r_[self._types, NO_TYPE],
            sample_weight=np.r_[np.ones(len(grams)), NO_TYPE_WEIGHT],
        )

    def _weight(self, uses: Any, uses_by_one_type: Any) -> Any:
        """An n-gram counts for more when it is rare, and when it keeps to one type, as “replace” does not."""
        rarity = 1 + np.log((1 + len(self._types)) / (1 + np.maximum(uses, 1)))
        return rarity * (uses_by_one_type + 0.5) / (uses + 1)

    def _vectors(self, grams: list[set[str]]) -> Any:
        """Of length one, counting the n-grams never taught: a phrase that is mostly new is like nothing."""
        known = self._counter.transform(grams)
        unknown = np.fromiter(map(len, grams), float) - np.diff(known.indptr)
        lengths = np.sqrt(known @ self._weights**2 + unknown * self._weight(0, 0) ** 2)
        return sparse.diags(1 / np.maximum(lengths, 1e-9)) @ known @ sparse.diags(self._weights)

    def guess(self, phrases: Sequence[str]) -> list[int | None]:
        blocks = (phrases[start : start + BLOCK] for start in range(0, len(phrases), BLOCK))
        return [None if pk == NO_TYPE else pk for block in blocks for pk in self._guess(block).tolist()]

    def _guess(self, phrases: Sequence[str]) -> Any:
        vectors = self._vectors(_gram_sets(phrases))
        scores = self._model.decision_function(vectors)[:, 1:]
        second, first = np.sort(scores, axis=1)[:, -2:].T
        best = np.where(
            first - second >= LEAST_LEAD, self._model.classes_[1:][scores.argmax(axis=1)], NO_TYPE
        )
        for pk in set(best.tolist()) - {NO_TYPE}:
            rows = np.flatnonzero(best == pk)
            likeness = (vectors[rows] @ self._examples[self._types == pk].T).max(axis=1).toarray().ravel()
            best[rows[likeness < LEAST_LIKENESS]] = NO_TYPE
        return best


@lru_cache(2)
def trained(examples: tuple[tuple[str, int], ...]) -> Classifier:
    """Needs examples of two types or more."""
    return Classifier(examples)
