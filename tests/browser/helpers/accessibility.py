"""Checks that a screen passes axe-core, fits, shows no program's raw value and is not autocorrected.

MUSTER_SCREENSHOTS names a folder for a picture of each.
"""

import os
import re
from itertools import product
from pathlib import Path

AXE = (Path(__file__).parents[3] / "app/pwa/node_modules/axe-core/axe.min.js").read_text()
# Of the lines of a long list that have the very same elements and classes, three are enough.
_REPEATS = """[...document.querySelectorAll("tbody, ul, ol")].flatMap((list) => {
    const shape = (line) => [line, ...line.querySelectorAll("*")].map((it) => it.tagName + it.classList).join();
    return [...Map.groupBy([...list.children], shape).values()].flatMap((alike) => alike.slice(3));
})"""
# Only rules that can be serious are run. The 7:1 rule is made to take in what the 4.5:1 rule would find.
_FAULTS = """async () => {
    const id = "color-contrast-enhanced", contrastRatio = {normal: {expected: 7}, large: {expected: 4.5}};
    axe.configure({checks: [{id, options: {...axe._audit.checks[id].options, contrastRatio}}]});
    const usual = (rule) => rule.enabled && !rule.tags.some((tag) => ["experimental", "deprecated"].includes(tag));
    const grave = axe._audit.rules.filter((rule) => usual(rule) && ["serious", "critical"].includes(rule.impact));
    const runOnly = grave.map((rule) => (rule.id === "color-contrast" ? id : rule.id));
    const {violations} = await axe.run(
        {exclude: REPEATS},
        {runOnly, resultTypes: ["violations"], preload: false});
    return violations.map(({id, nodes}) => `${id}: ${nodes[0].html}`);
}""".replace("REPEATS", _REPEATS)
_TOO_WIDE = """[document.documentElement, ...document.querySelectorAll(".page, .scanning")]
    .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.className)"""
_SMALL_TARGETS = """[...document.querySelectorAll("a, button, summary, .tick, input:not([type=checkbox], [type=file])")]
    .filter((target) => target.checkVisibility() && Math.min(target.offsetWidth, target.offsetHeight) < 56)
    .map((target) => target.outerHTML)"""
_CUT_WORDS = """[...document.querySelectorAll("nav a, .strip strong")]
    .filter((box) => {
        const words = document.createRange();
        words.selectNodeContents(box);
        return words.getBoundingClientRect().width > box.getBoundingClientRect().width + 0.5;
    })
    .map((box) => `“${box.textContent.trim()}” does not fit`)"""
# A page with no script follows the browser by itself.
_DRAWN_AS = """(night) => night === (document.scripts.length
    ? document.documentElement.classList.contains("night") : matchMedia("(prefers-color-scheme: dark)").matches)"""
_PARTS = """[...document.querySelectorAll("body *")]
    .map((part) => [part.parentElement, part].map((it) => it.tagName + it.classList + (it.type ?? "")).join())"""
_AUTOCORRECTED = """[...document.querySelectorAll("input, textarea")]
    .filter((box) => ["text", "search", "textarea"].includes(box.type) && box.getAttribute("autocorrect") !== "off")
    .map((box) => `an iPhone would autocorrect ${box.outerHTML}`)"""
# All that a person can read or hear, folded away or not. The empty choice of a list may well be called "None".
_WORDS = """() => {
    const found = [document.title], texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const {data, parentElement} = texts.currentNode;
        if (!parentElement.closest("script, style, option[value='']")) found.push(data);
    }
    for (const name of ["aria-label", "title", "alt", "placeholder"])
        for (const part of document.querySelectorAll(`[${name}]`)) found.push(part.getAttribute(name));
    for (const box of document.querySelectorAll("input, textarea"))
        if (["text", "search", "tel", "textarea"].includes(box.type)) found.push(box.value);
    return found;
}"""
_RAW = re.compile(
    r"\b(undefined|null|NaN)\b|\bNone\b(?! (of|is|are|has|have|yet)\b)|\[object \w+\]|Invalid Date"
    r"|\d{4}-\d\d-\d\d(T\d\d:\d\d| \d\d:\d\d:\d\d)"
)
_saved = set()


def inspect(page, name):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE + ";0")
    faults = [*page.evaluate(_FAULTS), *page.evaluate(_AUTOCORRECTED)]
    return [*(f"{name}: {fault}" for fault in faults), *measure(page, name)]


def measure(page, name):
    """The quick checks: of size, and for raw values."""
    folder = os.environ.get("MUSTER_SCREENSHOTS")
    misfits = _in_six_looks(page, name, folder) if folder and name not in _saved else _misfits(page, name)
    return [*misfits, *(f"{name}: shows a raw value in “{words}”" for words in raw_values(page))]


def raw_values(page):
    """Lists the texts that hold what only a program should see, such as `undefined` or a stored time."""
    return [words.strip() for words in page.evaluate(_WORDS) if _RAW.search(words)]


def look(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({**page.viewport_size, "width": width})
    page.wait_for_function(_DRAWN_AS, arg=scheme == "dark")


def _in_six_looks(page, name, folder):
    _saved.add(name)
    faults, was = [], ("dark" if page.evaluate(_DRAWN_AS, True) else "light", page.viewport_size["width"])
    for scheme, width in product(("light", "dark"), (320, 390, 1280)):
        look(page, scheme, width)
        page.screenshot(path=Path(folder, f"{name}-{width}-{scheme}.png"), full_page=True)
        faults += _misfits(page, f"{name} at {width} px")
    look(page, *was)
    return faults


def _misfits(page, name):
    cramped = [*page.evaluate(_SMALL_TARGETS), *page.evaluate(_CUT_WORDS)] if "/field/" in page.url else []
    return [f"{name}: {fault}" for fault in (*page.evaluate(_TOO_WIDE), *cramped)]


def has_new_parts(page, seen):
    """Whether it has an element, by its own and its parent's tag and classes, that is not in `seen`. It adds them."""
    parts = set(page.evaluate(_PARTS)) - seen
    seen |= parts
    return bool(parts)
