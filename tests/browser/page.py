"""What a user does in the page, on top of dash[testing]'s browser."""

import time

from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains, Keys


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
        return self

    def close(self):
        foreign = [url for url in self.requests() if not url.startswith((self.address, "data:", "blob:"))]
        errors = self.errors()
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
        raise AssertionError(f"Never saw {what or look}. The page says: {self.text('body')[:1500]}")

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
        field = self.one(selector)
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(text or Keys.BACKSPACE, Keys.ENTER)

    def choose(self, selector, words):
        self.click(selector)
        self.click(".dash-dropdown-option", words)

    def upload(self, selector, *paths):
        self.one(f"{selector} input[type=file]").send_keys("\n".join(map(str, paths)))
