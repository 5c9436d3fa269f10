"""Random terms over `pair` with nested sums, which have a rational value in every case."""


def random_sum(random, depth=3):
    names = {"player": ["u", "v"], "profile": ["S", "T"], "resource": [], "whole": ["1", "d"]}
    return _binder(random, {**names, "number": ["W", "2"]}, depth)


def _binder(random, names, depth):
    domains = [("player", "players"), ("resource", "resources"), ("resource", "strategy(@p,@s)")]
    domains += [("whole", "0..@w"), ("number", "{@n, 3}")]
    domains += [("profile", "profiles")] * (len(names["profile"]) == 2)
    domains += [("number", "users(@e,@s)"), ("whole", "1..size(users(@e,@s))")] * 2
    kind, domain = random.choice([x for x in domains if names["resource"] or "@e" not in x[1]])
    binder = "sum" if "users" in domain else random.choice(("sum", "sum", "min", "max"))
    inside = {**names, kind: [*names[kind], *[f"x{depth}"] * 3]}
    body = _number(random, inside, depth - 1)
    return f"{binder}(x{depth} in {_filled(random, domain, names)}: {body})"


def _number(random, names, depth):
    words = ["@n", "@w", "weight(@p)", "cost(@p,@s)", "hphi(@s)", "best_cost(@p,@s)"]
    words += ["cost(@p, switch(@s,@p,@s))", "abs(@n - 3)", "floor(@n/2)", "ceil(@w/2)"]
    if names["resource"]:
        words += ["a(@e,@w)", "latency(@e,@n - 2)", "psi(@w, users(@e,@s))"] * 4
    first = _filled(random, random.choice(words), names)
    second = (
        _binder(random, names, depth) if depth else _filled(random, random.choice(words), names)
    )
    return f"{first} {random.choice('+-*')} {second}"


def _filled(random, text, names):
    kinds = {"p": "player", "s": "profile", "e": "resource", "w": "whole", "n": "number"}
    first, *parts = text.split("@")
    return first + "".join(random.choice(names[kinds[part[0]]]) + part[1:] for part in parts)
