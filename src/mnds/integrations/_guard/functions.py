"""A framework's functions: where they are, whose they are, and a digest of their code."""

import ast
import hashlib
import inspect
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import CodeType, FunctionType, MethodType
from typing import Any

#: These differ between versions of Python, or change nothing that a function does.
_IGNORED_FIELDS = {"annotation", "returns", "type_comment", "type_params", "ctx", "kind", "simple"}
_DIGEST_LENGTH = 16


def place_of(name: str) -> tuple[Any, str]:
    """Return the module or class, and the attribute, of "module:Class.method". It may be None."""
    module, _, path = name.partition(":")
    *classes, attribute = path.split(".")
    try:
        owner: Any = import_module(module)
    except ImportError:
        return None, attribute
    for each in classes:
        owner = getattr(owner, each, None)
    return owner, attribute


def value_of(name: str) -> Any:
    """Return what is now found under such a name, or None."""
    return getattr(*place_of(name), None)


def layers_of(value: Any) -> list[FunctionType]:
    """Return the Python functions that make up a method or a property, decorators included.

    It asks `type`, since a proxy, such as tracing tools put in place, passes `isinstance`.
    """
    if type(value) is property:
        return [*layers_of(value.fget), *layers_of(value.fset)]
    outermost = value.__func__ if type(value) is MethodType else value
    layers = [outermost] if type(outermost) is FunctionType else []
    for layer in layers:  # which grows by the functions that each one wraps
        for inner in _enclosed(layer):
            if type(inner) is FunctionType and inner not in layers:
                layers.append(inner)
    return layers


def _enclosed(function: FunctionType) -> list[Any]:
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # it is empty
            values.append(cell.cell_contents)
    return values


def packages_of(value: Any) -> set[str]:
    """Return the packages whose code it is, whatever names `functools.wraps` has given it."""
    modules = [layer.__globals__.get("__name__", "") for layer in layers_of(value)]
    if not modules and hasattr(value, "__wrapped__"):  # a proxy, which has borrowed its names
        modules = [type(value).__module__]
    elif not modules:  # it is compiled, or no function at all
        modules = [str(getattr(value, "__module__", ""))]
    return {module.partition(".")[0] for module in modules}


def defined_as(value: Any) -> str:
    """Return the names under which its code was written."""
    return " ".join(layer.__code__.co_qualname for layer in layers_of(value))


def digest_of(value: Any) -> str | None:
    """Return a digest of its syntax, or None if it has no source.

    Comments, docstrings, annotations and the version of Python do not change it.
    """
    try:
        trees = [_syntax_of(layer.__code__) for layer in layers_of(value)]
    except (OSError, SyntaxError):
        return None
    if not trees:
        return None
    return hashlib.sha256(ascii(trees).encode()).hexdigest()[:_DIGEST_LENGTH]


@cache
def _syntax_of(code: CodeType) -> Any:
    return _plain(_parsed(inspect.getsource(code)))


def _parsed(source: str) -> ast.stmt:
    if not source[0].isspace():
        return ast.parse(source).body[0]
    block = ast.parse("if True:\n" + source).body[0]  # taking the indent off could change a string
    assert isinstance(block, ast.If)
    return block.body[0]


def _plain(node: Any) -> Any:
    """Return a syntax tree as nested lists, with only what bears on running it."""
    if isinstance(node, list):
        return [_plain(each) for each in node if not _does_nothing(each)]
    if isinstance(node, ast.AnnAssign):
        return _plain(ast.Assign([node.target], node.value))  # type: ignore[arg-type]
    if isinstance(node, ast.JoinedStr):  # some versions of Python put empty parts in an f-string
        parts = [part for part in node.values if getattr(part, "value", None) != ""]
        return ["JoinedStr", _plain(parts)]
    if not isinstance(node, ast.AST):
        return node
    fields = [
        (field, _plain(value))
        for field, value in sorted(ast.iter_fields(node))
        if field not in _IGNORED_FIELDS and value is not None and value != []
    ]
    return [type(node).__name__, fields]


def _does_nothing(node: Any) -> bool:
    """Whether it is a docstring, or an annotation with no value."""
    if isinstance(node, ast.AnnAssign):
        return node.value is None
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
