"""What a program can rely on, as groups of names.

A group that ends in REQUIRES lists what a caller must give, and may only shrink. The others may only grow.
"""

import inspect
import re
from pathlib import Path

import yaml
from django.core.management import get_commands, load_command_class

import depot
from depot.cli import COMMANDS
from depot.reports import all_reports
from fleet.configuration import current_settings
from fleet.models import Depot
from reliability import methods

REQUIRES = " requires"
DOCS = Path(depot.__file__).parents[1] / "docs"


def surface():
    groups = {
        **_routes(),
        **_commands(),
        **_library(),
        **{f"report {name}": [c.key for c in report.columns] for name, report in all_reports().items()},
        "settings": current_settings(Depot()),
        "variables": documented_variables(),
    }
    return {name: set(members) for name, members in groups.items()}


def documented_variables():
    return re.findall(r"^\| `([A-Z_]+)` \|", (DOCS / "deployment.md").read_text("utf-8"), re.MULTILINE)


def _routes():
    """From the manual's copy of the OpenAPI document, which another test keeps equal to the served one."""
    document = yaml.load((DOCS / "openapi.yaml").read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))

    def resolved(schema):
        return document["components"]["schemas"].get(schema.get("$ref", "").rpartition("/")[2], schema)

    def required(schema):
        """Of alternatives, only what each of them asks for."""
        schema = resolved(schema)
        names = set(schema.get("required", ())).union(*map(required, schema.get("allOf", ())))
        if alternatives := schema.get("anyOf") or schema.get("oneOf"):
            names |= set.intersection(*map(required, alternatives))
        if "items" in schema:
            names |= required(schema["items"])
        parts = schema.get("properties", {}).items()
        return names | {f"{name}.{inner}" for name, part in parts for inner in required(part)}

    def nodes(schema, path=""):
        """Each part of a schema, with the path to it."""
        schema = resolved(schema)
        yield path, schema
        for key in ("oneOf", "anyOf", "allOf"):
            for part in schema.get(key, ()):
                yield from nodes(part, path)
        if "items" in schema:
            yield from nodes(schema["items"], path)
        for name, part in schema.get("properties", {}).items():
            yield from nodes(part, f"{path}.{name}".lstrip("."))

    def of_body(body):
        return [node for media in body.get("content", {}).values() for node in nodes(media.get("schema", {}))]

    groups = {}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            route, parameters = f"{method.upper()} {path}", operation.get("parameters", ())
            taken = [node for each in parameters for node in nodes(each["schema"], f"?{each['name']}")]
            sent = operation.get("requestBody", {})
            taken += of_body(sent)
            words = [f"{name}={word}" for name, schema in taken for word in schema.get("enum", ()) if word]
            groups[f"{route} takes"] = [name for name, _schema in taken if name] + words
            groups[route + REQUIRES] = [f"?{each['name']}" for each in parameters if each.get("required")] + [
                name for media in sent.get("content", {}).values() for name in required(media["schema"])
            ]
            answers = [body for status, body in operation["responses"].items() if status.startswith("2")]
            groups[f"{route} gives"] = [name for body in answers for name, _schema in of_body(body) if name]
            problems = [body for status, body in operation["responses"].items() if status == "400"]
            groups.setdefault("problems", []).extend(n for body in problems for n, _ in of_body(body) if n)
    return groups


def _commands():
    groups = {}
    for name in COMMANDS:
        actions = load_command_class(get_commands()[name], name).create_parser("depot", name)._actions
        places = [action for action in actions if not action.option_strings]
        names = {action: action.option_strings or [f"#{places.index(action) + 1}"] for action in actions}
        shown = {action: flags for action, flags in names.items() if action.help != "==SUPPRESS=="}
        groups[f"depot {name}"] = [flag for flags in shown.values() for flag in flags] + [
            f"{flags[-1]}={word}" for action, flags in shown.items() for word in action.choices or ()
        ]
        groups[f"depot {name}{REQUIRES}"] = [flags[-1] for action, flags in shown.items() if action.required]
    return groups


def _library():
    callables = {name: getattr(methods, name) for name in methods.__all__}
    groups = {"reliability.methods": methods.__all__}
    for name, value in list(callables.items()):
        if inspect.isclass(value):
            members = [m for m in (*dir(value), *inspect.get_annotations(value)) if not m.startswith("_")]
            groups[f"class {name}"] = members + [f"({base.__name__})" for base in value.__mro__[1:-1]]
            callables |= {f"{name}.{member}": getattr(value, member, None) for member in members}
    for name, value in callables.items():
        if inspect.isfunction(value) or (inspect.isclass(value) and not issubclass(value, Exception)):
            arguments = inspect.signature(value).parameters.values()
            groups[f"{name}()"] = [
                each.name if each.kind is each.KEYWORD_ONLY else f"{place}:{each.name}"
                for place, each in enumerate(arguments)
            ]
            groups[f"{name}(){REQUIRES}"] = [each.name for each in arguments if each.default is each.empty]
    return groups


def newly_required(group, offered, released):
    """What a released caller would now lack. It sends no new part, so what one must hold is no matter."""
    sent = {""} | released.get(f"{group.removesuffix(REQUIRES)} takes", set())
    return {name for name in offered[group] - released[group] if name.rpartition(".")[0] in sent}


def write_surface(path):
    lines = [f"{name} | {' '.join(sorted(members))}".strip() for name, members in surface().items()]
    path.write_text("\n".join(lines) + "\n", "utf-8")


def read_surface(path):
    lines = (line.partition(" |") for line in path.read_text("utf-8").splitlines())
    return {name: set(members.split()) for name, _bar, members in lines}
