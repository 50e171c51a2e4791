package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Summary;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.Decimals;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The XML that CI servers read, with lit's names for classes and cases. */
public final class XunitResults extends ResultOutput {
    private record Case(Verdict verdict, Duration elapsed, String message) {
        boolean isSkipped() {
            return verdict == Verdict.UNSUPPORTED || !verdict.wasReached();
        }
    }

    private final boolean onlyFailures;
    private final Map<String, Map<String, Case>> suites = new TreeMap<>();

    public XunitResults(Path path, boolean onlyFailures) {
        super(path);
        this.onlyFailures = onlyFailures;
    }

    @Override
    void write(Event event, OutputStream out) throws IOException {
        if (event instanceof Event.TestFinished finished) {
            Verdict verdict = finished.result().verdict();
            boolean explained = verdict.isFailure() || verdict == Verdict.UNSUPPORTED;
            add(
                    finished.test().name(),
                    new Case(
                            verdict,
                            finished.elapsed(),
                            explained ? finished.result().output() : ""));
        } else if (event instanceof Event.RunFinished finished) {
            for (Verdict verdict : List.of(Verdict.EXCLUDED, Verdict.SKIPPED)) {
                String why =
                        verdict == Verdict.EXCLUDED ? "Test not selected (--filter, --max-tests)" : "Test was not run";
                finished.summary().with(verdict).forEach(name -> add(name, new Case(verdict, Duration.ZERO, why)));
            }
            try {
                document(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8"), finished.summary());
            } catch (XMLStreamException e) {
                throw new IOException(e.getMessage(), e);
            }
        }
    }

    private void add(TestName name, Case result) {
        if (!onlyFailures || result.verdict().isFailure()) {
            suites.computeIfAbsent(name.suite(), key -> new TreeMap<>()).put(name.path(), result);
        }
    }

    private void document(XMLStreamWriter xml, Summary summary) throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        open(xml, "testsuites");
        xml.writeAttribute("time", seconds(summary.elapsed()));
        for (var suite : suites.entrySet()) {
            String name = legal(suite.getKey().replace('.', '-'));
            Collection<Case> cases = suite.getValue().values();
            open(xml, "testsuite");
            xml.writeAttribute("name", name);
            xml.writeAttribute("tests", Integer.toString(cases.size()));
            xml.writeAttribute(
                    "failures",
                    Long.toString(cases.stream()
                            .filter(each -> each.verdict().isFailure())
                            .count()));
            xml.writeAttribute(
                    "skipped",
                    Long.toString(cases.stream().filter(Case::isSkipped).count()));
            xml.writeAttribute(
                    "time", seconds(cases.stream().map(Case::elapsed).reduce(Duration.ZERO, Duration::plus)));
            for (var test : suite.getValue().entrySet()) {
                testCase(xml, name, legal(test.getKey()), test.getValue());
            }
            xml.writeEndElement();
        }
        xml.writeEndDocument();
        xml.writeCharacters("\n");
        xml.flush();
    }

    private static void testCase(XMLStreamWriter xml, String suite, String path, Case result)
            throws XMLStreamException {
        int slash = path.lastIndexOf('/');
        open(xml, "testcase");
        xml.writeAttribute(
                "classname",
                suite + "." + (slash < 0 ? suite : path.substring(0, slash).replace('.', '_')));
        xml.writeAttribute("name", path.substring(slash + 1));
        xml.writeAttribute("time", seconds(result.elapsed()));
        if (result.verdict().isFailure()) {
            xml.writeStartElement("failure");
            xml.writeAttribute("message", result.verdict().label());
            xml.writeCharacters(legal(result.message()));
            xml.writeEndElement();
        } else if (result.isSkipped()) {
            xml.writeEmptyElement("skipped");
            xml.writeAttribute("message", legal(result.message()));
        }
        xml.writeEndElement();
    }

    private static void open(XMLStreamWriter xml, String element) throws XMLStreamException {
        xml.writeCharacters("\n");
        xml.writeStartElement(element);
    }

    private static String seconds(Duration time) {
        return Decimals.fixed(Decimals.seconds(time), 2);
    }

    private static String legal(String text) {
        return Utf8.withoutControls(text);
    }
}
