"""Checks that a screen passes axe-core and fits its width. MUSTER_SCREENSHOTS names a folder to save each in."""

import os
from pathlib import Path

AXE = (Path(__file__).parents[2] / "app/pwa/node_modules/axe-core/axe.min.js").read_text()
# Of the lines of a long list that have the very same elements and classes, three are enough.
_REPEATS = """[...document.querySelectorAll("tbody, ul, ol")].flatMap((list) => {
    const shape = (line) => [line, ...line.querySelectorAll("*")].map((it) => it.tagName + it.classList).join();
    return [...Map.groupBy([...list.children], shape).values()].flatMap((alike) => alike.slice(3));
})"""
# Only rules that can be serious are run. The 7:1 rule is made to take in what the 4.5:1 rule would find.
_FAULTS = """async (leftOut) => {
    const id = "color-contrast-enhanced", contrastRatio = {normal: {expected: 7}, large: {expected: 4.5}};
    axe.configure({checks: [{id, options: {...axe._audit.checks[id].options, contrastRatio}}]});
    const usual = (rule) => rule.enabled && !rule.tags.some((tag) => ["experimental", "deprecated"].includes(tag));
    const grave = axe._audit.rules.filter((rule) => usual(rule) && ["serious", "critical"].includes(rule.impact));
    const runOnly = grave.map((rule) => (rule.id === "color-contrast" ? id : rule.id));
    const {violations} = await axe.run(
        {exclude: [...REPEATS, ...leftOut]},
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
_PARTS = """[...document.querySelectorAll("body *")]
    .map((part) => [part.parentElement, part].map((it) => it.tagName + it.classList + (it.type ?? "")).join())"""


def inspect(page, name, left_out=()):
    """`left_out` has selectors of parts that another call has checked."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE + ";0")
    return [*(f"{name}: {fault}" for fault in page.evaluate(_FAULTS, list(left_out))), *measure(page, name)]


def measure(page, name):
    """The checks of size alone."""
    if folder := os.environ.get("MUSTER_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"))
    cramped = [*page.evaluate(_SMALL_TARGETS), *page.evaluate(_CUT_WORDS)] if "/field/" in page.url else []
    return [f"{name}: {fault}" for fault in (*page.evaluate(_TOO_WIDE), *cramped)]


def has_new_parts(page, seen):
    """Whether it has an element, by its own and its parent's tag and classes, that is not in `seen`. It adds them."""
    parts = set(page.evaluate(_PARTS)) - seen
    seen |= parts
    return bool(parts)
