"""The county directory, resource typing, and the office's names and checklists."""

from flask import Blueprint

blueprint = Blueprint("directory", __name__)
