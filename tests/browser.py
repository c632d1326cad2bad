"""The `browser` fixture: headless Chromium, for the tests of the HTML pages."""

import os
import shutil

import pytest

FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--window-size=1200,900"),
]
DRAW = """
const [plot, done] = arguments;
plot.scrollIntoView();
(function wait() { plot.classList.contains("drawn") ? done() : setTimeout(wait, 20); })();
"""


class Browser:
    """`driver` is Selenium's, for whatever these methods do not cover."""

    def __init__(self, driver):
        self.driver = driver

    def open(self, path):
        """Load a page, scroll through it until every plot is drawn, and fail on any error in the console."""
        self.driver.get(path.resolve().as_uri())
        for plot in self.find(".plot"):
            self.driver.execute_async_script(DRAW, plot)
        self.driver.execute_script("scrollTo(0, 0)")
        assert [entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"] == []
        assert self.driver.execute_script("return performance.getEntriesByType('resource').length") == 0

    def find(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.innerText ?? each.textContent)"
        return [" ".join(text.split()) for text in self.driver.execute_script(script, selector)]

    def hover(self, element):
        """The lines of the label that a plot shows with the mouse on this element."""
        from selenium.webdriver import ActionChains
        from selenium.webdriver.support.wait import WebDriverWait

        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        ActionChains(self.driver, duration=0).move_to_element(element).perform()
        WebDriverWait(self.driver, 20, 0.05).until(lambda _: self.find(".hovertext"))
        return self.texts(".hovertext .line") or self.texts(".hovertext")

    def screenshot(self, path):
        """Save the whole page as a PNG file."""
        self.driver.set_window_size(1200, self.driver.execute_script("return document.body.scrollHeight") + 200)
        self.driver.save_screenshot(str(path))
        self.driver.set_window_size(1200, 900)


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    from selenium import webdriver

    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium or not shutil.which("chromedriver"):
        pytest.skip("needs Chromium and chromedriver on the PATH (Debian: chromium, chromium-driver)")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    for flag in (*FLAGS, *as_root, f"--user-data-dir={tmp_path_factory.mktemp('chromium')}"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield Browser(driver)
