"""Short inputs that ask for much work. Each must end soon, with a result or a named limit.

    python -m benchmarks.costly_inputs [NAME ...]

Each runs in a process of its own, as under `ulimit -v 2000000`. The exit code is 1 if any fails.
"""

import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

MOST_BYTES = 1_000
MOST_SECONDS = 30
MOST_MEMORY = 2_000_000 * 1024
_BUDGET = ("--seconds", "5")
_SIGNS_OF_A_CRASH = ("Traceback", "MemoryError", "out of memory", "no memory", "GNU MP")
_NAMES_OF_A_LIMIT = ("limit", "more than", "at most", "must be a whole number from")

Arguments = list[str | dict]
"""Of a command. A dictionary stands for a JSON file."""


def on_claim(command: str, over: str, statement: str, *define: str) -> Arguments:
    arguments: Arguments = [command, "--over", over, "--claim", statement]
    for definition in define:
        arguments += ["--define", definition]
    if command in ("check", "hunt", "sharpen"):
        arguments += _BUDGET
    return arguments


def doubling(first: str, operator: str, levels: int) -> list[str]:
    """Definitions f0, f1, …, each of which uses the one before it twice."""
    later = [f"f{n + 1}(x)=f{n}(x){operator}f{n}(x)" for n in range(levels)]
    return [f"f0(x)={first}", *later]


def composing(first: str, levels: int) -> list[str]:
    """Definitions f0, f1, …, each of which applies the one before it to its own result."""
    later = [f"f{n + 1}(x)=f{n}(f{n}(x))" for n in range(levels)]
    return [f"f0(x)={first}", *later]


def parallel_links(latencies: list, weights: list, **keys: object) -> dict:
    names = "abcdefgh"[: len(latencies)]
    players = [{"weight": weight, "strategies": [[x] for x in names]} for weight in weights]
    return {"resources": dict(zip(names, latencies, strict=True)), "players": players, **keys}


def named(game: dict) -> dict:
    """As evidence holds it."""
    players = [{"name": f"p{n}", **player} for n, player in enumerate(game["players"])]
    return game | {"players": players}


def witness(over: str, statement: str, *define: str, **case: object) -> dict:
    claim = {"over": over, "given": "", "statement": statement, "define": list(define)}
    shown = {"comparison": None, "left": None, "right": None}
    return {"format": "wcg-witness/2", "claim": claim, **case, **shown}


def proof(over: str, statement: str, steps: object = "evident") -> dict:
    return {
        "format": "wcg-proof/2",
        "claim": {"over": over, "given": "", "statement": statement},
        "max_degree": 6,
        "lemmas": [],
        "degrees": [],
        "higher_degrees": [{"citations": [], "proof": steps}],
    }


_HUGE_WEIGHTS = ["1e9999", "3e9998", "7e9997", "11e9996"]
_STEEP_GAME = parallel_links(["x^100", "x^99+x^100"], _HUGE_WEIGHTS)
_LONGEST_GAME = parallel_links(["x^100", "x^99+x^100"], [f"{n}e399" for n in range(1, 9)])
_LONG_PRODUCT = "(x/7^250+1/3^250)^50*(x/5^250+1/11^50)^50"
_LONG_PRODUCTS = parallel_links([f"{_LONG_PRODUCT}+{_LONG_PRODUCT}"] * 8, ["1.5", "2"])
_MANY_PROFILES = parallel_links([[0, 1], [1, 1]], [1] * 16)
_ALL_PAIRS = "all(S in profiles: all(T in profiles: total(S) <= 9*N*total(T)))"
_HUGE_TRACE = {
    "format": "wcg-trace/1",
    "game": named(parallel_links([[0] * 100 + [1]], _HUGE_WEIGHTS)),
    "algorithm": 1,
    "epsilon": "1e-9999",
    "start": [["a"]] * 4,
    "iterations": 0,
    "moves": [],
    "profile": [["a"]] * 4,
    "factor": "1",
    "guarantee": "1",
}
_HUGE_POTENTIAL = {
    "format": "wcg-potential/1",
    "degree": 1,
    "max_weight": "1e9999",
    "rho": "2",
    "terms": [
        {"k": 0, "load": ["0", "1"], "weight": []},
        {"k": 1, "load": ["0", "1e-9999", "1/2"], "weight": ["0", "0", "1/2"]},
    ],
    "certificate": [
        {"k": k, "shift": 1, "ratio_cuts": ["1e-9999"], "weight_cuts": ["1e9998"]} for k in (0, 1)
    ],
}

