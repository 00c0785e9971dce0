"""How a vessel's papers will read and look. It is settled before anything is calculated."""

from dataclasses import dataclass

from booklet.basics.errors import InputError
from booklet.documents.typesetting.lettering import Lettering, lettering_for
from booklet.documents.typesetting.style import Style
from booklet.documents.words.languages import Wording, wording_for
from booklet.documents.words.template_checks import check_style
from booklet.documents.words.wording import overlaid, read_template
from booklet.model.project import Project


@dataclass(frozen=True)
class Design:
    wording: Wording
    style: Style
    lettering: Lettering


def design_for(vessel: Project) -> Design:
    """Raises InputError for any fault in the papers' language, templates, logo or fonts."""
    papers = vessel.papers
    shipped = read_template("style.toml")
    if papers.fault:
        raise InputError(papers.fault)
    own = [file for file in papers.templates.files if file.is_style] if papers.templates else []
    for file in own:
        check_style(file, shipped)
    if papers.logo:
        from booklet.documents.typesetting.logo import decoded

        decoded(papers.logo)
    style = Style(**overlaid(shipped, *(file.content for file in own)))
    return Design(wording_for(vessel), style, lettering_for(vessel))
