"""Who may open the pages of hours: Finance, and whoever reads the rest of the paperwork."""

from app.desk.common.permissions import allow
from app.rules.engine.privacy import CONTACTS

hours_readers = allow("time", "cost", "finance_chief", *CONTACTS.readers("paperwork"))
