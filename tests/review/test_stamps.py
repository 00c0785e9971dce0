"""Stamps and signatures on a stored booklet, whose last page is blank below its middle."""

import io
import json
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    TextStringObject,
)
from reportlab.lib.utils import ImageReader

import booklet
from booklet.review.page_check import check_pages
from tests.making import run
from tests.tampering import attachments, edited, overlaid, repainted

pytestmark = pytest.mark.usefixtures("read_once")

PAPERS = Path(__file__).parents[1] / "stored" / "1" / "papers"
ISSUED = (PAPERS / "booklet.pdf").read_bytes()
FINGERPRINT = json.loads(attachments(ISSUED)["manifest.json"])["fingerprint"]
COVER, PROSE, CHART, LAST = 0, 2, 5, 26
BLANK = [300, 120, 500, 180]
HELVETICA = {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}


def in_pdf(value):
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{k}"): in_pdf(v) for k, v in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(in_pdf, value))
    if isinstance(value, str):
        return NameObject(value) if value.startswith("/") else TextStringObject(value)
    return FloatObject(value) if isinstance(value, int | float) else value


def form(writer, drawing, size, resources):
    stream = DecodedStreamObject()
    stream.set_data(drawing)
    stream.update(in_pdf({"Subtype": "/Form", "BBox": [0, 0, *size]}))
    stream[NameObject("/Resources")] = resources
    return writer._add_object(stream)


def annotated(page, shows=None, pdf=ISSUED, **keys):
    """Saved as an incremental update, as a signing tool does."""
    writer, output = PdfWriter(io.BytesIO(pdf), incremental=True), io.BytesIO()
    if shows:
        drawing = b"BT /F 9 Tf 5 5 Td (%s) Tj ET" % shows
        keys["AP"] = {"N": form(writer, drawing, (200, 60), in_pdf({"Font": {"F": HELVETICA}}))}
    writer.add_annotation(page, in_pdf({"Type": "/Annot", "Rect": BLANK} | keys))
    writer.write(output)
    assert output.getvalue().startswith(pdf)
    return output.getvalue()


def checked(pdf):
    findings, stamps = check_pages(Path("a.pdf"), pdf, ISSUED, FINGERPRINT)
    return [one.message for one in findings], [(one.page, one.kind, one.text) for one in stamps]


def place_of(page, words):
    """Where the text begins, by pypdf's own reading."""
    found = []

    def visit(text, cm, tm, *_):
        found.extend([(cm[4] + tm[4], cm[5] + tm[5])] * (words in text))

    PdfReader(io.BytesIO(ISSUED)).pages[page].extract_text(visitor_text=visit)
    return found[0]


@pytest.mark.parametrize(
    ("keys", "kind", "text"),
    [
        ({"Subtype": "/Stamp", "Name": "/Approved"}, "stamp", "Approved"),
        ({"Subtype": "/Stamp", "shows": b"SEEN 24.12.2030"}, "stamp", "SEEN 24.12.2030"),
        ({"Subtype": "/Ink", "InkList": [[310, 130, 400, 170]]}, "handwriting", ""),
        ({"Subtype": "/FreeText", "Contents": "46 CFR 170.110"}, "typed note", "46 CFR 170.110"),
        (
            {"Subtype": "/Widget", "FT": "/Sig", "V": {"Name": "A. Berg"}, "Rect": [0, 0, 0, 0]},
            "digital signature",
            "A. Berg",
        ),
    ],
)
def test_an_annotation_that_covers_nothing_is_reported(keys, kind, text):
    assert checked(annotated(LAST, **keys)) == ([], [(LAST + 1, kind, text)])


@pytest.mark.parametrize(
    ("page", "keys", "words"),
    [
        (PROSE, {"Subtype": "/Stamp", "Rect": [100, 700, 300, 760]}, "covers"),
        (CHART, {"Subtype": "/Ink", "Rect": [250, 580, 255, 585]}, "over a chart"),
        (LAST, {"Subtype": "/Ink", "InkList": [[50, 790, 200, 790]]}, "covers"),
        (LAST, {"Subtype": "/Stamp", "shows": b"Deck load 40 t"}, "gives a figure"),
        (LAST, {"Subtype": "/FreeText", "Contents": "Max KG is now 2.9"}, "gives a figure"),
        (LAST, {"Subtype": "/Widget", "A": {"S": "/JavaScript"}}, "no plain stamp"),
        (LAST, {"Subtype": "/Redact"}, "no plain stamp"),
    ],
)
def test_an_annotation_that_could_alter_the_page_is_a_finding(page, keys, words):
    (message,), stamps = checked(annotated(page, **keys))
    assert words in message and not stamps


