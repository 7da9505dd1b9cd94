"""The county directory, resource typing, and the office's names and checklists."""

from app.desk.directory import coordinators, counties, departments, reviews, settings, tables, worksheet
from app.desk.directory.here import blueprint

# Each module adds its pages to the one blueprint.
__all__ = ["blueprint", "coordinators", "counties", "departments", "reviews", "settings", "tables", "worksheet"]
