from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import event

from app.rules.core.errors import RefusedError
from app.store import group_commit, log, records
from app.store.database import db, writing
from tests.support.cast import author, sent, subject
from tests.support.running import eventually

pytestmark = pytest.mark.sqlite_only


def arriving_together(app, incident, batches):
    """Each one's receipts or its error, and the number of commits that they took."""
    commits = []

    def send(batch):
        with app.app_context():
            return log.append(incident.id, author("recorder"), batch, all_or_nothing=True)

    with ThreadPoolExecutor(len(batches)) as pool, writing():
        answers = [pool.submit(send, batches[0])]
        # The first leads, and waits for this transaction. The rest queue behind it.
        eventually(lambda: group_commit._leading.locked() and not group_commit._waiting)
        answers += [pool.submit(send, batch) for batch in batches[1:]]
        eventually(lambda: len(group_commit._waiting) == len(batches) - 1)
        event.listen(db.engine, "commit", commits.append)
    return [answer.exception() or answer.result() for answer in answers], len(commits) - 1


def check_in(name):
    return [sent("checked_in", subject(name), name=name)]


def test_batches_that_arrive_together_share_a_commit_and_a_repeat_is_stored_once(app, store, incident):
    repeated = check_in("Ana")
    answers, commits = arriving_together(app, incident, [repeated, check_in("Bo"), repeated, check_in("Di")])
    assert [receipt["status"] for (receipt,) in answers] == ["recorded"] * 4
    assert (commits, records.version(incident.id)) == (1, 3)


def test_one_that_fails_takes_no_other_with_it(app, store, incident):
    answers, _ = arriving_together(app, incident, [check_in("Ana"), [sent("checked_in")], check_in("Bo")])
    assert [type(answer) for answer in answers] == [list, RefusedError, list]
    assert sorted(each["fields"]["name"] for each in records.resources(incident.id)) == ["Ana", "Bo"]
