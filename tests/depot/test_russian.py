"""The Russian catalogue is whole and current, and pages use it."""

import ast
import gettext
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from django.utils import translation

from fleet.importing.matching import Matcher, choice_named, choice_words
from fleet.records import KINDS
from fleet.records.fields import Choice

ROOT = Path(__file__).parents[2]
CATALOGUE = Path(settings.LOCALE_PATHS[0]) / "ru/LC_MESSAGES/django.po"
MARKUP = re.compile(r"%%|%\(\w+\)[.\d]*[a-z]|</?[a-z]+[^>]*>|(?<![\w-])--[a-z][a-z-]*")
EXTRACT = """
import django
from django.core.management import call_command
django.conf.settings.configure()
django.setup()
call_command("makemessages", locale=["ru"], no_location=True)
"""


def entries(path):
    with path.open("rb") as file:
        return {(message.context, message.id): message for message in read_po(file) if message.id}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.fixture(scope="module")
def messages():
    return entries(CATALOGUE)


def test_no_string_hides_from_extraction_in_an_f_string(messages):
    sources = (path for app in ("depot", "fleet", "reliability") for path in (ROOT / app).rglob("*.py"))
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_bytes())))
    inside = (call for node in nodes if isinstance(node, ast.JoinedStr) for call in ast.walk(node))
    texts = {
        call.args[0].value
        for call in inside
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("_", "gettext")
    }
    assert texts and texts <= {text for _context, text in messages}


def test_the_catalogue_holds_exactly_the_strings_of_the_source(messages, tmp_path):
    if not shutil.which("xgettext"):
        pytest.skip("xgettext is not on the PATH")
    # Extraction writes beside the source, so it runs on a copy.
    for folder in ("depot", "fleet", "reliability", "templates"):
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__", "locale")
        )
    (tmp_path / "locale").mkdir()
    subprocess.run([sys.executable, "-I", "-c", EXTRACT], cwd=tmp_path, check=True)
    assert entries(tmp_path / "locale/ru/LC_MESSAGES/django.po").keys() == messages.keys(), (
        "run make messages"
    )


def test_every_string_is_translated_and_none_is_fuzzy(messages):
    assert [key for key, message in messages.items() if message.fuzzy or not all(forms(message.string))] == []


def test_the_compiled_catalogue_matches_its_source(messages):
    with CATALOGUE.with_suffix(".mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)

    def looked_up(context, text):
        prefix = f"{context}\x04" if context else ""
        if isinstance(text, str):
            return [compiled.gettext(prefix + text)]
        return [compiled.ngettext(prefix + text[0], text[1], count) for count in (21, 3, 11)]

    assert [key for key, message in messages.items() if looked_up(*key) != forms(message.string)] == []


def test_placeholders_tags_and_options_are_kept(messages):
    changed = [
        text
        for message in messages.values()
        for text in forms(message.string)
        if Counter(MARKUP.findall(text)) != Counter(MARKUP.findall(forms(message.id)[-1]))
    ]
    assert changed == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_russian_label_is_imported_as_its_own_field_or_choice(kind):
    matcher = Matcher(KINDS[kind].fields, {})
    with translation.override("ru"):
        for field in KINDS[kind].fields:
            if field.name == "id":
                continue  # read only under its exact key, in any language
            assert min(matcher.matches(str(field.label)))[1] == field.name
            for choice, label in field.choices if isinstance(field, Choice) else ():
                assert choice_named(choice_words(field), str(label)) == choice


def test_a_page_is_in_russian_with_local_dates_and_numbers(write, client_as):
    write("vehicles", {"number": "101"})
    write("odometer", {"vehicle": "101", "date": "2025-03-31", "odometer": 123456})
    client = client_as("viewer")
    with translation.override("en"):  # a request leaves its language active in the thread
        page = client.get("/records/odometer/", headers={"Accept-Language": "ru"}).text
    assert "Показания одометров" in page
    assert "31.03.2025" in page
    assert "123\N{NO-BREAK SPACE}456" in page


def test_the_environment_sets_the_language_of_commands(tmp_path):
    environment = {**os.environ, "DEPOT_LANGUAGE": "ru", "DEPOT_HOME": str(tmp_path), "PYTHONUTF8": "1"}
    command = [sys.executable, "-c", "from depot.cli import main; main()", "--help"]
    assert "Вызов: depot" in subprocess.check_output(command, env=environment, encoding="utf-8")
