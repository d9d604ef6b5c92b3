"""The viewer, driven by real events in headless Chromium."""

import html
import re
import subprocess
from pathlib import Path

from pytest import approx
from support import tinbench

EVENTS = """
const send = (Type, name, x, y, more) =>
    $('map').dispatchEvent(new Type(name, {clientX: x, clientY: y, ...more}));
const hover = (x, y) => (send(PointerEvent, 'pointermove', x, y), $('readout').textContent);
const settle = () => new Promise((done) => setTimeout(done, 300));
const log = (text) => document.title += '|' + text;
"""


def browse(script):
    page = Path("tinbench-view.html")
    page.write_text(f"{page.read_text()}<script>{EVENTS}(async () => {{{script}}})()</script>")
    options = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    options += ["--window-size=600,600", "--virtual-time-budget=5000", "--user-data-dir=profile"]
    dom = subprocess.check_output(["chromium", *options, page], text=True, timeout=200)
    return html.unescape(re.search("<title>(.*)</title>", dom)[1]).split("|")[1:]


def test_the_readout_follows_a_plane_through_pan_and_zoom():
    tinbench("view", "plane:500")
    readouts = browse("""
        log(hover(300, 250));
        send(PointerEvent, 'pointerdown', 300, 250, {buttons: 1});
        send(PointerEvent, 'pointermove', 340, 230, {buttons: 1});
        await settle();
        log(hover(340, 230));
        send(WheelEvent, 'wheel', 340, 230, {deltaY: -1500});
        await settle();
        log(hover(340, 230));""")
    first, *later = ([float(n) for n in re.findall(r"-?[\d.]+", text)] for text in readouts)
    assert len(later) == 2
    for x, y, height, slope, _ in later:
        assert [x, y] == approx(first[:2], abs=0.06)
        assert height == approx(x / 2 + y / 4 + 1, abs=0.05)
        assert slope == 29.2


def test_violations_are_stepped_through():
    Path("kite.off").write_text("OFF\n4 2 0\n0 0 0\n4 -1 0\n8 0 0\n4 1 0\n3 0 1 2\n3 0 2 3\n")
    tinbench("view", "kite.off")
    shown, text = browse("""
        $('next').click();
        log(!$('stepper').hidden);
        log($('violations').selectedOptions[0].text);""")
    assert shown == "true"
    assert "circle" in text
