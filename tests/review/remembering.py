"""For tests that verify many altered copies of one booklet, and so repeat most of the work.

Each function here is the product's own the first time that it is given something. After that, the
very same bytes get the same answer.
"""

import pytest

from booklet.inputs.pdf import pages
from booklet.review import workbook_check

_MARKS = {}
_WORKBOOKS = {}


@pytest.fixture(scope="module")
def read_once():
    """A page or a workbook that is the same in two copies is read only once."""
    marks_of = pages.marks_of
    contents_of = workbook_check._contents

    def marks(pdf, content, resources, sheet):
        key = content, pdf.digest(resources), sheet
        if key not in _MARKS:
            _MARKS[key] = marks_of(pdf, content, resources, sheet)
        return list(_MARKS[key])

    def contents(path, data):
        if data not in _WORKBOOKS:
            _WORKBOOKS[data] = contents_of(path, data)
        return _WORKBOOKS[data]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages, "marks_of", marks)
        patch.setattr(workbook_check, "_contents", contents)
        yield
