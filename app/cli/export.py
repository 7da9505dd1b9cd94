"""`muster export`: lists, tags and forms as files."""

from pathlib import Path

import click
from flask import current_app

from app import exports
from app.access import home_links
from app.access.tags import tag_text
from app.cli import hours
from app.cli.opening import chosen_incident, opened
from app.paper.iap import filing
from app.paper.kit.preparer import Preparer
from app.paper.manual import role_cards
from app.paper.resources import tag_sheet
from app.rules.core.record import Holder, name_of
from app.rules.core.search import natural
from app.rules.resources.headcount import Teams
from app.rules.resources.roster import unenrolled
from app.sheets import roster_list
from app.store import clock, records

_OF_AN_INCIDENT = exports.FILES | {"package": {".zip": exports.package}}
_ROSTER = {".csv": roster_list.as_csv, ".xlsx": roster_list.as_xlsx}
_OF_NO_INCIDENT = {"tags": [".pdf"], "roster": [*_ROSTER], "cards": [".pdf"]}
_ENDINGS = {what: list(writers) for what, writers in _OF_AN_INCIDENT.items()} | _OF_NO_INCIDENT


@click.command()
@click.argument("what", type=click.Choice(list(_ENDINGS), case_sensitive=False))
@click.option("--incident", "incident_id", metavar="ID", help="Without it: the only incident; for tags, the roster.")
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False, path_type=Path))
@click.option("--layout", type=click.Choice(list(tag_sheet.LAYOUTS)), default="cards", help="The paper, for tags.")
@click.option("--period", type=int, metavar="N", help="For the action plan and its forms. Without it: the present one.")
@click.option("--only-used", is_flag=True, help="For the package: leave out the forms that the incident has not used.")
@click.option("--hourly-value", metavar="DOLLARS", help="For volunteers. Without it: the value entered at the desk.")
def export(
    what: str,
    incident_id: str | None,
    output: Path,
    layout: str,
    period: int | None,
    only_used: bool = False,
    hourly_value: str | None = None,
) -> None:
    """Write a list, tags, the role cards, a form or the whole package. The file's ending gives the format."""
    if (ending := output.suffix.lower()) not in _ENDINGS[what]:
        raise click.ClickException(
            f"The file for {what} must end in {' or '.join(_ENDINGS[what])}, not “{output.name}”."
        )
    if period is not None and what not in exports.OF_A_PERIOD:
        raise click.ClickException(f"--period is only for {', '.join(exports.OF_A_PERIOD)}; not for {what}.")
    if only_used and what != "package":
        raise click.ClickException(f"--only-used is only for package; not for {what}.")
    value = hours.read_value(what, hourly_value)
    with opened():
        if what == "tags":
            data = tag_sheet.render([tag_sheet.PrintedTag(h, tag_text(h)) for h in _holders(incident_id)], layout)
        elif what == "cards":
            data = role_cards.render()
        elif what == "roster":
            data = _ROSTER[ending]([holder for holder in records.holders() if holder["stage"] != "retired"])
        else:
            source = _source(incident_id, period)
            source.hourly_value = value
            hours.tell_doubts(what, source)
            data = exports.package(source, only_used=True) if only_used else _OF_AN_INCIDENT[what][ending](source)
        output.write_bytes(data)
    click.echo(f"Wrote {output}")


def _source(incident_id: str | None, period: int | None) -> exports.Source:
    # A command has no request to learn the server's address from.
    incident, server = chosen_incident(incident_id), current_app.config["PUBLIC_URL"]
    if period is not None and period not in range(1, (last := filing.last_period(incident.id)) + 1):
        raise click.ClickException(f"{incident.name} has no operational period {period}. Choose from 1 to {last}.")
    unsigned = Preparer("", "", clock.now())
    return exports.Source(
        incident, unsigned, lambda each: home_links.link(server, incident.id, each) if server else None, period
    )


def _holders(incident_id: str | None) -> list[Holder]:
    """The roster; or everyone at an incident, on the roster or not. A team has no tag, and none is revoked."""
    roster = {holder["id"]: holder for holder in records.holders()}
    holders = list(roster.values())
    if incident_id is not None:
        resources = Teams(records.resources(chosen_incident(incident_id).id)).by_id.values()
        holders = [roster.get(r["id"]) or unenrolled(r) for r in resources if not r["fields"].get("formation")]
    good = [holder for holder in holders if holder["stage"] == "active"]
    if not good:
        raise click.ClickException("There is nobody to print a tag for. Add people and vehicles to the roster first.")
    return sorted(good, key=lambda holder: natural(name_of(holder)))
