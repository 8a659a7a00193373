"""The whole report, opened from disk in a real browser."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from commands import ROOT, Validated, catalogue_case


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    command = ["validate", "--out", out, "--baseline", ROOT / "tests/baselines"]
    # Another BLAS kernel than the one that the other tests run on must not trip the gate.
    environment = os.environ | {"OPENBLAS_CORETYPE": "Nehalem"}
    run = subprocess.run(
        [sys.executable, "-m", "corobench", *command],
        capture_output=True,
        text=True,
        env=environment,
    )
    assert run.returncode == 0, run.stderr
    return out


@pytest.fixture(scope="module")
def failing_report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("failing")
    case = catalogue_case("lee-frame-elastic", folder, ("E = 720,", "E = 756,"))
    run = Validated(folder / "out", case, "missing.toml", "--baseline", ROOT / "tests/baselines")
    assert run.status == 2
    return run.out


@pytest.fixture
def page(browser):
    opened = browser.new_page()
    yield opened
    opened.close()


def local(url):
    return Path(url2pathname(urlparse(url).path))


def test_the_report_is_under_15_megabytes(report):
    assert sum(path.stat().st_size for path in report.rglob("*")) < 15e6


@pytest.mark.parametrize("which", ["report", "failing_report"])
def test_every_page_opens_with_no_error_no_network_and_no_sideways_scroll(page, request, which):
    folder, faults = request.getfixturevalue(which), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("requestfailed", lambda it: faults.append(it.url))
    page.on("request", lambda it: it.url.startswith("file:") or faults.append(it.url))
    page.set_viewport_size({"width": 400, "height": 100})  # Painting more would show nothing more.
    pages, linked = sorted(folder.rglob("*.html")), set()
    for path in pages:
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(it => it.open = true)")
        assert page.evaluate("[...document.images].every(it => it.naturalWidth > 0)"), path
        for link in set(page.evaluate("[...document.links].map(it => it.href)")):
            assert local(link).is_file(), (path, link)
            linked.add(local(link))
            if fragment := urlparse(link).fragment:
                assert f'id="{fragment}"' in local(link).read_text("utf-8"), (path, link)
        for width in sorted((400, 1400), key=lambda it: it != page.viewport_size["width"]):
            page.set_viewport_size({"width": width, "height": 100})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, (path, width)
    assert not faults
    assert set(pages) <= linked


def test_no_label_in_a_figure_overlaps_another_or_is_cut_off(page, report, failing_report):
    clashes = """figures => {
        document.body.innerHTML = figures.map(it => `<div>${it}</div>`).join("");
        const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
        const labels = [...document.querySelectorAll("div > svg")].map(svg => {
            const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll("text")];
            const boxes = texts.map(it => it.getBoundingClientRect());
            const outside = (a) => a.left < frame.left - 1 || a.right > frame.right + 1
                || a.top < frame.top - 2 || a.bottom > frame.bottom + 2;
            const clash = (a, i) => outside(a) || boxes.some((b, j) => j < i && meet(a, b));
            return texts.filter((_, i) => clash(boxes[i], i)).map(it => it.textContent);
        });
        document.body.innerHTML = "";
        return labels;
    }"""
    paths = [*report.rglob("*.svg"), *failing_report.rglob("*.svg")]
    labels = page.evaluate(clashes, [it.read_text("utf-8") for it in paths])
    found = {f"{at.parent.name}/{at.name}": it for at, it in zip(paths, labels, strict=True) if it}
    assert not found


def test_silvas_figures_are_all_drawn_in_order_and_say_what_stands_in(page, report):
    page.goto((report / "silva.html").as_uri())
    numbers = [it.split()[1] for it in page.locator("h3").all_inner_texts()[:-1]]
    assert numbers == [f"6.{it}." for it in (2, 3, 4, 5, 6, 7, 9, 10, 12, 14, 15)]
    captions = page.locator("figure:has(img) figcaption").all_inner_texts()
    assert len(captions) == len(numbers) + 1
    assert all("stand in their place" in it for it in captions[:-1])
    assert all("de Souza" in it and "Cichon" in it for it in captions[2:4])
    assert "caption says that the element is Bernoulli 2" in captions[4]
    assert "“Bernoulli 2” is shallow-arch" in page.locator("main").inner_text()


def test_a_larger_side_load_lowers_every_peak_of_the_asymmetric_frame(page, report):
    page.goto((report / "silva.html").as_uri())
    rising, *peaked = (
        page.locator(f"#side-load td:nth-child({it})").all_inner_texts() for it in range(2, 6)
    )
    assert set(rising) == {"rises"}
    for column in peaked:
        peaks = [float(it.split()[0]) for it in column]
        assert len(peaks) == 4
        assert peaks == sorted(set(peaks), reverse=True)


def test_a_cases_studies_show_their_overlays(page, report):
    page.goto((report / "cases/lee-frame-plastic/index.html").as_uri())
    assert page.locator("h3:has-text('Paths by') + figure img:visible").count() == 3
    page.goto((report / "comparison.html").as_uri())
    assert "Not tested" not in page.locator("main").inner_text()


def test_the_slider_works_by_mouse_and_by_keyboard(page, report):
    page.goto((report / "cases/lee-frame-plastic/index.html").as_uri())
    slider = page.locator(".slider").first
    handle = slider.locator("input")

    def state():
        dots = [it.get_attribute("d").count("M") for it in slider.locator(".yielded path").all()]
        frame = slider.locator(".frame").get_attribute("d")
        return slider.locator(".marker").get_attribute("style"), frame, sum(dots), dots[-1]

    handle.press("Home")
    start = state()
    assert (slider.locator("output").inner_text(), start[2]) == ("λ = 0", 0)
    handle.press("ArrowRight")
    assert all(now != before for now, before in zip(state()[:2], start[:2], strict=True))
    handle.press("End")
    end = state()
    assert slider.locator("output").inner_text().startswith("End: λ = 2.3")
    box = handle.bounding_box()
    page.mouse.click(box["x"] + 0.4 * box["width"], box["y"] + box["height"] / 2)
    assert 0 < state()[2] < end[2]
    assert state()[3] < end[3]  # The darkest dots grow in number.
    assert state()[:2] not in (start[:2], end[:2])


def test_without_a_script_and_in_print_the_static_shapes_remain(browser, report):
    for options, media in (({"java_script_enabled": False}, "screen"), ({}, "print")):
        page = browser.new_page(**options)
        page.emulate_media(media=media)
        page.goto((report / "cases/lee-frame-elastic/index.html").as_uri())
        assert not page.locator(".slider").is_visible()
        assert page.locator(".gallery img:visible").count() == 4
        page.close()


def test_the_front_page_puts_failures_first_and_groups_the_rest(page, report, failing_report):
    page.goto((report / "index.html").as_uri())
    assert {"Silva's frames", "Linear frames"} <= set(page.locator("h2").all_inner_texts())
    cases = json.loads((report / "results.json").read_text("utf-8"))["cases"]
    checks = (it for case in cases for it in case["checks"])
    kinds = Counter("order" if it["measure"] == "order" else it["kind"] for it in checks)
    assert set(page.locator(".evidence a").all_inner_texts()) == {
        f"{count} {kind}" for kind, count in kinds.items()
    }
    page.goto((failing_report / "index.html").as_uri())
    assert page.locator("h2").first.inner_text() == "Failures"


def test_one_screen_holds_the_verdict_and_the_five_problems_over_their_references(page, report):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((report / "index.html").as_uri())
    titles = ["Lee frame", "Cantilever", "Toggle", "Asymmetric frame", "Examples 6.x"]
    assert page.locator(".problem h3").all_inner_texts() == titles
    for part in (".verdict", ".problems", ".key", ".evidence"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 800, part
    figures = page.locator(".problem a > .miniature").all()
    assert len(figures) == 10
    # A point of an exact reference lies on the line that is drawn.
    off_the_line = """figure => {
        const lines = [...figure.querySelectorAll(".computed")];
        const marks = figure.querySelector(".mark.exact, .mark.peer").getAttribute("d");
        return [...marks.matchAll(/M([-.0-9]+),([-.0-9]+)/g)]
            .map(([, x, y]) => new DOMPoint(+x, +y))
            .map(point => !lines.some(line => line.isPointInStroke(point)));
    }"""
    for figure in figures:
        assert set(figure.evaluate(off_the_line)) == {False}, figure.get_attribute("aria-label")
    assert figures[0].locator(".mark.digitized").count() == 1


def listed(page):
    return set(page.locator(".cases code:visible").all_inner_texts())


def choose(page, name, words):
    option = page.locator(f"[name={name}] option", has_text=re.compile(f"^{words} \\("))
    page.select_option(f"[name={name}]", option.get_attribute("value"))


def test_the_filters_combine_and_can_be_cleared(page, report):
    cases = json.loads((report / "results.json").read_text("utf-8"))["cases"]
    page.goto((report / "index.html").as_uri())
    choose(page, "evidence", "digitized")
    assert listed(page) == {
        case["name"] for case in cases if any(it["kind"] == "digitized" for it in case["checks"])
    }
    choose(page, "feature", "yielding")
    assert "lee-frame-plastic" in listed(page)
    assert not {"lee-frame-elastic", "plastic-moments"} & listed(page)
    choose(page, "family", "Linear frames")
    assert (listed(page), page.locator("h2:visible").count()) == (set(), 0)
    assert page.inner_text("output") == f"0 of {len(cases)} cases"
    page.click("text=Show all")
    assert len(listed(page)) == len(cases)


def test_a_filter_still_holds_on_coming_back_from_a_case(page, report):
    page.goto((report / "index.html").as_uri())
    choose(page, "feature", "space frames")
    chosen = listed(page)
    assert {"truss-space", "example-6-1"} & chosen == {"truss-space"}
    page.locator(".cases a:visible").first.click()
    page.go_back()
    page.wait_for_selector(".filtered", state="attached")
    assert listed(page) == chosen


def test_without_a_script_and_in_print_the_front_page_is_whole(browser, page, report):
    names = {it.name for it in (report / "cases").iterdir()}
    page.goto((report / "index.html").as_uri())
    choose(page, "feature", "hinges")
    page.emulate_media(media="print")
    plain = browser.new_page(java_script_enabled=False)
    plain.goto((report / "index.html").as_uri())
    for it in (page, plain):
        assert listed(it) == names
        assert not it.locator(".filters").is_visible()
        assert it.locator(".problem a > .miniature:visible").count() == 10
    plain.close()


def test_every_page_links_to_the_same_pages(page, report, failing_report):
    for folder in (report, failing_report):
        for path in (*folder.glob("*.html"), folder / "cases/lee-frame-elastic/index.html"):
            page.goto(path.as_uri())
            links = page.eval_on_selector_all("nav a", "links => links.map(it => it.href)")
            assert set(map(local, links)) >= set(folder.glob("*.html")), path


def test_the_examples_show_their_matrices_whole_on_a_screen_and_on_paper(page, report):
    for name, count in (("6-1", 3), ("6-2", 6), ("6-5", 9)):
        page.goto((report / f"cases/example-{name}/index.html").as_uri())
        for media, width in (("screen", 1280), ("print", 688)):  # A4, less its margins
            page.emulate_media(media=media)
            page.set_viewport_size({"width": width, "height": 800})
            widths = page.eval_on_selector_all(".matrix", "all => all.map(it => it.offsetWidth)")
            assert len(widths) == count
            assert max(widths) <= page.locator("main").bounding_box()["width"], (name, media)