def test_a_stroke_before_a_figure_is_a_finding():
    x, y = place_of(COVER, "1.27 m")
    (message,), _ = checked(overlaid(ISSUED, COVER, lambda c: c.line(x - 4, y, x - 4, y + 7)))
    assert "could be read with" in message and "1.27 m" in message


def test_a_flattened_stamp_may_cross_the_lines_of_the_box_for_it():
    _, y = place_of(LAST, "Surveyor")

    def draw(canvas):
        canvas.circle(400, y, 35)
        canvas.drawCentredString(400, y + 10, "SEEN")
        canvas.drawImage(ImageReader(Image.new("RGB", (8, 8), "blue")), 380, y - 20, 40, 20)

    stamp = LAST + 1, "mark drawn into the page", "SEEN"
    assert checked(overlaid(ISSUED, LAST, draw)) == ([], [stamp])


def test_a_stamp_with_more_words_than_its_page_leaves_it_the_same_page():
    def draw(canvas):
        for number in range(30):
            canvas.drawString(300 + 30 * (number % 5), 100 + 14 * (number // 5), f"w{number}")

    findings, stamps = checked(overlaid(ISSUED, COVER, draw))
    assert (findings, len(stamps)) == ([], 1)


@pytest.mark.parametrize(("share", "is_whole"), [(1.0, True), (0.5, False)])
def test_a_page_may_be_wrapped_in_a_form_that_cuts_nothing_off(share, is_whole):
    """qpdf does so when it lays one page over another."""

    def edit(writer):
        page, stream = writer.pages[PROSE], DecodedStreamObject()
        size = page.mediabox.width, page.mediabox.height * share
        own = form(writer, page.get_contents().get_data(), size, page["/Resources"])
        stream.set_data(b"q /Own Do Q")
        page[NameObject("/Resources")] = in_pdf({"XObject": {"Own": own}})
        page[NameObject("/Contents")] = writer._add_object(stream)

    assert (checked(edited(ISSUED, edit)) == ([], [])) == is_whole


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (b"0 0 300 300 re W n ", b""),
        (b"", b" 1 G 1400 w 400 100 m 401 100 l S"),
        (b"", b" 1 g 0 0 600 850 re f"),
        (b"", b" BT /F1 900 Tf 20 90 Td (.W) Tj ET"),
    ],
)
def test_a_mark_reaches_as_far_as_it_paints_or_hides(before, after):
    findings, stamps = checked(repainted(ISSUED, COVER, lambda own: before + own + after))
    assert findings and not stamps


def test_a_stamped_booklet_agrees_and_nothing_is_said_to_be_valid(tmp_path):
    stamp = {"Subtype": "/Stamp", "Name": "/Approved"}
    (tmp_path / "booklet.pdf").write_bytes(annotated(LAST, **stamp))
    outcome = run("verify", tmp_path / "booklet.pdf", "--json", "-o", tmp_path)
    found = json.loads(outcome.stdout)
    assert outcome.exit_code == 0 and any("whether any is valid" in x for x in found["not_checked"])
    assert found["stamps"] == [
        {"paper": "booklet.pdf", "page": 27, "kind": "stamp", "text": "Approved"}
    ]
    assert "page 27: stamp" in PdfReader(tmp_path / "review.pdf").pages[0].extract_text()


def test_a_stamped_wheelhouse_page_is_not_taken_for_a_booklet(tmp_path):
    page = (PAPERS / "wheelhouse.pdf").read_bytes()
    signed = annotated(0, pdf=page, Subtype="/Widget", FT="/Sig", V={"Name": "A"}, Rect=[0] * 4)
    (tmp_path / "page.pdf").write_bytes(signed)
    found = booklet.verify(tmp_path / "page.pdf", PAPERS / "booklet.pdf")
    assert found.agrees and [one.paper for one in found.stamps] == ["page.pdf"]
