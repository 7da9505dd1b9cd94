"""The Resources Unit's pages: one blueprint for each job."""

from flask import Flask

from app.desk import (
    accounts,
    address,
    arriving,
    attention,
    backups,
    board,
    check_in,
    check_out,
    closing,
    connect,
    directory,
    duplicates,
    gate,
    gate_answer,
    gate_mending,
    home,
    importing,
    incidents,
    issuers,
    jinja,
    kinds,
    layout,
    live,
    master_list,
    messages,
    mobilize,
    off_site,
    overview,
    paperwork,
    permissions,
    phones,
    plan,
    planning,
    recovery,
    release_lists,
    resource,
    road,
    roll_calls,
    roster,
    runner,
    scanner,
    sign_in,
    teams,
    tracking,
    undo_check_out,
    where,
)
from app.desk.error_page import error_page
from app.desk.tasks import may_take

__all__ = ["error_page", "register"]

_DEMOBILIZE = (plan, release_lists, check_out, undo_check_out, road, tracking)
_GATE = (check_in, gate, gate_mending, off_site)
_RESOURCES = (master_list, resource, board, layout, teams, duplicates, roll_calls)
_OF_AN_INCIDENT = (
    overview,
    attention,
    *mobilize.OF_AN_INCIDENT,
    *_GATE,
    *_RESOURCES,
    closing,
    *_DEMOBILIZE,
    paperwork,
    *planning.OF_AN_INCIDENT,
    messages,
    phones,
    runner,
    scanner,
    issuers,
)
_OF_THE_SERVER = (
    sign_in,
    incidents,
    roster,
    kinds,
    accounts,
    home,
    connect,
    arriving,
    importing,
    backups,
    recovery,
    directory,
)


def register(app: Flask) -> None:
    for job in _OF_AN_INCIDENT:
        app.register_blueprint(job.blueprint, url_prefix="/incidents/<uuid:incident_id>")
    for job in _OF_THE_SERVER:
        app.register_blueprint(job.blueprint)
    mobilize.register(app)
    where.register(app)
    app.before_request(permissions.enforce)
    live.register(app)
    jinja.register(app)
    app.jinja_env.globals.update(may_take=may_take, address=address, gate_answer=gate_answer)
