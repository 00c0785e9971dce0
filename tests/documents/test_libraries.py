"""What we ask of matplotlib, ReportLab and openpyxl. An upgrade that changes it fails here."""

import io
import re
import subprocess
import sys
import tempfile
import zipfile
from xml.etree.ElementTree import canonicalize

import pytest
from openpyxl import Workbook, load_workbook
from pypdf import PdfReader
from reportlab.platypus import KeepTogether, PageBreak, Paragraph, Table

from booklet import InputError
from booklet.basics.resources import shipped
from booklet.documents.charts.scales import add_scales
from booklet.documents.charts.vector import Chart, axes_within
from booklet.documents.typesetting.blocks import gap, paragraph, text_style
from booklet.documents.typesetting.contents import Heading, contents
from booklet.documents.typesetting.flowables import Grid, text_of
from booklet.documents.typesetting.pages import Stationery, render_on
from booklet.documents.words.wording import english
from booklet.documents.workbook.saving import saved


def pages_of(story):
    pdf = render_on(story, Stationery("A4", "Boat", "Draft"), english(), "Title", 40)
    return PdfReader(io.BytesIO(pdf)).pages


def tick_labels(draw_scales):
    """Where each label of a chart starts on the page, in points."""

    def plot(figure):
        axes = axes_within(figure, 40, 30, 10, 10)
        axes.set(xlim=(95, 172), ylim=(1.93, 2.61))
        draw_scales(axes)

    found = {}

    def note(operator, operands, _, text_matrix):
        if operator == b"Tj" and re.fullmatch(rb"[\d.]+", operands[0]):
            found[operands[0].decode()] = text_matrix[4:]

    pages_of([Chart(400, 300, plot)])[0].extract_text(visitor_operand_before=note)
    return found


def test_our_scales_stand_where_matplotlibs_own_do():
    ours = tick_labels(add_scales)
    theirs = tick_labels(lambda axes: None)
    assert {"100", "170", "2.0", "2.6"} <= ours.keys() == theirs.keys()
    for label, place in theirs.items():
        assert ours[label] == pytest.approx(place, abs=1)


def drawn(story):
    return [page.get_contents().get_data() for page in pages_of(story)]


@pytest.mark.parametrize("has_our_scales", [True, False])
def test_our_axes_draw_what_matplotlibs_own_do(has_our_scales):
    def chart(make_axes):
        def plot(figure):
            axes = make_axes(figure)
            axes.plot([95, 172], [1.93, 2.61])
            if has_our_scales:
                add_scales(axes)

        return drawn([Chart(400, 300, plot)])

    ours = chart(lambda figure: axes_within(figure, 40, 30, 40, 30))
    assert ours == chart(lambda figure: figure.add_axes((0.1, 0.1, 0.8, 0.8)))


def test_text_and_tables_that_keep_their_measures_are_set_as_reportlabs_own_are():
    def story(text, table):
        style = text_style("body")
        long = "plain and <b>bold</b> words " * 500
        rows = [[text("a <i>few</i> words " * 5, style) for _ in range(2)] for _ in range(60)]
        ruled = [("FONTNAME", (0, 0), (-1, -1), style.fontName)]
        return [text(long, style), gap(90), text(long, style), table(rows, [120, 300], None, ruled)]

    ours = drawn(story(text_of, Grid))
    assert len(ours) > 4
    assert ours == drawn(story(Paragraph, Table))


def test_contents_that_run_on_still_give_each_headings_page():
    story = [contents([text_style("body", spaced=True)]), PageBreak()]
    for number in range(70):
        story.append(KeepTogether([Heading(f"Part{number}x", 0), paragraph("word " * 60)]))
    texts = [page.extract_text() for page in pages_of(story)]
    listed = re.findall(r"(Part\d+x)\s+(\d+)", texts[0] + texts[1])
    assert [title for title, _ in listed] == [f"Part{number}x" for number in range(70)]
    assert "Part69x" in texts[1]
    assert all(f"{title}\nword" in texts[int(page) - 1] for title, page in listed)
    assert all(f"{n} of {len(texts)}" in text for n, text in enumerate(texts, start=1))


def test_a_pages_stream_is_left_as_binary():
    assert pages_of([paragraph("word")])[0]["/Contents"]["/Filter"] == ["/FlateDecode"]


def test_a_plain_sheet_holds_what_openpyxl_would_write():
    book = Workbook()
    book.active["A1"].number_format = "0.0"
    sheet = book.create_sheet("Plain")
    sheet.append(['=IF(A2<1,"a&b",">")', 1 / 3, 7, -1e-30, None, "", " spaced ", "<é> & ñ"])
    sheet["AB40"] = "=text"
    sheet["AB40"].data_type = "s"
    theirs = io.BytesIO()
    book.save(theirs)

    def xml(file):
        return canonicalize(zipfile.ZipFile(file).read("xl/worksheets/sheet2.xml").decode())

    assert xml(io.BytesIO(saved(book))) == xml(theirs)
    assert sheet["C1"].value == 7


def test_a_workbook_does_not_record_when_it_was_saved():
    properties = load_workbook(io.BytesIO(saved(Workbook()))).properties
    assert properties.created.year == properties.modified.year == 2000


def test_a_workbook_with_nowhere_for_its_temporary_files_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match=r"gone.*TMPDIR"):
        saved(Workbook())


def test_a_command_that_draws_nothing_loads_no_pdf_library():
    script = (
        "import sys, booklet; from booklet.cli import main; "
        "main(['hydrostatics', sys.argv[1], '--draughts', '1'], standalone_mode=False); "
        "booklet.limits, booklet.check, booklet.incline; import booklet.cli.printing.limits; "
        "sys.exit(' '.join({'matplotlib', 'reportlab', 'pypdf'} & sys.modules.keys()) or 0)"
    )
    vessel = shipped("samples") / "old-book" / "vessel.toml"
    done = subprocess.run([sys.executable, "-c", script, vessel], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_reading_a_vessel_and_finding_its_limits_need_nothing_of_the_printed_methods():
    script = (
        "import sys, booklet, booklet.cli.printing.limits; booklet.load, booklet.limits; "
        "sys.exit(' '.join({'scipy', 'openpyxl', 'booklet.results.model'} & {*sys.modules}) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
