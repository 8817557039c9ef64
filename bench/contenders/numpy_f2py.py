"""The kernels called through f2py. Prints nanoseconds for each piece of work, as JSON.

Usage: python numpy_f2py.py FOLDER short|large
"""
import json
import sys
import timeit

import numpy as np

sys.path.insert(0, sys.argv[1])
from by_f2py import add, corner, dot, iterate, negate, sum_of, twice, twice_into

CALLBACKS = 10_000
x8, x1000, y1000 = np.arange(1.0, 9.0), np.ones(1000), np.zeros(1000)


def best(statement, copies=20, batches=40):
    """The statement is written out many times, so that Python's loop is not counted."""
    timer = timeit.Timer(";".join([statement] * copies), globals=globals())
    number = max(1, int(0.002 / min(timer.repeat(3, 1))))
    return min(timer.repeat(batches, number)) / number / copies * 1e9


def same(x):
    return x


def ignore(x, y):
    pass


def copy(x, y):
    y[:] = x


if sys.argv[2] == "short":
    twice_into(x1000, y1000)
    assert (add(1.5, 2.25), dot(x8, x8), twice(x8)[7], y1000[999]) == (3.75, 204, 16, 2)
    assert (sum_of(same, 4), iterate(copy, 3)) == (12, 3)
    results = {
        "scalars": best("add(1.5, 2.25)"),
        "dot": best("dot(x8, x8)"),
        "newArray": best("twice(x8)"),
        "intoBuffer": best("twice_into(x1000, y1000)"),
        "callback": best("sum_of(same, CALLBACKS)", 1) / CALLBACKS,
        "arrayCallback": best("iterate(ignore, CALLBACKS)", 1) / CALLBACKS,
    }
else:
    large = np.ones(10_000_000)
    rows = np.arange(4e6).reshape(2000, 2000)
    negate(large)
    assert (large[-1], corner(rows)) == (-1, 1999)
    results = {"inPlace": best("negate(large)", 1), "rowMajor": best("corner(rows)", 1, 8)}

print(json.dumps(results))
