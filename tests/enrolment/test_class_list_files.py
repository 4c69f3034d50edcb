import json
import struct
import tracemalloc
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.cli.people import preview
from grader.enrolment import class_list_file
from grader.enrolment.class_list_file import Layout, Person, memory_limit, xlsx_limits
from grader.errors import InvalidError
from grader.reports import exports, spreadsheets
from tests.support.workbooks import SHEET, altered, xlsx, zipped

FOLDER = Path(__file__).with_name("class_lists")
FILES = sorted(path for path in FOLDER.iterdir() if path.suffix != ".expected")
PLAIN = "First name,Last name,Email,Student ID\nZoë,de Sample,z@example.edu,007\n"
ROW = "\nZoë,de Sample,z@example.edu,007"
ZOE = [Person("Zoë", "de Sample", "z@example.edu", None, "007")]


def students(data, layout=None):
    return class_list_file.students(class_list_file.read_table(data, layout, strict=True))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_exports_of_learning_systems(path):
    read = [asdict(person) for person in students(path.read_bytes())]
    expected = json.loads(path.with_suffix(".expected").read_text(encoding="utf-8"))
    assert [{name: person[name] for name in expected[0]} for person in read] == expected


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_same_tables_saved_as_xlsx(path):
    rows = [cells for _, cells in class_list_file.read_table(path.read_bytes()).rows]
    assert students(xlsx(rows)) == students(path.read_bytes())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(encoding, separator, line_end):
    text = PLAIN.replace(",", separator).replace("\n", line_end)
    assert students(text.encode(encoding)) == ZOE


@pytest.mark.parametrize(
    "text",
    [
        "sep=,\nClass list, autumn\n\n" + PLAIN + ",,,\n",
        PLAIN + PLAIN,
        f"```csv\n{PLAIN}```",
        "| Name | Email | ID |\n|---|:--|--:|\n| Zoë de Sample | z@example.edu | 007 |",
        PLAIN.replace("Zoë", "\x1b[32mZoë\x1b[0m\x07"),
        PLAIN.replace("007", '="007"'),
        PLAIN.replace("007", "'007").replace("de S", "de\u00a0S").replace("ë", "e\u0308"),
        "Name,E-mail address,student_no\nZoë de Sample,Z@Example.edu,007",
        'Student,Email,ID\n"de Sample, Zoë", z@example.edu ,007',
        "Matrikelnummer;Name;Vorname;E-Mail-Adresse\n007;de Sample;Zoë;z@example.edu",
        "Student first name,Surname / Nom,Email (university),Reg. No." + ROW,
        "First name,Last name,Where to write,Student ID" + ROW,
        "Имя,Фамилия,Адрес электронной почты,Индивидуальный номер" + ROW,
        "ADI,SOYADI,E-POSTA,ÖĞRENCİ NO" + ROW,
        "Όνομα,ΕΠΩΝΥΜΟ,Email,Αριθμός Μητρώου" + ROW,
        "Imię,Nazwisko,Adres e-mail,Nr albumu" + ROW,
        "名,姓,メールアドレス,学籍番号" + ROW,
        "Nombre,Correo,Matrícula\nZoë de Sample,z@example.edu,007",
        "Student First Middle,Student Last,Email,Perm #" + ROW,
        "Preferred/First Name,Last Name,Email Addr,Emplid" + ROW,
        "First Name,Last Name,Email,SID" + ROW,
        "Nombre,Primer apellido,Correo institucional,Código de estudiante" + ROW,
        "First name / Last name,Email address,UID\nZoë de Sample,z@example.edu,007",
        "Vorname / Nachname;E-Mail-Adresse;ID\nZoë de Sample;z@example.edu;007",
        "Name,Student ID,Student SIS ID,Email\nZoë de Sample (She/Her),55,007,z@example.edu",
        "Student,ID,Email (advisor),Email (own)\nZoë de Sample (007),007,t@x.edu,z@example.edu",
        "Name,ID,Parent email,Write to\nZoë de Sample,007,p@example.edu,z@example.edu",
        "Name,Email,ID,Username\nZoë de Sample,z@example.edu,007,#N/A",
        "Name,Email,ID,Username\nZoë de Sample,z@example.edu,007,-",
        PLAIN + "Total students: 1,,,",
    ],
)
def test_however_it_was_laid_out(text):
    assert students(text.encode()) == ZOE


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"Email\n", "no students"),
        (b"Colour,Size\nred,3", "needs a header row"),
        ("Name,Email\nИван,a@example.edu".encode("cp1251"), "may be Cyrillic"),
        (b"Sample,Ada,a@example.edu", "say what each column holds"),
        (b"Email,ID\na@example.edu,1.2E+11", "Line 2: a spreadsheet has rounded"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"old Excel workbook \(.xls\).*as xlsx"),
        (zipped({"mimetype": "", "content.xml": ""}), r"\(.ods\).*as xlsx"),
        (zipped({"list.csv": PLAIN}), "not an xlsx workbook"),
        (b"<html><table><tr><td>Email", "web page"),
        (b"Email\n" + b"a," * 2001, "Line 2: .*at most 2,000 columns"),
        (b"Email" + b"\n" * 2**21, "at most 20,000"),
        ("Name,Email\nZoë,a@example.edu\n".encode() + b"\xe9,b@example.edu", "known encoding"),
        (b"PK\x03\x04....", "workbook"),
        (b"Email\n\na@example.edu\nnonsense", "Line 4: 'nonsense' is not an email"),
        (b"Name,Email\nA,a@example.edu\nB,a@example.edu", "Line 3: .* also on line 2"),
        (b"Name,Email\nA,", "Line 2: it has no email"),
        (b"Name,Email\nSample, Ada,a@example.edu", "Line 2: it has 3 cells"),
        (b'Email,Name\na@example.edu,"A\nb@example.edu,B', "Line 2: .*quotation mark"),
        (b'Email,Note\na@example.edu,"A\nb@example.edu,B', "Line 2: .*quotation mark"),
        (b"Email\n" + b"a@example.edu\n" * (class_list_file.MAX_STUDENTS + 1), "at most 20,000"),
        (b"x" * (class_list_file.MAX_BYTES + 1), "at most 10 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_list_is_refused_with_its_cause(data, cause):
    with pytest.raises(InvalidError, match=cause):
        students(data)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Mª José Peña"),
        ("cp1252", "Kari Høie|Å. Berg|Fee £"),
        ("cp1252", "Þórður Guðmundsson|Tõnu Mägi"),
        ("cp1250", "Jiří Dvořák"),
        ("cp1250", "Łukasz Wałęsa|Zoltán Szőke"),
        ("cp1254", "Ayşe Yılmaz"),
        ("cp1251", "Иван Петров|Олексій Шевченко"),
        ("koi8-r", "Иван Петров|Анна Смирнова"),
        ("cp1253", "Νίκος Παπαδόπουλος"),
        ("gbk", "李明|王小红"),
        ("big5", "陳大文|林志玲"),
        ("shift-jis", "山田 太郎|佐藤 さくら"),
        ("euc-kr", "김민수|이서연"),
        ("mac-roman", "Søren Exemplé|Jürgen Müller"),
        ("cp850", "Søren Exemplé|José Núñez"),
    ],
)
def test_a_code_page_is_known_by_its_names(encoding, text):
    rows = "".join(f"{name},s{n}@example.edu\n" for n, name in enumerate(text.split("|")))
    read = students(f"Name,Email\n{rows}".encode(encoding))
    assert [person.name for person in read] == text.split("|")


