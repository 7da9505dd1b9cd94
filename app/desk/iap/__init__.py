"""The forms of an operational period: one editor for all of them, their approval, and their PDFs."""

from app.desk.iap import approval, editor, maps, papers, period, planned, shortfall

OF_AN_INCIDENT = (period, editor, maps, approval, papers, shortfall, planned)
