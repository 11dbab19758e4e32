"""The strings written under a class's attributes, read from its source when they are asked for.

pydantic can read them too, but does so as each class is defined, which every start would pay for.
"""

import ast
import linecache
import sys
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise


def attribute_help(owner: type, name: str) -> str:
    """Return the string under an attribute, in the nearest class that declares it."""
    for declaring in owner.__mro__:
        texts = _texts_in(_source_of(declaring))
        if (text := texts.get(f"{declaring.__qualname__}.{name}")) is not None:
            return text
    return ""


def _source_of(owner: type) -> str:
    file = getattr(sys.modules.get(owner.__module__), "__file__", None) or ""
    # A user's procedure may have been edited and loaded again.
    linecache.checkcache(file)
    return "".join(linecache.getlines(file))


@lru_cache(maxsize=256)
def _texts_in(source: str) -> dict[str, str]:
    try:
        return dict(_texts_under(ast.parse(source), ""))
    except (SyntaxError, ValueError):
        # The file is being edited; its classes are loaded, and only their help is missing.
        return {}


def _texts_under(scope: ast.AST, prefix: str) -> Iterator[tuple[str, str]]:
    for node, following in pairwise([*ast.iter_child_nodes(scope), None]):
        match node, following:
            case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                yield prefix + name, text
            case ast.AnnAssign(ast.Name(name)), _:
                yield prefix + name, ""
            case ast.ClassDef(name), _:
                yield from _texts_under(node, f"{prefix}{name}.")
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name), _:
                yield from _texts_under(node, f"{prefix}{name}.<locals>.")
            case ast.stmt(), _:
                yield from _texts_under(node, prefix)
