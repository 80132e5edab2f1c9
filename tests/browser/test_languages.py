"""Three languages, and access for everyone."""

import pytest
from playwright.sync_api import expect

from tests.browser.workbench import link
from tools.environment import WEB

HOMEWORK = link({"op": "dilation", "params": {"element": "11"}}, grid="0000/0110/0100/0000")


def test_the_language_follows_the_browser_and_can_be_switched(visit):
    bench = visit(HOMEWORK + "&tab=pixel&pixel=1,1", locale="vi-VN", wait=False)
    page = bench.page
    expect(page.locator(".step strong")).to_have_text("1. Phép giãn")
    expect(page.locator(".working")).to_contain_text("lấy đối xứng qua gốc")
    for query, found in (
        ("phep co", "Phép co"),
        ("LÀM DÀY", "Làm dày"),
        ("فرسايش", "Phép co"),
        ("opening", "Phép mở"),
    ):
        bench.button("Thêm bước").click()
        page.get_by_label("Tìm phép toán").fill(query)
        expect(page.get_by_role("dialog").locator("li strong").first).to_have_text(found)
        bench.button("Đóng", page.get_by_role("dialog")).click()

    page.get_by_label("Ngôn ngữ").select_option("fa")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    expect(page.locator(".step strong")).to_contain_text("گسترش")
    page.locator(".step-name").click()
    page.get_by_label("به‌صورت متن").fill("blob:3")
    expect(page.locator(".step")).to_contain_text("شکلی به نام")
    page.get_by_label("به‌صورت متن").fill("110")
    expect(page.locator(".working table").first).to_be_visible()
    directions = page.locator("canvas, .working table, [role=grid], math").evaluate_all(
        "all => all.map((one) => getComputedStyle(one).direction)"
    )
    assert set(directions) == {"ltr"}
    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", "fa")


def violations(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate((WEB / "node_modules/axe-core/axe.min.js").read_text("utf-8"))
    options = {"rules": {"target-size": {"enabled": True}}, "resultTypes": ["violations"]}
    found = page.evaluate("async (options) => (await axe.run(options)).violations", options)
    return [
        f"{one['id']}: {node['html'][:120]} {node['failureSummary'][-150:]}"
        for one in found
        for node in one["nodes"][:3]
    ]


@pytest.mark.parametrize("looks", ["theme=light", "theme=dark", "lang=fa"])
def test_axe_finds_no_violation(visit, looks):
    bench, found = visit(None, reduced_motion="reduce"), {}
    views = {
        f"{HOMEWORK[1:]}&tab=pixel&pixel=1,1": ".working table",
        link({"op": "histogram"}, matrix="1 2/2 3")[1:]: "tbody td",
        "lesson=erosion-dilation": ".live-figure .drawn",
        "exercise=predict-dilation&seed=5": "[role=gridcell]",
        "page=teacher": "textarea",
        "page=homework": ".answer [role=gridcell]",
        "page=homework&solution=1": ".result td[data-cell]",
        f"embed=1&{HOMEWORK[1:]}": ".step",
    }
    for view, awaited in views.items():
        bench.open(f"#{looks}&{view}", wait=False)
        expect(bench.page.locator(awaited).first).to_be_visible()
        found[view] = violations(bench.page)
    assert not any(found.values()), "\n".join(f"{view[:20]}: {one}" for view in views for one in found[view])
