package dev.runline.reports.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class TableFormatTest {
    private static final Table TABLE = new Table(
            "<t>",
            List.of("Program", "a&b"),
            List.of(
                    List.of(Cell.of("=cmd|<b>_%\\"), Cell.of(OptionalDouble.of(-1.5), 2)),
                    List.of(Cell.of("[x]\n~"), Cell.MISSING)));

    @Test
    void textIsAligned() {
        assertThat(TableFormat.TXT.render(TABLE)).isEqualTo("""
                Program        a&b
                =cmd|<b>_%\\  -1.50
                [x] ~            *
                """);
    }

    @Test
    void aFormulaStaysTextAndANumberStaysANumber() {
        assertThat(TableFormat.CSV.render(TABLE)).contains("'=cmd|<b>_%\\,-1.50\r\n");
    }

    @Test
    void htmlIsEscaped() {
        assertThat(TableFormat.HTML.render(TABLE))
                .contains("<h1>&lt;t&gt;</h1>", "a&amp;b", "=cmd|&lt;b&gt;")
                .doesNotContain("<b>");
    }

    @Test
    void texIsEscaped() {
        assertThat(TableFormat.TEX.render(TABLE))
                .contains(
                        "{lr}", "Program & a\\&b \\\\\n",
                        "=cmd\\textbar{}\\textless{}b\\textgreater{}\\_\\%\\textbackslash{} & -1.50",
                                "\n{}[x] \\textasciitilde{} & *");
    }

    @Test
    void texMakesNoDashesOrCurlyQuotes() {
        assertThat(TableFormat.TEX.render(new Table("", List.of(" [---x !`'\""), List.of())))
                .contains("{} [-{}-{}-x !\\textasciigrave{}\\textquotesingle{}\\texttt{\\char34}");
    }
}
