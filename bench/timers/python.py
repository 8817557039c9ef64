"""Times snippets of Python for race.mjs, which has the protocol. Usage: python python.py FOLDER IMPORTS"""
import json
import sys
import time
from itertools import repeat

import numpy as np

COPIES = 20

sys.path.insert(0, sys.argv[1])
exported = {"np": np, "repeat": repeat}
exec(sys.argv[2], exported)
snippets = {}


def define(key, snippet):
    """The call is written out many times, so that Python's loop is not counted."""
    once = [snippet.get("before", ""), f"r = {snippet['call']}"]

    def loop(count, copies):
        return [f"  for _ in repeat(None, {count}):", *(f"    {line}" for line in once * copies)]

    scope = dict(exported)
    lines = [snippet.get("setup", ""), *once, "def loop(count, r):"]
    lines += [*loop(f"count // {COPIES}", COPIES), *loop(f"count % {COPIES}", 1), "  return r"]
    exec("\n".join(lines), scope)
    snippets[key] = (scope, snippet.get("value", "r"))


def value(key):
    scope, expression = snippets[key]
    return np.asarray(eval(expression, scope)).tolist()


def batch(scope, count):
    start_cpu, start = time.process_time_ns(), time.perf_counter_ns()
    scope["r"] = scope["loop"](count, scope["r"])
    elapsed = time.perf_counter_ns() - start
    return min(elapsed, time.process_time_ns() - start_cpu or elapsed)


def time_calls(key, count, garbage=None):
    scope, _ = snippets[key]
    batch(scope, count >> 4)
    return {"idle": batch(scope, 0), "busy": batch(scope, count)}


REQUESTS = {"define": define, "value": value, "time": time_calls}

replies = open(3, "w")
for line in sys.stdin:
    request = json.loads(line)
    try:
        reply = {"answer": REQUESTS[request.pop("kind")](**request)}
    except Exception as error:
        reply = {"error": repr(error)}
    print(json.dumps(reply), file=replies, flush=True)
