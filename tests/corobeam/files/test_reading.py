"""Model files, saved and typed the ways that people do it."""

import codecs
import os
import re

import pytest

import corobeam

from .sample import TEXT, edited, faults


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"], ids=ascii)
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_end_gives_the_same_model(write, encoding, newline):
    saved = corobeam.load(write(TEXT.replace("\n", newline).encode(encoding), "saved.toml"))
    assert saved == corobeam.load(write(TEXT))
    assert saved.title == "Träger – 5 € [1,5, 2]"


def test_windows_1252_pasted_into_utf_8_garbles_nothing(write):
    mixed = TEXT.encode().replace("ä".encode(), "ä".encode("cp1252"))
    assert corobeam.load(write(mixed, "mixed.toml")) == corobeam.load(write(TEXT))


def test_windows_1252_that_happens_to_hold_a_utf_8_character_is_read_as_it_is(write):
    assert corobeam.load(write(edited("Träger", "„Fuß“").encode("cp1252"))).title[:5] == "„Fuß“"


def test_an_accent_typed_as_a_letter_of_its_own_names_the_same_thing(write):
    apart = edited('member = "poutre é"', 'member = "poutre e\u0301"')
    assert corobeam.load(write(apart, "apart.toml")) == corobeam.load(write(TEXT))


def test_names_and_paths_may_hold_accents_spaces_dots_and_digits(write):
    result = corobeam.solve(corobeam.load(str(write(TEXT, "mes données/1. pórtico v2.0.toml"))))
    assert result.displacements["2"]["uy"] == pytest.approx(-1.5 * 2.5**3 / (3 * 200 * 2))
    assert result.reactions["Fuß 1.a"]["fy"] == pytest.approx(1.5)
    assert list(result.diagrams) == ["poutre é"]


@pytest.mark.parametrize("case", [str.upper, str.title, str.lower])
def test_keywords_may_have_any_letter_case(write, case):
    words = "format|title|nodes?|materials?|sections?|members?|supports|loads|analysis|type|E|nu"
    words += "|shape|rectangle|width|depth|elements|fixed|springs|[uf][xy]|rz|q|direction|axial"
    words += "|linear|formulation|bernoulli"
    text = re.sub(rf"\b({words})\b", lambda word: case(word[0]), TEXT)
    assert corobeam.load(write(text, "cased.toml")) == corobeam.load(write(TEXT))


@pytest.mark.parametrize("until", ['"Fuß 1.a.RZ" = 1', '"Fuß 1.a".Rz = 1', '"Fuß 1".a.rz = 1'])
def test_a_quantity_keeps_the_case_and_dots_of_its_nodes_name(write, until):
    model = corobeam.load(write(edited('"linear"', f'"Path"\nuntil = {{ {until} }}')))
    assert model.analysis.until == ({"Fuß 1.a.rz": 1},)


def test_the_keys_of_a_case_are_passed_over(write):
    assert corobeam.load(write(TEXT + "[[Checks]]\nvalue = 1", "case.toml")).title


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("-1.5", "-1,5", "line 24: -1,5 has a decimal comma"),
        ("E = 200", "E = 2,1e5", "line 9: 2,1e5 has a decimal comma"),
        ("E = 200", "E = 210,000.5", "line 9: .*(comma|separator)"),
        ("nu = 0.25 }", "nu = 0,25}", "line 9: 0,25 has a decimal comma"),
        ("[2.5, 0]", "[2,5, 0]", r"line 6: \[2,5, 0\] seems to have a decimal comma"),
        ("[2.5, 0]", "[2.5, 0,5]", "line 6: .* decimal comma"),
        ("[2.5, 0]", "[2,5; 0]", "line 6: .* decimal comma"),
        ("[2.5, 0]", "[2,5,0]", "nodes.2: there are 3 coordinates .* decimal comma"),
        ("[2.5, 0]", "[2,5,0,5]", "nodes.2: there are 4 coordinates.* decimal comma"),
        ("[2.5, 0]", '["2,5", 0]', r"nodes.2\[1\]: '2,5' has a decimal comma"),
        ("[2.5, 0]", "[2.5; 0]", "line 6: .* separate numbers with commas"),
        ("-1.5", "−1.5", "line 24: .* minus sign is typographic"),
        ("-1.5", "-.5", "line 24: .* a digit on each side"),
        ("-1.5", "-1.5 kN", "line 24: .* without units"),
        ("-1.5", "-1.5D+02", "line 24: .* exponent as in 2e5"),
        ("fy = -1.5", "fy\u00a0= -1.5", "line 24: .* non-breaking"),
        ("fy = -1.5", "fx = -1.5", "line 24: a key or table is given twice"),
        ("fy = -1.5", "constant = True", "line 24: .* lower case"),
        ('"linear"', "“linear”", "line 32: .* quotes are typographic"),
        ('"linear"', "linear", "line 32: .* put text in quotes"),
        ('"Fuß 1.a" = [', "Fuß = [", "line 5: .* accents or spaces in quotes"),
        ("Steel = {", "mild steel = {", "line 9: .* accents or spaces in quotes"),
        ("format = 1", 'extends = "C:\\models\\a.toml"', "line 1: a backslash"),
        ("format = 1", "format = 2\nshells = 1", "format: the file is in format 2.* upgrade"),
        ("format = 1", "Format = 1.1", "format: the file is in format 1.1"),
        ("format = 1", 'format = "1"', "format: '1' is not known; write 1, without quotes"),
        ("[analysis]", "[[checks]]\n[[Checks]]\n[analysis]", "checks is given twice"),
        ("[analysis]", "[[Loads]]\n[analysis]", "loads is given twice"),
        ("format = 1", "```toml", "line 1: .* Markdown fence"),
        ("[analysis]", "[analysis", "line 31: not valid TOML"),
    ],
)
def test_a_typing_mistake_is_explained_in_one_line(write, old, new, expected):
    [fault] = faults(write(edited(old, new)))
    assert re.match(expected, fault)


