"""A USB scanner, which is a keyboard that types very fast."""

_SHIFT = 8
# A German computer's characters for the keys that a US scanner presses.
GERMAN = {"Y": "Z", "Z": "Y", ":": "Ö", "-": "ß"}
_CODES = {":": "Semicolon", "-": "Minus"}
# The wait for a scan's next key is lengthened, so that a busy machine cannot cut one in two.
_PATIENT = """() => {
    const wait = (window.realTimeout ??= setTimeout);
    window.setTimeout = (act, ms) => wait(act, ms === 240 || ms === 720 ? 2000 : ms);
}"""


def type_as_scanner(page, text, layout=None, with_codes=True, stall=0):
    """Each key is stamped 5 ms after the last, however busy this machine is. It ends with Enter.

    With a `layout`, the computer takes some keys for others. Without `with_codes`, it cannot tell which were pressed.
    `stall` is a pause in the middle, in seconds.
    """
    devtools, start = (
        page.context.new_cdp_session(page),
        page.evaluate("(performance.timeOrigin + performance.now()) / 1000"),
    )
    page.evaluate(_PATIENT)
    for position, key in enumerate(text.replace("\r", "\n").replace("\x1e", "") + "\n"):
        pressed = {"key": "Enter", "text": "\r", "windowsVirtualKeyCode": 13} if key == "\n" else _key(key, layout)
        if not with_codes:
            pressed.pop("code", None)
        devtools.send(
            "Input.dispatchKeyEvent",
            {"type": "keyDown", "timestamp": start + position / 200 + (stall if position > 40 else 0), **pressed},
        )
    devtools.detach()


def _key(key, layout):
    if layout is None:
        return {"key": key, "text": key}
    code = _CODES.get(key) or (f"Digit{key}" if key.isdigit() else f"Key{key.upper()}")
    typed = layout.get(key, key)
    return {"key": typed, "text": typed, "code": code, "modifiers": _SHIFT if key.isupper() or key == ":" else 0}
