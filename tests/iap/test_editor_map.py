"""The map or sketch of the ICS 201."""

import random
from io import BytesIO

import pytest
from PIL import Image

from app.actions.iap import maps
from app.rules.core.errors import RefusedError
from app.store import photos
from tests.iap.at_the_desk import Office, sheet


def saved(picture, kind, **options):
    picture.save(file := BytesIO(), kind, **options)
    return file.getvalue()


def kept(content):
    return Image.open(BytesIO(maps.as_jpeg(content)))


def test_a_phones_photo_is_stood_upright_and_loses_its_camera_notes():
    notes = Image.Exif()
    notes.update({0x0112: 6, 0x010F: "A made-up camera"})
    picture = kept(saved(Image.new("RGB", (2400, 1800)), "JPEG", exif=notes))
    assert (picture.size, dict(picture.getexif())) == ((1500, 2000), {})


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "grey"),
    [("RGBA", (0, 0, 0, 0), "PNG", 255), ("I;16", 32768, "PNG", 128), ("CMYK", (0, 0, 0, 255), "JPEG", 0)],
)
def test_what_is_clear_is_white_and_other_colours_stay(mode, colour, kind, grey):
    assert kept(saved(Image.new(mode, (8, 8), colour), kind)).getpixel((4, 4)) == (grey,) * 3


def test_a_busy_picture_is_made_small_enough_to_store():
    noise = Image.frombytes("RGB", (1400, 1400), random.Random(1).randbytes(3 * 1400**2))
    assert len(maps.as_jpeg(saved(noise, "BMP"))) <= photos.BYTES_LIMIT


def test_what_is_no_whole_picture_is_refused_for_what_it_is():
    for content, cause in {
        b"": "empty",
        b"%PDF-1.7": "a PDF",
        b"\0\0\0\x18ftypheic": "HEIC",
        b"name,kind": "not a picture",
        saved(Image.linear_gradient("L"), "JPEG")[:-400]: "cut short",
        saved(Image.new("1", (8000, 8000)), "PNG"): "million pixels",
    }.items():
        with pytest.raises(RefusedError, match=cause):
            maps.as_jpeg(content)


def test_a_map_is_approved_with_the_plan_and_a_bad_upload_leaves_it_be(app, incident, desk, monkeypatch):
    office, action = Office(app, incident, desk), f"{desk.base}action-plan/1/map"

    def upload(content):
        return desk.send(desk.open(sheet("ics201")), action, map=(BytesIO(content), "map.png")).text

    # It is larger than any other request may be.
    assert "The map is saved" in upload(saved(Image.new("RGB", (1300, 1300)), "BMP"))
    assert "not a picture" in upload(b"name,kind")
    monkeypatch.setattr(maps, "UPLOAD_LIMIT", 100_000)
    assert "larger than the limit" in upload(bytes(200_000))
    assert Image.open(BytesIO(desk.get("action-plan/1/map.jpg").data)).size == (1300, 1300)
    assert "ICS 201" in desk.open("action-plan/1/approve").text
    desk.submit("action-plan/1/approve")
    desk.client.post(f"{action}/remove", data=desk.open(sheet("ics201")).forms[action])
    assert office.typed("ics201") == {}
    assert b"/Image" in desk.get("action-plan/1/ics201.pdf?version=1").data
