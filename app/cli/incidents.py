"""Commands that make an incident or an invite. Each prints what a script needs as its last line."""

import click

from app import practice
from app.access import coming_along, invites, phones
from app.actions import inviting, set_up_like
from app.cli.opening import chosen_incident, opened
from app.rules.core.entry import Author
from app.rules.resources.resource_kinds import PLACE_KINDS
from app.store import gate_settings, incidents, records
from app.store.database import writing

_COMMAND_LINE = Author("command-line", "The command line", frozenset({"resources"}))
_zone = click.option("--zone", help="An IANA name such as America/Denver. Default: this machine's zone.")


@click.command()
@click.option("--resources", type=click.IntRange(0, 100_000), default=practice.USUAL_SIZE, show_default=True)
@click.option("--small", is_flag=True, help="An evening's search with one gate, and not the large fire.")
@_zone
def demo(resources: int, zone: str | None, small: bool = False) -> None:
    """Make a practice incident, with made-up people."""
    zone = zone or incidents.local_zone()
    with opened():
        made = practice.make_small(zone) if small else practice.make(resources, zone)
        resources = len(records.resources(made.id)) if small else resources
    click.echo(f"Made {made.name}, with {resources:,} resources. Its id:\n{made.id}")


@click.group()
def incident() -> None:
    """Start an incident, or list them."""


@incident.command()
@click.argument("name")
@_zone
@click.option("--number", default="", help="The incident number that the forms carry.")
@click.option(
    "--leaving",
    type=click.Choice(list(gate_settings.WAYS_OF_LEAVING)),
    help="How people leave: at the gate, or by ICS 221. Default: at the gate.",
)
@click.option("--like", metavar="ID", help="Copy that incident's set-up, with its zone and how people leave.")
@click.option("--ask-phones", is_flag=True, help="With --like: ask that incident's phones to come along.")
def new(
    name: str,
    zone: str | None,
    number: str,
    leaving: str | None = None,
    like: str | None = None,
    ask_phones: bool = False,
) -> None:
    """Start an incident."""
    if ask_phones and like is None:
        raise click.UsageError("--ask-phones needs --like, which says whose phones to ask.")
    with opened(), writing():
        earlier = None if like is None else chosen_incident(like, "--like")
        made = incidents.start(name, zone or (earlier.zone if earlier else incidents.local_zone()), number)
        if earlier:
            set_up_like.copy_gate(earlier, made)
        if leaving:
            gate_settings.set_leaving(made.id, leaving)
        if earlier:
            set_up_like.copy(earlier, made, _COMMAND_LINE)
        if earlier and ask_phones:
            coming_along.ask(earlier, made)
    click.echo(f"Started {made.name}, in the zone {made.zone}. Its id:\n{made.id}")


@incident.command("list")
def list_incidents() -> None:
    """List the incidents, newest first."""
    with opened():
        for each in incidents.newest_first():
            click.echo(f"{each.id}  {each.name}")


@click.command()
@click.option("--incident", "incident_id", metavar="ID", help="Not needed while there is only one.")
@click.option("--role", "roles", multiple=True, required=True, help="Repeat it, or use commas, for several.")
@click.option("--place", default="", help="Where the phone checks people in. For the staging role, its staging area.")
@click.option("--place-kind", type=click.Choice(list(PLACE_KINDS)), help="ICS 211 block 3.")
@click.option(
    "--hours",
    type=click.IntRange(1, 24 * 365),
    default=invites.USUAL_HOURS,
    show_default=True,
    help="Until it expires.",
)
def invite(incident_id: str | None, roles: tuple[str, ...], place: str, place_kind: str | None, hours: int) -> None:
    """Make a code with which phones join an incident."""
    with opened():
        chosen = chosen_incident(incident_id)
        named = " ".join(roles).replace(",", " ").lower().split()
        made = inviting.invite(chosen.id, _COMMAND_LINE, named, place, place_kind or "", hours)
    click.echo(f"Open /field/ on the phone, and join {chosen.name} with this code:\n{made.shown}")


@click.command()
@click.argument("name")
@click.option("--incident", "incident_id", metavar="ID", help="Not needed while there is only one.")
def token(name: str, incident_id: str | None) -> None:
    """Make a token with which the system NAME reads an incident's records."""
    with opened():
        made = phones.read_only_token(chosen_incident(incident_id).id, name)
    click.echo(f"It reads /api/v1/records, and can be revoked under Set-up, Phones on the desk:\n{made}")
