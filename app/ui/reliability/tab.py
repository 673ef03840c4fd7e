"""The Reliability tab: five pages, each imported only when it is first shown."""

from app.ui.pages import Pages
from app.ui.session import Session
from app.ui.text import tr


class ReliabilityTab(Pages):
    """`sections` names the study section of each page, in order; it is also the name of the page's module."""

    sections = ("scatter", "total_life", "spectral", "initial_flaw", "lead_crack")

    def __init__(self, session: Session) -> None:
        makers = {
            tr("Damage scatter"): "app.ui.reliability.scatter:ScatterPage",
            tr("Total life"): "app.ui.reliability.total_life:TotalLifePage",
            tr("Life from a spectrum"): "app.ui.reliability.spectral:SpectralPage",
            tr("Initial flaw size"): "app.ui.reliability.initial_flaw:InitialFlawPage",
            tr("Lead crack"): "app.ui.reliability.lead_crack:LeadCrackPage",
        }
        super().__init__(session, makers)
