"""Wall-clock time of `check` with a ten-line proof, and of `reproduce`.

python -m benchmarks.written_proofs

Each is also given as a multiple of a `check` that has nothing to prove. The targets on two cores
are 5 s and 40 s.
"""

import tempfile
from pathlib import Path

from benchmarks.commands import measure

_SMOOTHNESS = """\
let x(e) = load(users(e,S))
let y(e) = load(users(e,T))
for i in players:
    cost(i,S) <= cost(i, switch(S,i,T))
              <= sum(e in strategy(i,T): latency(e, x(e)+1))
for e in resources:
    y(e)*latency(e, x(e)+1) <= 5/3*y(e)*latency(e,y(e)) + 1/3*x(e)*latency(e,x(e))
total(S) <= sum(i in players: sum(e in strategy(i,T): latency(e, x(e)+1)))
         == sum(e in resources: y(e)*latency(e, x(e)+1))
         <= 5/3*total(T) + 1/3*total(S)
"""
_CLAIM = (
    *("--over", "pair", "--given", "d == 1 and W == 1 and factor(S) == 1"),
    *("--claim", "total(S) <= 5/2*total(T)"),
)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder) / "smoothness.proof"
        proof.write_text(_SMOOTHNESS, encoding="utf-8")
        idle = measure("check", "--over", "game", "--claim", "N >= 1").seconds
        commands = {
            "check, ten lines": ("check", *_CLAIM, "--proof", proof),
            "reproduce": ("reproduce",),
            "reproduce --out": ("reproduce", "--out", Path(folder) / "report"),
        }
        print(f"{'check, nothing to prove':24}{idle:6.1f} s")
        for name, arguments in commands.items():
            seconds = measure(*arguments).seconds
            print(f"{name:24}{seconds:6.1f} s{seconds / idle:6.1f} times as long")


if __name__ == "__main__":
    main()
