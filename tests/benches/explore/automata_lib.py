"""automata-lib as a contender: one small DFA for each rule, intersected as the job says.

Reads the rules' tables as JSON, and prints a report like the other contenders.
"""

import gc
import json
import statistics
import sys
import time
from functools import reduce

import automata.base.config as config
from automata.fa.dfa import DFA

# The two switches that its documentation gives for speed.
config.should_validate_automata = False
config.allow_mutable_automata = True

SAMPLES_PER_RUN = 100

# Its products are millions of small containers with no cycles.
gc.disable()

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


def both(left, right):
    return left.intersection(right, minify=job["minify"])


def join(rules):
    if job["in_pairs"] and len(rules) > 1:
        middle = len(rules) // 2
        return both(join(rules[:middle]), join(rules[middle:]))
    return reduce(both, map(rule_dfa, rules))


def build_and_count():
    dfa = join(job["rules"])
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
report = {"answer": str(count), "seconds": seconds, "seconds_per_sample": None, "peak_kib": peak}
if count:
    longest = max(filter(dfa.count_words_of_length, range(job["longest"] + 1)))
    _, sampling, _ = repeat(lambda: [dfa.random_word(longest) for _ in range(SAMPLES_PER_RUN)])
    report["seconds_per_sample"] = sampling / SAMPLES_PER_RUN
json.dump(report, sys.stdout)
