from components.dashboard import create_app
from components.editor.draft import Draft
from components.serving.access import Access
from tests.browser.page import Page


def test_a_link_survives_logging_in(chromium, dash_thread_server, tmp_path):
    dash_thread_server(create_app(Access(password="fair winds")), host="127.0.0.1")
    page, draft = Page(chromium, dash_thread_server.url, tmp_path), Draft.opened("sample:mongstad-run.toml")
    link = draft.model_copy(update={"values": draft.values | {"base.name": "Linked quay"}}).link
    page.open(link, "#password").one("#password").send_keys("foul winds\n")
    page.until(lambda: "not the password" in page.text("#notice"))
    assert all("403" in error for error in page.errors())
    page.one("#password").send_keys("fair winds\n")
    page.until(lambda: "Linked quay" in page.text("#results"))
    page.one("#gantt .barlayer .point")
    page.driver.delete_all_cookies()
    page.close()
