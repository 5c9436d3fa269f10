"""Random terms over `pair` with nested sums, which have a rational value in every case."""


def random_sum(random, depth=3):
    names = {"player": ["u", "v"], "profile": ["S", "T"], "resource": [], "whole": ["1", "d"]}
    return _binder(random, {**names, "number": ["W", "2"]}, depth)


def random_conditions(random):
    """The same, with `if`, filters and the other later words."""
    names = {"player": ["u", "v"], "profile": ["S", "T"], "resource": [], "whole": ["1", "d"]}
    return _conditional(random, {**names, "number": ["W", "2"]}, 3)


def _conditional(random, names, depth):
    if depth == 0:
        return _number(random, names, 0)
    form = random.choice(("if", "sum", "sum", "min", "max"))
    if form == "if":
        first, second = (_conditional(random, names, depth - 1) for _ in range(2))
        return f"if({_condition(random, names)}, {first}, {second})"
    x = f"y{depth}"
    kind, domain, some = random.choice(
        [("player", "players", "u"), ("whole", "0..d", "1"), ("resource", "resources", "")]
    )
    inside = {**names, kind: [*names[kind], x, x]}
    condition = _condition(random, inside)
    if form != "sum":  # An extreme needs an element.
        condition += f" or {x} == {some}" if some else f" or uses(u,{x},S)"
    return f"{form}({x} in {domain} if {condition}: {_conditional(random, inside, depth - 1)})"


def _condition(random, names):
    forms = ["weight(@p) <= @w", "@p != @p", "index(@p) > @w", "not cost(@p,@s) < cost(@p,@s)"]
    forms += ["all(i in players if i != @p: weight(i) > @w)", "any(j in 0..d if j > @w: j < N)"]
    forms += ["if(@w == 1, W > 2, @p == @p)"]
    if names["resource"]:
        forms += ["uses(@p,@e,@s)", "a(@e,@w) > 0"] * 3
    return _filled(random, random.choice(forms), names)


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
