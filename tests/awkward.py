"""A run whose labels, solver names and error messages would all be markup if they were not escaped."""

import json

import crossval

AWKWARD = ["</script>", "=1+1", "a|b", "50%_x", "<img src=x onerror=alert(1)>", "[a](b) `c` *d*", r"\input{x} $&#~^"]


def awkward_run(folder):
    def named(text):
        def solver(p, q, l, n):
            raise ValueError(text)

        solver.__name__ = text
        return solver

    rows = [{"p": 1, "q": 1, "l": 1, "n": n, "label": text} for n, text in enumerate(AWKWARD)]
    (folder / "in.json").write_text(json.dumps(rows))
    return crossval.run(input=folder / "in.json", plugins=list(map(named, AWKWARD)), out=folder, jobs=1)