def test_what_the_instructor_says_of_a_file_is_taken():
    data = "Курс 2\n007|Петров|ip|Иван|Б".encode("cp1251")
    columns = "student_id,family,username,given,section"
    (read,) = students(data, Layout(encoding="cp1251", header=1, separator="bar", columns=columns))
    assert (read, read.section) == (Person("Иван", "Петров", None, "ip", "007"), "Б")
    with pytest.raises(InvalidError, match="Only one column"):
        students(data, Layout(columns="email,email"))


def test_bare_addresses_need_no_header():
    read = students(b"a@example.edu\nBo Sample <bo@example.edu>")
    assert [(each.family, each.email) for each in read] == [
        (None, "a@example.edu"),
        ("Sample", "bo@example.edu"),
    ]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("a@example.edu, b@example.edu,", ["a@example.edu", "b@example.edu"]),
        ("a@example.edu b@example.edu\n", ["a@example.edu", "b@example.edu"]),
        ('Ada Sample <a@example.edu>, "Sample, Bo" <b@example.edu>', ["Ada Sample", "Bo Sample"]),
        ("Sample, Ada <a@example.edu>; b@example.edu", ["Ada Sample", "b@example.edu"]),
    ],
)
def test_a_mails_line_of_recipients_is_a_list(line, names):
    read = students(line.encode())
    assert [each.name for each in read] == names
    assert [each.email for each in read] == ["a@example.edu", "b@example.edu"]


