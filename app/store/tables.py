"""The schema as it stands. `migrations/versions` builds it, and a test compares the two."""

from sqlalchemy import BigInteger, Boolean, Column, ForeignKey, Index, Integer, LargeBinary, MetaData, Table, Text, text

metadata = MetaData()
# A query must spell it in the same way to use the index.
ORDERED = text("kind = 'ordered'")
LENDING = text("kind = 'property_issued'")
LINKING = text("""(data LIKE '%"aboard":"%' OR data LIKE '%"team":"%')""")


def _text(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def _log(primary_key: bool = False) -> Column[str]:
    return Column("log", Text, ForeignKey("logs.id"), nullable=False, primary_key=primary_key)


# One log for each incident, one for the standing roster, and two for the real and the practice directory.
# Its row is the lock that numbers its entries.
logs = Table(
    "logs",
    metadata,
    Column("id", Text, primary_key=True),
    Column("last_seq", Integer, nullable=False),
)

incidents = Table(
    "incidents",
    metadata,
    Column("id", Text, ForeignKey("logs.id"), primary_key=True),
    *_text("name", "number", "zone", "started"),
    Column("practice", Boolean, nullable=False),
)

entries = Table(
    "entries",
    metadata,
    _log(primary_key=True),
    Column("seq", Integer, primary_key=True, autoincrement=False),
    *_text("id", "kind", "subject", "at", "claimed", "received", "data", "author", "marks"),
    Index("entries_by_id", "log", "id", unique=True),
    Index("entries_by_subject", "log", "subject"),
    Index("entries_ordered", "log", "subject", sqlite_where=ORDERED, postgresql_where=ORDERED),
    Index("entries_lending", "log", "kind", sqlite_where=LENDING, postgresql_where=LENDING),
    Index("entries_linking", "log", "kind", sqlite_where=LINKING, postgresql_where=LINKING),
)

records = Table(
    "records",
    metadata,
    _log(primary_key=True),
    Column("id", Text, primary_key=True),
    # The number of the last entry that changed it.
    Column("seq", Integer, nullable=False),
    *_text("type", "body"),
    Index("records_by_seq", "log", "seq", unique=True),
)

held = Table(
    "held",
    metadata,
    _log(primary_key=True),
    Column("digest", Text, primary_key=True),
    *_text("raw", "reason", "author", "received", "outcome", "reviewed_by"),
)

photos = Table(
    "photos",
    metadata,
    _log(primary_key=True),
    Column("id", Text, primary_key=True),
    Column("jpeg", LargeBinary, nullable=False),
)

accounts = Table(
    "accounts",
    metadata,
    Column("id", Text, primary_key=True),
    *_text("username", "name", "password_hash", "roles"),
    Column("admin", Boolean, nullable=False),
    Column("active", Boolean, nullable=False),
    Index("accounts_by_username", "username", unique=True),
)

# Desk sessions that were signed out. Their cookies are still signed, so only this shuts them out.
ended_sessions = Table("ended_sessions", metadata, Column("id", Text, primary_key=True))

invites = Table(
    "invites",
    metadata,
    Column("code", Text, primary_key=True),
    Column("incident", Text, ForeignKey("incidents.id"), nullable=False),
    *_text("roles", "place", "place_kind", "created"),
    Column("withdrawn", Boolean, nullable=False),
    *_text("expires"),
)

phones = Table(
    "phones",
    metadata,
    Column("id", Text, primary_key=True),
    Column("incident", Text, ForeignKey("incidents.id"), nullable=False),
    *_text("token_hash", "name", "roles", "place", "place_kind", "joined", "last_contact"),
    # As the phone last reported them.
    Column("waiting", Integer, nullable=False),
    Column("clock_error", Integer, nullable=False),
    *_text("invite", "standing", "certificate", "asked", "handed_over"),
    Column("resending", Boolean, nullable=False),
    *_text("joined_as"),
    Column("joined_before_links", Boolean, nullable=False),
    Column("came_from", Text, nullable=False, server_default=""),
    Column("self_check", Text, nullable=False, server_default=""),
    Index("phones_by_token", "token_hash", unique=True),
)

secrets = Table(
    "secrets",
    metadata,
    Column("name", Text, primary_key=True),
    *_text("value"),
)

# An account's roles at one incident, in place of its usual ones.
incident_roles = Table(
    "incident_roles",
    metadata,
    Column("account", Text, ForeignKey("accounts.id"), primary_key=True),
    Column("incident", Text, ForeignKey("incidents.id"), primary_key=True),
    *_text("roles"),
)

gate_settings = Table(
    "gate_settings",
    metadata,
    Column("incident", Text, ForeignKey("incidents.id"), primary_key=True),
    *_text("ics221_since", "asks"),
    Column("arrival_inspections_since", Text, nullable=False, server_default=""),
    Column("release_inspections_since", Text, nullable=False, server_default=""),
)

posters = Table(
    "posters",
    metadata,
    Column("code", Text, primary_key=True),
    Column("incident", Text, ForeignKey("incidents.id"), nullable=False),
    *_text("place", "place_kind", "created", "expires", "withdrawn"),
)

poster_settings = Table(
    "poster_settings",
    metadata,
    Column("incident", Text, ForeignKey("incidents.id"), primary_key=True),
    *_text("notice", "wifi_name", "wifi_password"),
)

agency_kinds = Table(
    "agency_kinds",
    metadata,
    Column("name", Text, primary_key=True),
    *_text("resource_class"),
    Column("tile", Boolean, nullable=False),
    Column("position", Integer, nullable=False),
)

issuers = Table("issuers", metadata, Column("id", Text, primary_key=True), *_text("point", "name"))

# What an import added is in the log, under an author with the import's id. This is its progress and its report.
imports = Table(
    "imports",
    metadata,
    Column("id", Text, primary_key=True),
    _log(),
    *_text("name", "by", "started", "touched", "state", "report"),
    # The log's last number before it began, then how far it has come.
    *(Column(name, Integer, nullable=False) for name in ("since", "done", "total")),
    # The file, kept only while it is being previewed.
    Column("content", LargeBinary, nullable=False),
)

import_mappings = Table(
    "import_mappings",
    metadata,
    Column("import_id", Text, ForeignKey("imports.id"), primary_key=True),
    *_text("headings", "targets", "list_of"),
)

added_lists = Table(
    "added_lists",
    metadata,
    Column("incident", Text, ForeignKey("incidents.id"), primary_key=True),
    Column("id", Text, primary_key=True),
    *_text("name", "added_by", "added"),
    Column("seconds", BigInteger, nullable=False),
    *_text("brought_by"),
)

restores = Table(
    "restores",
    metadata,
    Column("number", Integer, primary_key=True),
    *_text("restored", "taken", "reached", "dismissed_by"),
    Column("carried_over", Boolean, nullable=False),
)

sent_forms = Table(
    "sent_forms",
    metadata,
    Column("key", Text, primary_key=True),
    *_text("at", "answer"),
    Index("sent_forms_by_time", "at"),
)
