"""Short inputs that ask for much work. Each must end soon, with a result or a named limit.

    python -m benchmarks.costly_inputs [NAME ...]

Each runs in a process of its own, as under `ulimit -v 2000000`. The exit code is 1 if any fails.
"""

import json
import os
import re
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
_CLEAR_REFUSAL = re.compile(
    r"limit|more than|at most|(from|expected) \d+ to \d|--seconds|no case met the hypotheses"
)


class File(NamedTuple):
    name: str
    text: str


Arguments = list[str | dict | File]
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
_WIDE_GAME = parallel_links(["x^3", "x^2+1", "2x"], [1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31])
_DEEP_GAME = parallel_links(["x^2", "x^2+1"], [f"1.{n}" for n in range(1, 19)])
_MILLION_PROFILES = parallel_links([[0, 1]] * 4, [1] * 10)
_COSTLY_CATALOGUE = """
[[claim]]
id = "logs"
over = "profile"
statement = "sum(j in 1..20000: log(total(S)+j)) > 0"
"""
_STEEP_ROADS = """<NUMBER OF ZONES> 2
<NUMBER OF NODES> 2000000000
<FIRST THRU NODE> 1000000000
<NUMBER OF LINKS> 2
<END OF METADATA>
~ init_node term_node capacity length free_flow_time b power ;
1 2 1.234567e-9000 7 3 0.15 100 ;
1 2 7.654321e9000 7 3 0.15 99 ;
"""
_TRIPS = "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 1;\n"
_ALTERNATIVES = " and ".join(f"(W>{n} or N>{n} or E>{n})" for n in range(1, 31))
_THREE_PLAYERS = "all(i in players: all(j in players: all(l in players: {})))"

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
    "analyze-long-runs": ["analyze", _DEEP_GAME, "--epsilon", "1e-900"],
    "convert-table": ["convert", _WIDE_GAME, "table.nfg"],
    "solve-steep-roads": [
        "solve",
        File("roads_net.tntp", _STEEP_ROADS),
        "--trips",
        File("roads_trips.tntp", _TRIPS),
    ],
    "potential-long-weight": ["potential", "--degree", "12", "--max-weight", "1." + "0" * 45 + "7"],
    "hardest-largest": ["hardest", "--degree", "50", "--players", "6", *_BUDGET],
    "reproduce-logs": [
        "reproduce",
        "--without-paper",
        "--claims",
        File("c.toml", _COSTLY_CATALOGUE),
    ],
    "reproduce-false-logs": [
        "reproduce",
        "--without-paper",
        "--claims",
        File("c.toml", _COSTLY_CATALOGUE.replace("> 0", "< 190000")),
    ],
    "prove-alternatives": [*on_claim("prove", "game", "W*N*E > 30"), "--given", _ALTERNATIVES],
    "prove-explain": [*on_claim("prove", "game", "(W+N+d)^24 >= (W+N)^24 + d"), "--explain"],
    "prove-many-players": on_claim(
        "prove",
        "pair",
        _THREE_PLAYERS.format("cost(i,switch(switch(S,j,T),l,T))^3 <= 9*total(S)^3+9*total(T)^3"),
    ),
    "audit-whole-game": [
        *on_claim("audit", "game", "best_potential_factor <= rho and worst_steps1 >= 0"),
        _DEEP_GAME,
    ],
    "check-large-games": [
        *on_claim("check", "game", "price_of_anarchy <= 2"),
        "--given",
        "N > 10^6",
    ],
    "hunt-high-degree": [
        *on_claim("hunt", "run1", "steps <= 1"),
        "--given",
        "d >= 10^5 and W > 9^999",
    ],
    "recheck-many-profiles": [
        "recheck",
        witness("game", "worst_steps2 < 0", epsilon="1/2", game=named(_MILLION_PROFILES)),
    ],
    "recheck-many-degrees": ["recheck", proof("game", "(W+1)^d >= 1") | {"max_degree": 10**9}],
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
        _, _, error = self.text.partition("error:")
        if self.code == 2 and not _CLEAR_REFUSAL.search(error):
            return "names no limit"
        return None


def command_line(arguments: Arguments, folder: Path) -> list[str]:
    """Its files are written to the folder."""
    words, length = [], 0
    for argument in arguments:
        if isinstance(argument, dict):
            argument = File("input.json", json.dumps(argument, separators=(",", ":")))
        if isinstance(argument, File):
            (folder / argument.name).write_text(argument.text)
            words.append(argument.name)
            length += len(argument.text)
        else:
            words.append(argument)
            length += len(argument) + 1
    if length > MOST_BYTES:
        raise SystemExit(f"longer than {MOST_BYTES} bytes: {arguments}")
    return [sys.executable, "-m", "wcgverify", *words]


def _limit_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], folder: Path) -> Ending:
    began, cpu_before = time.perf_counter(), _cpu_of_children()
    process = subprocess.Popen(
        command,
        cwd=folder,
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
        ending = run(command_line(INPUTS[name], folder), folder)
        failures += bool(ending.fault)
        times = f"{ending.seconds:.1f} s, {ending.cpu:.1f} s of CPU"
        print(f"{name}: {ending.fault or 'ok'}, exit {ending.code}, {times}")
        print("    " + " ".join(ending.text.split())[-400:], flush=True)
    print(f"{len(names) - failures} of {len(names)} ended well")
    return 1 if failures else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1:] or list(INPUTS), Path(scratch)))