@pytest.mark.parametrize(
    "name",
    ["Sample, Bo, Jr.", "Sample, Jr., Bo", "Sample Jr., Bo", "Bo Sample, Jr.", "Bo Sample Jr."],
)
def test_a_suffix_stays_with_the_family_name(name):
    (read,) = students(f'Name,Email\n"{name}",b@example.edu'.encode())
    assert (read.given, read.family.replace(",", "")) == ("Bo", "Sample Jr.")


def test_rows_that_the_list_says_are_no_students_are_left_out_and_named():
    table = class_list_file.read_table(
        b"Username,Role,Registration Status,Section\n"
        b"ada,Student,Drop/Delete,A\nada,Student,**Web Registered**,B\nbo,Waitlist Student,,A\n"
        b"cy,Student,Withdrawn,A\ndi,Teacher,,A\ned,TA,,A\ndi_previewuser,,,\n"
        b'flo,"Student, Teacher",Drop pending,A'
    )
    read = [(each.username, each.section) for each in class_list_file.students(table)]
    assert read == [("ada", "B"), ("bo", "A"), ("flo", "A")]
    assert table.notes == [
        "Left out: line 2 (Drop/Delete), line 5 (Withdrawn), line 6 (Teacher), line 7 (TA), "
        "line 8 (di_previewuser)."
    ]


def test_a_row_for_each_section_is_one_student():
    data = b"Email,Group (12),Groups\na@example.edu,1,A\na@example.edu,1,B\na@example.edu,1,A"
    assert [each.section for each in students(data)] == ["A, B"]


@pytest.mark.parametrize(
    ("number", "number_format", "text"),
    [
        (123, "00000", "00123"),
        (1234567, "00000", "1234567"),
        (1234, '"S"000\\-000', "S001-234"),
        (123.0, "0.00", "123"),
        (1.2e11, "0.00E+00", "120000000000"),
        (1234567, "#,##0", "1234567"),
    ],
)
def test_a_number_in_a_workbook_is_the_id_that_it_shows(number, number_format, text):
    data = xlsx([["Email", "ID"], ["a@example.edu", number]], formats={"B2": number_format})
    assert students(data)[0].student_id == text


def test_the_sheet_with_the_students_is_found_and_a_tie_is_asked_about():
    first, second = [["Email"], ["a@example.edu"]], [["Email"], ["b@example.edu"]]
    assert students(xlsx([["Notes"]], first))[0].email == "a@example.edu"
    with pytest.raises(InvalidError, match="Several sheets"):
        students(xlsx(first, second))
    assert students(xlsx(first, second), Layout(sheet="Sheet 2"))[0].email == "b@example.edu"


SMALL = xlsx([["Email"], ["a@example.edu"]])
END = "</sheetData>"


