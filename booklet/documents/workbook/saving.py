"""A workbook as bytes that do not depend on when or where it was made."""

import datetime
import io
import zipfile

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from booklet.basics.errors import InputError
from booklet.basics.version import __version__

# The date that ReportLab gives a PDF for the same purpose.
_DATE = datetime.datetime(2000, 1, 1)


def saved(book: Workbook) -> bytes:
    book.properties.creator = f"booklet {__version__}"
    book.properties.created = book.properties.modified = _DATE
    stamped, output = io.BytesIO(), io.BytesIO()
    try:
        # `Workbook.save` would put the present time in the workbook's properties.
        with zipfile.ZipFile(stamped, "w") as archive:
            ExcelWriter(book, archive).save()
    except OSError as error:  # openpyxl passes each worksheet through a temporary file
        raise InputError(
            f"{error.filename or 'the temporary folder'}: {error.strerror or error}. A workbook "
            "needs room for temporary files. Free some, or set TMPDIR to another folder."
        ) from None
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(output, "w") as archive:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, _DATE.timetuple()[:6])
            member.create_system = 0
            archive.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return output.getvalue()
