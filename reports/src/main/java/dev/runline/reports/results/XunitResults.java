package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Summary;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The XML that CI servers read, with lit's names for classes and cases. */
public final class XunitResults extends ResultOutput {
    /** {@code part} is the name of a sub-result, whose class is its test. */
    private record Case(String path, Optional<String> part, ResultCode code, Duration elapsed, String message) {
        static Case of(TestName test, Optional<String> part, Result result, Duration elapsed) {
            Verdict verdict = result.verdict();
            boolean explained = verdict.isFailure()
                    || verdict == Verdict.UNSUPPORTED
                    || result.code().equals(ResultCode.UNAFFECTED);
            return new Case(
                    test.path(),
                    part,
                    result.code(),
                    elapsed,
                    explained ? result.output() : verdict.wasReached() ? "" : notRun(verdict));
        }

        Verdict verdict() {
            return code.verdict();
        }

        boolean isSkipped() {
            return verdict() == Verdict.UNSUPPORTED || !verdict().wasReached();
        }
    }

    /** The tests that were skipped once they had started, which the summary lists too. */
    private final Set<TestName> heard = new HashSet<>();

    private final boolean onlyFailures;
    private final Map<String, List<Case>> suites = new TreeMap<>();

    public XunitResults(Path path, boolean onlyFailures) {
        super(path);
        this.onlyFailures = onlyFailures;
    }

    @Override
    void write(Event event, OutputStream out) throws IOException {
        if (event instanceof Event.TestFinished finished) {
            TestName name = finished.test().name();
            add(name, Case.of(name, Optional.empty(), finished.result(), finished.elapsed()));
            finished.result()
                    .parts()
                    .forEach((key, part) -> add(
                            name,
                            Case.of(name, Optional.of(key), part, part.elapsed().orElse(Duration.ZERO))));
            if (!finished.result().verdict().wasReached()) {
                heard.add(name);
            }
        } else if (event instanceof Event.RunFinished finished) {
            for (Verdict verdict : List.of(Verdict.EXCLUDED, Verdict.SKIPPED)) {

                for (TestName name : finished.summary().with(verdict)) {
                    if (!heard.contains(name)) {
                        add(name, Case.of(name, Optional.empty(), Result.of(verdict, ""), Duration.ZERO));
                    }
                }
            }
            try {
                document(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8"), finished.summary());
            } catch (XMLStreamException e) {
                throw new IOException(e.getMessage(), e);
            }
        }
    }

    private static String notRun(Verdict verdict) {
        return verdict == Verdict.EXCLUDED ? "Test not selected (--filter, --max-tests)" : "Test was not run";
    }

    private void add(TestName name, Case result) {
        if (!onlyFailures || result.verdict().isFailure()) {
            suites.computeIfAbsent(name.suite(), key -> new ArrayList<>()).add(result);
        }
    }

    private void document(XMLStreamWriter xml, Summary summary) throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        open(xml, "testsuites");
        xml.writeAttribute("time", seconds(summary.elapsed()));
        for (var suite : suites.entrySet()) {
            String name = legal(suite.getKey().replace('.', '-'));
            // Two suites may have one name, and so two results one path.
            List<Case> cases = suite.getValue();
            cases.sort(Comparator.comparing(Case::path));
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
                    "time",
                    seconds(cases.stream()
                            .filter(each -> each.part().isEmpty())
                            .map(Case::elapsed)
                            .reduce(Duration.ZERO, Duration::plus)));
            for (Case test : cases) {
                testCase(xml, name, legal(test.path()), test);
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
        String folder =
                suite + "." + (slash < 0 ? suite : path.substring(0, slash).replace('.', '_'));
        String file = path.substring(slash + 1);
        xml.writeAttribute("classname", result.part().isEmpty() ? folder : folder + "." + file.replace('.', '_'));
        xml.writeAttribute("name", legal(result.part().orElse(file)));
        xml.writeAttribute("time", seconds(result.elapsed()));
        if (result.verdict().isFailure()) {
            xml.writeStartElement("failure");
            xml.writeAttribute("message", legal(result.code().label()));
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