INPUTS: dict[str, Arguments] = {
    "check-powers-of-two": on_claim("check", "game", "sum(j in 1..10^6: 2^j) > d"),
    "check-harmonic": on_claim("check", "game", "sum(j in 1..10^6: 1/j) > 1"),
    "check-tower": on_claim("check", "game", "(W+1)^((d+1)^((N+1)^(E+1))) >= 2"),
    "check-long-sum": on_claim("check", "game", "sum(j in 1..10^5: 1/(W+j)) > 0"),
    "check-roots": on_claim("check", "game", "sum(j in 1..900: root(W+j, j)) >= 900"),
    "check-squarings": on_claim("check", "game", "f3(W+d) >= 1", *composing("x^9+1", 3)),
    "check-psi": on_claim("check", "multiset", "psi(1000, M+M2+{b}) >= psi(999, M)*b"),
    "prove-power": on_claim("prove", "game", "(W+N+d+E)^60 >= W^60 + 1"),
    "prove-constant": on_claim("prove", "game", "3^999999*W^2 + 1 >= 2^999999*W"),
    "prove-long-sum": on_claim("prove", "game", "sum(j in 1..3000: 1/(W+j)) <= 3000"),
    "prove-cases": on_claim("prove", "game", "sum(j in 1..40: max(W, j*d, N-j)) >= 40"),
    "prove-roots": on_claim(
        "prove", "game", "sum(j in 2..12: root(W+j,j)) <= sum(j in 2..12: root(W+j+d,j))"
    ),
    "prove-psi": on_claim("prove", "multiset", "psi(300, M+M2) >= psi(300, M)"),
    "prove-definitions": on_claim("prove", "game", "f10(W) >= 1", *doubling("x+N", "*", 10)),
    "sharpen-power": on_claim("sharpen", "game", "(1+1/W)^(10^5*d) >= C"),
    "sharpen-logs": on_claim("sharpen", "game", "sum(j in 1..5000: log(W+j)) >= C"),
    "sharpen-factorial": on_claim("sharpen", "profile", "total(S) <= C*factorial(9000)*phi(S)"),
    "hunt-quantifiers": on_claim(
        "hunt",
        "game",
        "all(S in profiles: all(T in profiles: all(R in profiles: all(i in players: "
        "cost(i,switch(S,i,T)) + cost(i,R) > 0))))",
    ),
    "hunt-tie": on_claim(
        "hunt", "game", "sum(j in 1..300: sqrt(W+j))^2 == sum(j in 1..300: sqrt(4*W+4*j))^2/4"
    ),
    "hunt-false-power": on_claim("hunt", "profile", "(total(S)+1/3)^99999 <= 1"),
    "hunt-long-range": on_claim("hunt", "game", "all(j in 1..N*10^5: j^j >= j)"),
    "hunt-unions": on_claim(
        "hunt", "multiset", "psi(50, f11(M)) >= 0", *doubling("x+{b}", "+", 11)
    ),
    "audit-logs": on_claim("audit", "pair", "sum(j in 1..20000: log(cost(u,S)+j*cost(v,T))) > 0"),
    "audit-power": on_claim("audit", "step2", "(cost(v,S)/7)^99999 + (cost(v,T)/3)^99999 > 0"),
    "audit-profiles": [*on_claim("audit", "profile", _ALL_PAIRS), _MANY_PROFILES],
    "audit-huge-weights": ["audit", _STEEP_GAME, "--algorithm", "1"],
    "audit-longest-weights": ["audit", _LONGEST_GAME, "--algorithm", "1"],
    "analyze-longest-weights": ["analyze", _LONGEST_GAME],
    "solve-huge-weights": ["solve", _STEEP_GAME, "--algorithm", "1", "--epsilon", "1e-9999"],
    "solve-long-latency": [
        "solve",
        parallel_links(["+".join(["(x/7^250+1/3^250)^100"] * 30), "x"], ["1.5", "2"]),
    ],
    "solve-long-products": ["solve", _LONG_PRODUCTS],
    "recheck-witness-psi": [
        "recheck",
        witness("multiset", "psi(1000,M) < 0", M=["1e9999", "1e-9999", "7e-9998"]),
    ],
    "recheck-witness-roots": [
        "recheck",
        witness("multiset", "sum(j in 2..999: root(b+j,j)) < sum(j in 2..999: (b+j)^(1/j))", b="2"),
    ],
    "recheck-proof-sum": ["recheck", proof("game", "sum(j in 1..10^5: (W+j)^9/(d+j)) >= 0")],
    "recheck-proof-power": ["recheck", proof("game", "(W+N+d+E+A)^1000 >= 1")],
    "recheck-trace": ["recheck", _HUGE_TRACE],
    "recheck-potential": ["recheck", _HUGE_POTENTIAL],
}


class Ending(NamedTuple):
    code: int | None
    """None if it had to be stopped."""
    seconds: float
    cpu: float
    text: str

    @property
    def fault(self) -> str | None:
        if self.code is None:
            return f"still running after {MOST_SECONDS} s"
        if self.code not in (0, 1, 2) or any(sign in self.text for sign in _SIGNS_OF_A_CRASH):
            return "crashed"
        if self.code == 2 and not any(name in self.text for name in _NAMES_OF_A_LIMIT):
            return "names no limit"
        return None


def command_line(arguments: Arguments, folder: Path) -> list[str]:
    texts = [x if isinstance(x, str) else json.dumps(x, separators=(",", ":")) for x in arguments]
    if len(" ".join(texts)) > MOST_BYTES:
        raise SystemExit(f"longer than {MOST_BYTES} bytes: {' '.join(texts)}")
    command = [sys.executable, "-m", "wcgverify"]
    for argument, text in zip(arguments, texts, strict=True):
        if isinstance(argument, dict):
            path = folder / "input.json"
            path.write_text(text)
            text = str(path)
        command.append(text)
    return command


def _limit_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str]) -> Ending:
    began, cpu_before = time.perf_counter(), _cpu_of_children()
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=_limit_memory,
        start_new_session=True,
    )
    try:
        text, _ = process.communicate(timeout=MOST_SECONDS)
        code = process.returncode
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        text, _ = process.communicate()
        code = None
    return Ending(code, time.perf_counter() - began, _cpu_of_children() - cpu_before, text)


def main(names: list[str], folder: Path) -> int:
    failures = 0
    for name in names:
        ending = run(command_line(INPUTS[name], folder))
        failures += bool(ending.fault)
        times = f"{ending.seconds:.1f} s, {ending.cpu:.1f} s of CPU"
        print(f"{name}: {ending.fault or 'ok'}, exit {ending.code}, {times}")
        print("    " + " ".join(ending.text.split())[-400:], flush=True)
    print(f"{len(names) - failures} of {len(names)} ended well")
    return 1 if failures else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1:] or list(INPUTS), Path(scratch)))