def test_decimal_commas_in_every_node_are_never_read_as_a_space_frame(write):
    found = faults(write(edited("[0, 0]", "[0,5, 0]", "[2.5, 0]", "[2,5, 0]", "-1.5", "-1,5")))
    assert sorted(fault.partition(":")[0] for fault in found) == ["line 24", "line 5", "line 6"]


@pytest.mark.parametrize(
    "replacement",
    [("[0, 0]", "[0,0]"), ("[2.5, 0]", "[2.5,0]"), ("[1, 2]", "[ 1,2, ]"), ("3, d", "3,d")],
)
def test_a_missing_space_after_a_comma_is_no_decimal_comma(write, replacement):
    assert corobeam.load(write(edited(*replacement), "tight.toml")) == corobeam.load(write(TEXT))


def test_an_empty_file_names_the_tables_that_it_lacks(write):
    found = [fault.partition(":")[0] for fault in faults(write(""))]
    assert found == ["nodes", "materials", "sections", "members"]


@pytest.mark.parametrize("content", [b"PK\3\4\0\0\x81", codecs.BOM_UTF16_LE + b"a", b"\0" * 8])
def test_a_file_that_is_not_text_is_refused(write, content):
    assert "is not text" in faults(write(content))[0]


def test_what_is_not_a_file_is_refused(tmp_path):
    assert faults(tmp_path / "missing.toml")[0].startswith("no such file")
    assert faults(tmp_path)[0].startswith("this is not a regular file")
    assert faults(tmp_path / ("x" * 5000))[0].startswith("cannot be read")


def test_a_file_past_the_size_limit_is_refused_unread(write):
    os.truncate(path := write(""), 50_000_001)
    assert "the limit is 50,000,000" in faults(path)[0]


@pytest.mark.parametrize(
    ("saved", "named", "other"),
    [
        ("frame.toml.txt", "frame.toml", "frame.toml.txt"),
        ("Frame.TOML", "frame.toml", "Frame.TOML"),
        ("Models/frame.toml", "models/frame.toml", "Models"),
        ("po\u0301rtico.toml", "p\xf3rtico.toml", "po\u0301rtico.toml"),
    ],
)
def test_a_name_that_only_windows_or_macos_would_find_is_shown(
    write, tmp_path, saved, named, other
):
    write(TEXT, saved)
    path = tmp_path / named
    assert path.exists() or f"no such file, and {other!r} differs" in faults(path)[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a = 1\r\n<<<<<<< HEAD\r\n=======\r\nb = 2\r\n>>>>>>> theirs", "line 2: a merge conflict"),
        ("version https://git-lfs.example/spec/v1\noid sha256:4d\nsize 9\n", "git lfs pull"),
        ('{"format": 1}', "this looks like JSON"),
    ],
)
def test_a_file_that_holds_something_else_says_what(write, text, said):
    assert said in faults(write(text))[0]