def test_the_size_that_a_sheet_claims_is_ignored():
    for claim in ("A1:XFD1048576", "A1:A1"):
        assert len(students(altered(SMALL, SHEET, "A1:A2", claim))) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "times", "cause"),
    [
        ("<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]>', 1, "XML entities"),
        (END, " ", xlsx_limits.MAX_UNPACKED_BYTES, "32 MB once unpacked"),
        (END, f"<row>{'<c/>' * 1000}</row>", 501, "500,000 cells"),
        (END, f"<row>{'<x/>' * 1000}</row>", 101, "100,000 formats"),
        (END, "<c/>", xlsx_limits.MAX_CELLS + 1, "48 MB of memory"),
        (END, "<x/>", xlsx_limits.MAX_OTHER_ELEMENTS, "48 MB of memory"),
        (END, f'<x xmlns="{"a" * 201}"/>', 1, "namespace"),
        (END, "<si/>", 1, "repeat"),
        (END, " ", 2**18, "128 KB in one"),
        (END, "<x>", 50, "40 levels"),
        (END, '<row r="999999999999"/>', 1, "starting near A1"),
        (END, '<row><c r="XFD3"><v>1</v></c></row>', 1, "2,000 columns"),
        (END, "<row", 1, "damaged"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_workbook_is_bounded(old, new, times, cause):
    with pytest.raises(InvalidError, match=cause):
        students(altered(SMALL, SHEET, old, new * times + old))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (altered(SMALL, "xl/styles.xml", "</fonts>", "<c/><v/><t/>" * 1000 + "</fonts>"), "memory"),
        (altered(SMALL, "xl/styles.xml", "</fonts>", "<row/></fonts>"), "damaged"),
        (altered(SMALL, SHEET, END, f"<row>{'<c/>' * 3000}</row>{END}"), "memory"),
        (altered(SMALL, SHEET, END, "<row/>" * 12_000 + END), "memory"),
        (altered(SMALL, SHEET, END, f'{END}<x sqref="{"A1 " * 3000}"/>'), "memory"),
        ("".join(f"{n},{n}a,{n}b\n" for n in range(5000)).encode(), "memory"),
        (b"," * 2**19, "Line 1: a row has at most"),
        (b"Email\n" + b'"\n",' * 2**17, "Line 2: a row has at most"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_would_fill_memory_is_refused(data, cause, monkeypatch):
    monkeypatch.setattr(memory_limit, "MAX_HELD_BYTES", 2**20)
    assert students(SMALL)
    with pytest.raises(InvalidError, match=cause):
        class_list_file.read_table(data)


def test_rows_and_repeated_marks_take_little_room(monkeypatch):
    monkeypatch.setattr(memory_limit, "MAX_HELD_BYTES", 2**20)
    rows = [["Email", *"q" * 50], *([f"s{n}@example.edu", *range(50)] for n in range(200))]
    assert len(students(xlsx(rows))) == 200


@pytest.mark.slow
def test_the_heights_of_rows_are_not_kept():
    data = altered(SMALL, SHEET, END, '<row ht="12.8" hidden="false"/>' * 8000 + END)
    assert students(SMALL)  # The library is imported first.
    tracemalloc.start()
    try:
        assert len(students(data)) == 1
        assert tracemalloc.get_traced_memory()[1] < 2**21
    finally:
        tracemalloc.stop()


def test_one_emoji_does_not_widen_the_whole_text():
    rows = "".join(f"s{n}@example.edu,{'a' * 8000}\n" for n in range(1000))
    data = f"Email,Note\n{rows}z@example.edu,😀".encode()
    tracemalloc.start()
    try:
        assert len(students(data)) == 1001
        assert tracemalloc.get_traced_memory()[1] < 2 * len(data)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("last", "aĀ\u041a\u4e1a")
def test_padding_after_the_text_is_dropped_and_its_last_letter_kept(encoding, last):
    (read,) = students(f"Email,Last name\nz@example.edu,Z{last}\x1a\0\0".encode(encoding))
    assert read.family == f"Z{last}"


def test_the_command_takes_an_encoding():
    data = "Name,Email\nИван,a@example.edu".encode("cp1251")
    done = CliRunner().invoke(preview, ["-", "--encoding", "cp1251", "--json"], input=data)
    blank = dict.fromkeys(("given", "username", "student_id"))
    assert json.loads(done.output) == [{**blank, "family": "Иван", "email": "a@example.edu"}]
    assert CliRunner().invoke(preview, ["-", "--encoding", "rot13"], input=data).exit_code == 2


def test_a_part_that_lies_about_its_size_is_not_inflated():
    data = bytearray(zipped({"[Content_Types].xml": " " * 2**24}))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)
    tracemalloc.start()
    try:
        with pytest.raises(InvalidError, match="damaged"):
            students(bytes(data))
        assert tracemalloc.get_traced_memory()[1] < 2**22
    finally:
        tracemalloc.stop()


def test_one_part_cannot_be_read_as_many_sheets():
    data = altered(SMALL, SHEET, '<dimension ref="A1:A2" />', f"<a>{' ' * 2**16}</a>" * 16)
    again = "".join(f'<sheet name="s{n}" sheetId="{n}" r:id="rId1"/>' for n in range(2, 90))
    with pytest.raises(InvalidError, match="repeat"):
        students(altered(data, "xl/workbook.xml", "</sheets>", again + "</sheets>"))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.integers(0, len(SMALL) - 1), st.binary(max_size=4))
def test_a_damaged_workbook_gives_its_student_or_a_refusal(place, junk):
    with suppress(InvalidError):
        assert students(SMALL[:place] + junk + SMALL[place + 1 :])[0].email == "a@example.edu"


names = st.from_regex(r"[A-Za-zÀ-öα-ω李][a-z'\",; -]{0,8}[a-z]", fullmatch=True).map(
    lambda name: " ".join(name.split())
)


@pytest.mark.slow
@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(names, names), min_size=1, max_size=5))
def test_our_own_export_reads_back(pairs):
    people = [Person(*pair, f"s{n}@example.edu", None, f"{n:04}") for n, pair in enumerate(pairs)]
    rows = [[p.family, p.given, p.email, p.username, p.student_id] for p in people]
    assert students(spreadsheets.csv_file("a.csv", [exports.IDENTITY, *rows]).data) == people


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.sampled_from([b"", b"Name,Email,Username\n"]), st.binary(max_size=80))
def test_any_bytes_give_students_or_a_refusal(header, rest):
    with suppress(InvalidError):
        assert all(p.email or p.username or p.student_id for p in students(header + rest))
