"""Generated documents, each as the lines of a file that holds a number of things."""

from collections.abc import Iterable

Lines = Iterable[str]


def jaspr(count: int, error: int = 0) -> Lines:
    yield "```jaspr"
    for n in range(count):
        yield f"(take 2 '[{n} 2 3]) ;= [{n}, {2 + error}]"
    yield "```"


def doctest(count: int) -> Lines:
    yield "```python"
    for n in range(count):
        yield f">>> [{n}, 2, 3][:2]\n[{n}, 2]"
    yield "\n```"


def long_line(count: int) -> Lines:
    return ["```jaspr", f"(len '[{'1 ' * count}]) ;= {count}", "```"]


def large_mismatch(count: int) -> Lines:
    return ["```jaspr", f"(snoc (repeat 1 {count}) 2) ;= [{'1, ' * count}3]", "```"]


def failures(count: int) -> Lines:
    return jaspr(count, error=1)


def promises(count: int) -> Lines:
    for n in range(count):
        yield f"f{n} raises `E{n}` when empty\n"
    yield from jaspr(1)


def comments(count: int, lang: str, lead: str) -> Lines:
    """Results in comments that start with `lead`, in Python or JavaScript."""
    end = ";" if lang == "js" else ""
    yield f"```{lang}"
    for n in range(count):
        yield f"[{n}, 2 + 1]{end}  {lead} [{n}, 3]"
    yield "```"


def assertions(count: int) -> Lines:
    """What those comments claim, as a script for Node."""
    yield "const {deepStrictEqual} = require('assert');"
    for n in range(count):
        yield f"deepStrictEqual([{n}, 2 + 1], [{n}, 3]);"
    yield f"console.log('{count} passed');"


def borrowing(count: int) -> Lines:
    """Claims that each need a declaration from a block that is not run."""
    for n in range(count):
        yield f"```python\nn{n} = {n}\n```\n\n```python\nn{n} + 1  # {n + 1}\n```\n"


def markdown(count: int) -> Lines:
    for n in range(count):
        yield f"## f{n}\n\nSome prose.\n\n```pycon\n>>> {n} + 1\n{n + 1}\n```\n"


def myst(count: int) -> Lines:
    for n in range(count):
        yield f"## f{n}\n\n```{{doctest}}\n:options: +ELLIPSIS\n\n>>> {n} + 1\n{n + 1}\n```\n"


def restructured_text(count: int) -> Lines:
    for n in range(count):
        yield f"f{n}\n========\n\nSome prose.\n\n.. doctest::\n\n   >>> {n} + 1\n   {n + 1}\n"


def html(count: int) -> Lines:
    for n in range(count):
        code = f"<b>&gt;&gt;&gt;</b> {n} + 1\n{n + 1}"
        yield f'<h2>f{n}</h2><p>Some prose.<pre><code class="language-pycon">{code}</code></pre>'


def docstrings(count: int) -> Lines:
    """The methods of one class, since each docstring gets a copy of its module's names."""
    yield "class Box:"
    for n in range(count):
        yield f"  def f{n}(): '''Some prose.\n\n  >>> {n} + 1\n  {n + 1}\n  '''"


def doc_comments(count: int) -> Lines:
    yield "exports.Box = class {"
    for n in range(count):
        yield f"/** Some prose.\n * @example\n * {n} + 1 //=> {n + 1}\n */\nf{n}() {{}}"
    yield "};"
