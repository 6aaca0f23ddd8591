"""What a user does in the page, on top of dash[testing]'s browser."""

import time

from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select


class Page:
    def __init__(self, browser, address, folder):
        self.browser, self.driver, self.address = browser, browser.driver, address.rstrip("/")
        self.downloads = folder / "downloads"
        self.downloads.mkdir()
        self.driver.implicitly_wait(0)
        self.driver.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.downloads)}
        )
        self.resize(1366, 768)

    def open(self, path="/", ready="#gantt .barlayer .point"):
        self.driver.get(self.address + path)
        self.one(ready)
        self.settle()
        return self

    def settle(self):
        """Panels out of sight are drawn after the others."""
        self.until(lambda: not self.all("[aria-busy]"), "every panel drawn")

    def close(self):
        foreign = [url for url in self.requests() if not url.startswith((self.address, "data:", "blob:"))]
        errors = self.errors()
        self.run("if (location.host) sessionStorage.clear(), localStorage.clear()")
        self.driver.get("about:blank")
        self.errors()  # requests that leaving cut off
        assert not foreign
        assert not errors

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]

    def requests(self):
        return self.run("return performance.getEntriesByType('resource').map(entry => entry.name)")

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def until(self, look, what=""):
        """The first true value of `look`."""
        deadline_s = time.monotonic() + self.browser.wait_timeout
        while time.monotonic() < deadline_s:
            try:
                if found := look():
                    return found
            except WebDriverException:  # the element is being redrawn
                pass
            time.sleep(0.05)
            if time.monotonic() > deadline_s - 1 and self.is_compiling():
                deadline_s += self.browser.wait_timeout
        raise AssertionError(f"Never saw {what or look}. The page says: {self.text('body')[:1500]}")

    def is_compiling(self):
        return "Compiling" in self.text(".busy")

    def all(self, selector):
        return self.browser.find_elements(selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector), selector)[0]

    def text(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('\\n')"
        return self.run(script, selector)

    def sees(self, selector, words):
        """The text of the elements, once it holds `words`."""
        return self.until(lambda: words in (text := self.text(selector)) and text, f"{words!r} in {selector}")

    def click(self, selector, words=""):
        def attempt():
            found = [each for each in self.all(selector) if words in each.get_attribute("textContent")]
            if found:
                self.run("arguments[0].scrollIntoView({block: 'center'})", found[0])
                found[0].click()
            return found

        self.until(attempt, f"{words!r} to click in {selector}")

    def click_on_figure(self, element):
        """Plotly takes clicks on a layer above its points."""
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        ActionChains(self.driver).move_to_element(element).pause(0.2).click().perform()

    def type(self, selector, text):
        field = self.reveal(selector)
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(text or Keys.BACKSPACE, Keys.ENTER)

    def choose(self, selector, words):
        if self.one(selector).tag_name == "select":
            self.reveal(selector)
            self.until(lambda: Select(self.one(selector)).select_by_visible_text(words) or True, words)
        else:
            self.click(selector)
            self.click(".dash-dropdown-option", words)

    def reveal(self, selector):
        """Unfold the sections that hold a field."""
        script = "for (let e = arguments[0]; (e = e.parentElement.closest('details')); ) e.open = true"
        self.run(script, self.one(selector))
        return self.one(selector)

    def value(self, selector):
        return self.one(selector).get_attribute("value")

    def downloaded(self, suffix):
        return self.until(lambda: [*self.downloads.glob(f"*{suffix}")], f"a {suffix} file")[0]

    def upload(self, selector, *paths):
        self.one(f"input[type=file]:is({selector}, {selector} *)").send_keys("\n".join(map(str, paths)))
