"""The Resources Unit's pages: one blueprint for each job."""

from flask import Flask

from app.desk import directory, iap, ordering, sending
from app.desk.admin import (
    accounts,
    backups,
    closing,
    connect,
    gate_lists,
    incidents,
    issuers,
    phones,
    readiness,
    recovery,
    runner,
    set_up,
    sign_in,
)
from app.desk.claims import arrivals as claim_arrivals
from app.desk.claims import pages as claim_pages
from app.desk.claims import photos as claim_photos
from app.desk.claims import voiding as claim_voiding
from app.desk.common import address, context, jinja, live, permissions, server_clock
from app.desk.common.return_address import this_page
from app.desk.demob import check_out, counter, leader_link, plan, release_lists, road, tracking, undo_check_out, yard
from app.desk.demob.tasks import may_take, repair_words
from app.desk.exports import paperwork
from app.desk.hours import daily_sheets, mending, signing, to_check, volunteers, work
from app.desk.imports import pages as import_pages
from app.desk.messages import pages as message_pages
from app.desk.overview import attention
from app.desk.overview import pages as overview_pages
from app.desk.poster import confirming, posters
from app.desk.poster import page as poster_page
from app.desk.resources import (
    board,
    check_in,
    counter_scan,
    duplicates,
    gate,
    gate_answer,
    gate_mending,
    kinds,
    master_list,
    off_site,
    preregistration,
    racks,
    resource,
    roster,
    scanner,
    swap,
    team_questions,
    teams,
)
from app.desk.roll_call import pages as roll_call_pages
from app.rules.resources.defects import SAFETY_ITEMS, with_carried

_DEMOBILIZE = (plan, release_lists, check_out, counter, counter_scan, undo_check_out, road, tracking, yard)
_GATE = (check_in, gate, gate_mending, off_site, posters, confirming)
_RESOURCES = (master_list, resource, board, racks, teams, swap, team_questions, duplicates, roll_call_pages)
_HOURS = (to_check, mending, daily_sheets, volunteers, work)
_OF_AN_INCIDENT = (
    overview_pages,
    attention,
    *ordering.OF_AN_INCIDENT,
    claim_pages,
    claim_photos,
    claim_arrivals,
    claim_voiding,
    *_GATE,
    *_RESOURCES,
    closing,
    *_DEMOBILIZE,
    paperwork,
    *_HOURS,
    *iap.OF_AN_INCIDENT,
    message_pages,
    phones,
    runner,
    scanner,
    issuers,
)
_OF_THE_SERVER = (
    sign_in,
    set_up,
    incidents,
    gate_lists,
    roster,
    kinds,
    accounts,
    leader_link,
    signing,
    connect,
    preregistration,
    poster_page,
    import_pages,
    backups,
    readiness,
    recovery,
    directory,
)


def register(app: Flask) -> None:
    for job in _OF_AN_INCIDENT:
        app.register_blueprint(job.blueprint, url_prefix="/incidents/<uuid:incident_id>")
    for job in _OF_THE_SERVER:
        app.register_blueprint(job.blueprint)
    ordering.register(app)
    sending.register(app)
    app.before_request(address.note_a_visit)
    context.register(app)
    app.before_request(permissions.enforce)
    server_clock.register(app)
    live.register(app)
    jinja.register(app)
    app.jinja_env.globals.update(may_take=may_take, address=address, gate_answer=gate_answer, this_page=this_page)
    app.jinja_env.globals.update(uses_the_yard=yard.is_in_use, repair_words=repair_words, SAFETY_ITEMS=SAFETY_ITEMS)
    app.jinja_env.filters.update(with_carried=with_carried)
