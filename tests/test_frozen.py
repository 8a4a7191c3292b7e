"""The quick constructor gives the very record that the class's own does."""

import pickle
from dataclasses import FrozenInstanceError, replace

import pytest

from bimlateral.calculation import Term
from bimlateral.frozen import bundle, maker


def test_a_made_record_is_equal_frozen_and_storable():
    made, plain = maker(Term)("L", 2.0, note="span"), Term("L", 2.0, note="span")
    assert (type(made), made, hash(made)) == (Term, plain, hash(plain))
    assert pickle.loads(pickle.dumps(made)) == plain
    with pytest.raises(FrozenInstanceError):
        made.value = 3.0


def test_a_bundle_is_equal_only_to_itself():
    @bundle
    class Parts:
        values: list

    parts = Parts([1.0])
    assert replace(parts).values == [1.0] and replace(parts) != parts and {parts: 1}[parts] == 1
