"""No statement in native/ is joined to another with a comma. The compilers have no warning for that.

The check relies on the layout that clang-format gives: a block's brace ends its line, and `<` has no space before it
only where it opens a template's arguments.
"""

import re
from pathlib import Path

import pytest

NATIVE = Path(__file__).parents[1] / "native"

NOT_CODE = re.compile(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])+'|^#.*""", re.MULTILINE)
INNERMOST_BRACKETS = re.compile(r"(?:\b(if|while)\s*)?([(\[{])([^()\[\]{}]*)[)\]}](\n?)")
TEMPLATE_ARGUMENTS = re.compile(r"(?:(?<=\w)|(?<=template ))<[^<>;]*>")
LEADING_WORDS = re.compile(r"[\s@]*(?:(?:if|else|for|while|do|return|constexpr)\b[\s@]*|(?:case\b.*|\w+):\s+)*")
DECLARATION = re.compile(r"[\w:]+@?[\s*&]+[\w@]")


def joins(statement):
    """Whether it has a comma that is not in a declaration. Whatever was in brackets is an @ by now."""
    while TEMPLATE_ARGUMENTS.search(statement):
        statement = TEMPLATE_ARGUMENTS.sub("", statement)
    statement = statement[LEADING_WORDS.match(statement).end() :]
    return "," in statement and not DECLARATION.match(statement)


def joined_statements(source):
    found = []

    def collapse(match):
        keyword, bracket, inside, line_end = match.groups()
        if keyword:
            statements = inside.split(";")
        elif bracket == "{":
            statements = [piece.rpartition("$")[2] for piece in inside.split(";")[:-1]]
        else:
            statements = []
        found.extend(" ".join(statement.split()) for statement in statements if joins(statement))
        ends_block = bracket == "{" and line_end
        return "$" if ends_block else f"{keyword or ''}@{line_end}"

    text = NOT_CODE.sub("", source)
    while INNERMOST_BRACKETS.search(text):
        text = INNERMOST_BRACKETS.sub(collapse, text)
    return found


@pytest.mark.parametrize(
    "code",
    [
        "a = 1, b = 2;",
        "if (x)\n  ++a, f(b);",
        "while (at += 1, at < end)\n  f();",
        "run([&] { a[i] = 0, g<1, 2>(); });",
        "switch (x) {\n  case 1:\n    *p = 0, ++p;\n}",
    ],
)
def test_a_joined_statement_is_found(code):
    assert len(joined_statements(f"void f() {{\n{code}\n}}\n")) == 1


@pytest.mark.parametrize(
    "code",
    [
        "const int *a = f(1, 2), *b = a;",
        "std::map<int, Vec<int>> a{1, 2}, b;",
        "return g<1, 2>(a, ',');  // a, b;",
        "for (int i = 0, j = 0; i < n; ++i, ++j)\n  a = {i, j};",
        "struct A : B, C {\n  A() : a(1), b{2} {}\n\n private:\n  alignas(8) int a, b;\n};",
    ],
)
def test_other_commas_pass(code):
    assert joined_statements(f"void f() {{\n{code}\n}}\n") == []


def test_no_statements_are_joined_with_commas():
    sources = sorted(NATIVE.rglob("*.[ch]pp"))
    assert sources
    assert [f"{path.name}: {found}" for path in sources for found in joined_statements(path.read_text())] == []
