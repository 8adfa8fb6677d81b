"""automata-lib as a contender: one small DFA for each rule, intersected in order.

Reads the rules' tables as JSON, and prints a report like the other contenders.
"""

import json
import statistics
import sys
import time
from functools import reduce

from automata.fa.dfa import DFA

SAMPLES_PER_RUN = 100

job = json.load(sys.stdin)
symbols = [chr(ord("!") + number) for number in range(job["symbols"])]


def rule_dfa(rule):
    return DFA(
        states=set(range(len(rule["next"]))),
        input_symbols=set(symbols),
        transitions={
            state: {symbol: target for symbol, target in zip(symbols, row) if target is not None}
            for state, row in enumerate(rule["next"])
        },
        initial_state=0,
        final_states={state for state, accepts in enumerate(rule["accepts"]) if accepts},
        allow_partial=True,
    )


def build_and_count():
    dfa = reduce(DFA.intersection, map(rule_dfa, job["rules"]))
    return dfa, sum(map(dfa.count_words_of_length, range(job["shortest"], job["longest"] + 1)))


def peak_kib():
    try:
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM:"))
    except OSError:
        return None


def repeat(work):
    """The result of `work`, its median time, and the peak memory after its first run."""
    times, peak = [], None
    while sum(times) < job["repeat_for"]:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        peak = peak or peak_kib()
    return result, statistics.median(times), peak


(dfa, count), seconds, peak = repeat(build_and_count)
_, sampling, _ = repeat(lambda: [dfa.random_word(job["longest"]) for _ in range(SAMPLES_PER_RUN)])
report = {
    "answer": str(count),
    "seconds": seconds,
    "seconds_per_sample": sampling / SAMPLES_PER_RUN,
    "peak_kib": peak,
}
json.dump(report, sys.stdout)
