"""The interface reference, from the docstrings and the commands' help."""

import inspect
from argparse import ArgumentParser, HelpFormatter
from importlib import import_module
from types import ModuleType

from lscbm.cli import COMMANDS

from .assets import TEMPLATES

# The public modules of docs/interface.md. Without names here, all of a module's are public.
MODULES = {
    "lscbm": (),
    "lscbm.datasets": (),
    "lscbm.reading": ("read_network", "read_stock_table"),
    "lscbm.report": ("write_report",),
    "lscbm.markets": (),
    "lscbm.china": (),
    "lscbm.experiments": (),
    "lscbm.theory": (),
    "lscbm.currencies": ("currency_prices",),
}
HELP_WIDTH = 88


def reference_page() -> str:
    modules = {name: _entries(import_module(name), names) for name, names in MODULES.items()}
    commands = {name: _help(name) for name in COMMANDS}
    return TEMPLATES.get_template("reference.rst").render(modules=modules, commands=commands)


def _entries(module: ModuleType, names: tuple[str, ...]) -> list[tuple[str, str]]:
    """The kind and the full name of each function, then of each class that is named or returned."""
    own = [k for k, v in vars(module).items() if inspect.getmodule(v) is module and k[0] != "_"]
    public = {name: getattr(module, name) for name in names or getattr(module, "__all__", own)}
    functions = [name for name, value in public.items() if inspect.isfunction(value)]
    classes = {f"{module.__name__}.{k}": v for k, v in public.items() if inspect.isclass(v)}
    if module.__name__ == "lscbm":  # the other modules return these same classes
        for name in functions:
            result = public[name].__annotations__.get("return")
            is_ours = inspect.isclass(result) and result.__module__.startswith("lscbm.")
            if is_ours and result not in classes.values():
                classes[f"{result.__module__}.{result.__name__}"] = result
    entries = [("function", f"{module.__name__}.{name}") for name in functions]
    return entries + [("class", name) for name in classes]


def _help(command: str) -> str:
    parser = ArgumentParser(
        prog=f"lscbm {command}",
        description=COMMANDS[command],
        formatter_class=lambda prog: HelpFormatter(prog, width=HELP_WIDTH),
    )
    import_module(f"lscbm.cli.{command}").add_arguments(parser)
    return parser.format_help()
