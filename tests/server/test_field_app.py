"""The phone app has to load over a thin link."""

import gzip

from app.api.field_app import BUILT

DECODER = {"decoder.js", "zxing_reader.wasm"}
GZIP = {"Accept-Encoding": "gzip, br"}


def test_the_app_is_at_most_120_kb_as_served_besides_its_decoder(desk):
    served = {file: desk.get(f"/field/{file.name}", headers=GZIP).data for file in BUILT.iterdir()}
    assert [file.name for file, body in served.items() if gzip.decompress(body) != file.read_bytes()] == []
    assert sum(len(body) for file, body in served.items() if file.name not in DECODER) <= 120_000


def test_a_client_that_refuses_gzip_gets_the_plain_file(desk):
    with desk.get("/field/app.js", headers={"Accept-Encoding": "gzip;q=0"}) as answer:
        assert answer.data == (BUILT / "app.js").read_bytes()
        assert "Accept-Encoding" in answer.vary


def test_a_file_that_the_phone_has_is_not_sent_again(desk):
    etag = desk.get("/field/app.js", headers=GZIP).headers["ETag"]
    with desk.get("/field/app.js", headers=GZIP | {"If-None-Match": etag}) as answer:
        assert answer.status_code == 304
