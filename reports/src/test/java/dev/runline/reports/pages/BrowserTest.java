package dev.runline.reports.pages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.process.Environment;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.reports.Samples;
import dev.runline.reports.history.History;
import dev.runline.reports.server.Access;
import dev.runline.reports.server.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** The pages in Chromium, from a folder and from the server. With -Dscreenshots=DIR it saves a picture of each. */
class BrowserTest {
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String RUN = Addresses.run(SampleSite.NIGHTS);
    /** The lowest contrast of any text with what is behind it, as WCAG defines that. */
    private static final String CONTRAST = """
            const light = (colour) => colour.match(/[\\d.]+/g).slice(0, 3).map((c) => c / 255)
              .map((c) => c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4)
              .reduce((sum, c, i) => sum + c * [0.2126, 0.7152, 0.0722][i], 0.05);
            const behind = (e) => getComputedStyle(e).backgroundColor.startsWith('rgba') ? behind(e.parentElement) : getComputedStyle(e).backgroundColor;
            return Math.min(...Array.from(document.querySelectorAll('body *:not(option)'), (e) => {
              const ratio = light(getComputedStyle(e).color) / light(behind(e));
              return Math.max(ratio, 1 / ratio);
            }));""";

    private static ChromeDriver browser;
    private static Path site;
    private static String trend;
    private static String awkwardTrend;

    @BeforeAll
    static void start(@TempDir Path folder) {
        Optional<Path> chromium = new Environment(System.getenv()).which("chromium", folder);
        Optional<Path> driver = new Environment(System.getenv()).which("chromedriver", folder);
        assumeTrue(chromium.isPresent() && driver.isPresent(), "needs chromium and chromedriver");
        site = folder;
        try (History history = History.open(folder.resolve(History.FILE_NAME))) {
            SampleSite.fill(history);
            new StaticSite(history, folder).update(false);
            trend = SampleSite.trend(history, 1, "jmh :: Parse.module");
            awkwardTrend = SampleSite.trend(history, 2, "p" + Samples.AWKWARD);
        }
        SELENIUM.setLevel(Level.SEVERE);
        var options = new ChromeOptions()
                .setBinary(chromium.get().toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.get().toFile())
                        .withTimeout(PATIENCE)
                        .build(),
                options);
        browser.manage().timeouts().implicitlyWait(PATIENCE).scriptTimeout(PATIENCE);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
    }

    @BeforeEach
    void desktop() {
        emulate("light", 1200);
    }

    @AfterEach
    void nothingWentWrong() {
        assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    }

    private static void emulate(String scheme, int width) {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 1500, "deviceScaleFactor", 1, "mobile", false));
    }

    private static void open(String address) {
        browser.get(site.toUri() + address);
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    /** By a click, since typing into a list starts afresh after a pause. */
    private static void choose(String list, String start) {
        find(list)
                .findElement(By.xpath(".//option[starts-with(., '" + start + "')]"))
                .click();
    }

    private static List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"light, 1200", "dark, 1200", "light, 390", "dark, 390"})
    void everyPageFitsAndCanBeRead(String scheme, int width) throws IOException {
        emulate(scheme, width);
        for (String address : List.of(
                Addresses.INDEX, RUN, Addresses.machine(1), trend, Addresses.comparison(29, 30), Addresses.run(31))) {
            open(address);
            assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .as(address)
                    .isEqualTo(true);
            assertThat(((Number) browser.executeScript(CONTRAST)).doubleValue())
                    .as(address)
                    .isGreaterThanOrEqualTo(4.5);
            assertThat(find("body").getCssValue("background-color"))
                    .startsWith(scheme.equals("dark") ? "rgba(18," : "rgba(246,");
            if (System.getProperty("screenshots") != null) {
                AtomicFile.write(
                        Path.of(
                                System.getProperty("screenshots"),
                                address.replaceAll("\\W", "-") + "-" + scheme + "-" + width + ".png"),
                        browser.getScreenshotAs(OutputType.BYTES));
            }
        }
    }

    @Test
    void aRunLeadsWithWhatChangedInWords() {
        open(RUN);
        assertThat(find(".headline").getText()).isEqualTo("✗ 1 newly failing, 1 newly passing, 1 regressed");
        assertThat(texts("h2")).startsWith("First bad commit", "Suspected commit", "What changed");
        assertThat(find("#changes tbody").getText()).contains("nbody", "llc.exec_time", "regressed");
        find("#newly-failing tbody a").click();
        assertThat(find("[open]:target pre").getText()).contains("expected string not found");
    }

    @Test
    void tablesSortAndFilterByKeyboard() {
        open(RUN);
        new Actions(browser).sendKeys(Keys.TAB).perform();
        assertThat(browser.switchTo().activeElement().getText()).isEqualTo("Skip to the content");
        find("#programs input").sendKeys("");
        // Past the CSV link, the scrolling region and two headings.
        new Actions(browser)
                .sendKeys(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ENTER)
                .perform();
        assertThat(find("#programs th[aria-sort=ascending]").getText()).isEqualTo("native run");
        List<String> ascending = texts("#programs td:nth-child(3)");
        assertThat(ascending)
                .isSortedAccordingTo(Comparator.comparing(
                        time -> Double.parseDouble(time.split(" ", 2)[0]) / (time.endsWith("ms") ? 1000 : 1)));
        new Actions(browser).sendKeys(Keys.SPACE).perform();
        assertThat(texts("#programs td:nth-child(3)")).endsWith(ascending.get(0));
        find("#programs input").sendKeys("QUEENS pass");
        assertThat(texts("#programs tbody tr:not([hidden]) td:first-child")).containsExactly("SingleSource/queens");
        assertThat(find("#programs [role=status]").getText()).isEqualTo("1 of 8 rows");
    }

    @Test
    void aTrendHasItsSpreadAndChangePoints() {
        open(trend);
        assertThat(browser.executeScript("return Chart.getChart('chart').data.datasets.map((set) => set.data.length)"))
                .isEqualTo(List.of(30L, 30L, 30L));
        assertThat(find("#points").getText())
                .contains("improved", Samples.commit(18).substring(0, 10), "run 19");
        open(RUN);
        find("#changes tbody a").click();
        // The chart has its label once the scripts have run.
        find("#chart[aria-label*=' over 30 runs']");
        choose("#metric", "jit.compile_time");
        assertThat(browser.getCurrentUrl()).endsWith("#jit.compile_time");
        browser.navigate().refresh();
        assertThat(find("#chart").getDomAttribute("aria-label")).startsWith("jit.compile_time over 30 runs");
    }

    @Test
    void namesStayText() {
        for (String address : List.of(Addresses.run(31), Addresses.machine(2), awkwardTrend)) {
            open(address);
            assertThat(find("h1").getText()).contains(Samples.AWKWARD);
            assertThat(browser.executeScript("return window.ran ?? document.images.length"))
                    .isEqualTo(0L);
        }
    }

    @Test
    void theServersPagesWorkUnderItsContentPolicy() {
        try (var server = new WebServer(
                site.resolve(History.FILE_NAME),
                "127.0.0.1",
                0,
                new Access(Optional.empty(), false, 1000),
                Assertions::fail)) {
            String root = "http://127.0.0.1:" + server.port() + "/";
            browser.get(root + trend);
            assertThat(find("#chart").getDomAttribute("aria-label")).startsWith("exec_time over 30 runs");
            browser.get(root + Addresses.machine(1));
            choose("select[name=before]", "run 5,");
            find("form button").click();
            find("#measurements");
            assertThat(find("#changes").getText()).contains("Parse.module", "improved");

            assertThat(find("h1").getText()).isEqualTo("Run 5 against run 30");
            browser.get("about:blank");
        }
    }
}
