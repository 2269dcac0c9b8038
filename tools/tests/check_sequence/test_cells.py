# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-sequence accounts for every row and cell of a table."""

import random
import re
from xml.etree import ElementTree

import layouts
import pytest
from captures import cycles
from layouts import ANALOG_LAYOUTS, LOGIC_LAYOUTS, mapping, sample

THREE = ("VDD", "VIDEO", "LED_EN")
HEADER = ["Time (ms)", "VDD (V)", "VIDEO (V)", "LED_EN (V)"]
# The light is early in the second cycle alone, after the first 1000 ms and the first 1000 lines.
FIRST = cycles(1)
LATE_BREACH = [*FIRST, *((time + 1_050_000, *rest) for time, *rest in cycles(1, T5=40_000) if time)]
SPOILT = ["", "#N/A", "###", "?", "nan", "9.91E+37", "X", "oops", "1.2.3", "--"]


def table(edges, step=1000, logic=False):
    """Rows of cells, with a row for each sample, or for each change of logic levels."""
    data = sample(edges, THREE, step, rails=() if logic else ["VDD"], logic=logic, before=0)
    rows = [[f"{1000 * time:.2f}", *(str(each) if logic else f"{each:.3f}" for each in values)]
            for time, *values in data.rows()]
    return [row for row, last in zip(rows, [[], *rows]) if not logic or row[1:] != last[1:]]


def saved(rows, separator=","):
    return "".join(separator.join(f'"{cell}"' if separator in cell else cell for cell in row) + "\n"
                   for row in [HEADER, *rows])


def regrouped(rows, thousands, decimal, digits=2):
    marks = str.maketrans({",": thousands, ".": decimal})
    return [[f"{float(time):,.{digits}f}".translate(marks),
             *(cell.replace(".", decimal) for cell in rest)] for time, *rest in rows]


@pytest.fixture
def judge(check):
    return lambda text, *options: check(text, *options, panel="b170pw04")


@pytest.mark.parametrize("thousands, decimal, separator", [
    (",", ".", ","), (",", ".", "\t"), (".", ",", ";"), ("\xa0", ",", ";"), ("\u202f", ",", ","),
    ("'", ".", ";")])
@pytest.mark.parametrize("logic", [False, True], ids=["samples", "changes"])
def test_thousands_separators_change_nothing(judge, thousands, decimal, separator, logic):
    rows = table(LATE_BREACH, logic=logic)
    plain = judge(saved(rows))
    assert plain.broken == ["video to light"]
    for digits in (0, 2):
        assert judge(saved(regrouped(rows, thousands, decimal, digits), separator)) == plain


def test_a_figure_that_reads_two_ways_is_refused(judge):
    result = judge(saved([["0", *"000"], ["1,020", *"100"], ["1,040", *"110"]]))
    assert result.status == 2 and "line 3: '1,020' may be thousands or a fraction" in result.err


def test_a_separator_within_a_figure_does_not_move_the_columns(judge):
    rows = table(cycles(1))
    rows[100][1:2] = ["3", "300"]
    assert "line 102" in judge(saved(rows)).err


def over_range(rows, column, mark):
    return [[mark if at == column and float(cell) > 0.9 else cell for at, cell in enumerate(row)]
            for row in rows]


@pytest.mark.parametrize("mark", ["∞", "9.9E+37", "+9.90000000E+37", "Infinity"])
@pytest.mark.parametrize("logic", [False, True], ids=["samples", "changes"])
def test_over_range_is_high_on_a_logic_signal(judge, mark, logic):
    # The video is on for most of the rows from which the layout is told.
    for edges in (LATE_BREACH, cycles(1, lit=900_000)):
        rows = table(edges, logic=logic)
        assert judge(saved(over_range(over_range(rows, 2, mark), 3, mark))) == judge(saved(rows))


def test_over_range_on_a_rail_is_no_pass(judge):
    rows = table(cycles(1))
    rows[100][1] = "∞"
    result = judge(saved(rows))
    assert result.status == 2 and "VDD is over range at 0.100000 s" in result.err

    enable = saved(over_range(table(cycles(1), logic=True), 1, "∞"))
    assert judge(enable).status == 2 and judge(enable, "--enable", "VDD").status == 0


def test_over_range_can_be_drawn(judge, tmp_path):
    plot = tmp_path / "plot.svg"
    assert judge(saved(over_range(table(cycles(1)), 3, "∞")), "--plot", str(plot)).status == 0
    paths = [each.get("d", "") for each in ElementTree.parse(plot).iter()]
    assert any(paths) and not re.search("inf|nan", "".join(paths))


@pytest.mark.parametrize("cell", SPOILT)
def test_a_cell_that_cannot_be_read_is_named_by_its_line(judge, cell):
    rows = table(cycles(1))
    rows[300][3] = cell
    result = judge(saved(rows))
    assert result.status == 2 and "line 302" in result.err and "column 4" in result.err


@pytest.mark.parametrize("cell", ["", "oops"])
def test_a_spoilt_column_is_no_missing_probe(judge, cell):
    result = judge(saved([[*row[:3], cell] for row in table(LATE_BREACH)]))
    assert result.status == 2 and "line 2," in result.err


def test_a_channel_that_is_not_judged_need_not_be_readable(judge):
    rows = table(cycles(1))
    rng = random.Random(1)
    spare = saved([[*row, rng.choice([*SPOILT, "1.0"])] for row in rows])
    assert judge(spare.replace("\n", ",Spare\n", 1)) == judge(saved(rows))


def test_what_is_left_out_at_the_ends_gets_a_note(judge):
    rows = table(cycles(1))
    for text, note in [(saved(rows) + "600.00,3", f"line {len(rows) + 2}, '600.00,3',"),
                       (saved(rows) + "End of record\n", "'End of record',"),
                       (saved([["-2", "", "", ""], ["-1", "", "", ""], *rows]), "with 1 more")]:
        result = judge(text)
        assert result.status == 0 and re.search(f"note: .*{note}", result.out), result

    assert judge(saved([*rows[:-11], *([row[0], "", "", ""] for row in rows[-11:])])).status == 2
    assert judge(saved(table(cycles(1), logic=True)) + "600.00,1").status == 2


def test_rows_that_were_emptied_show_in_the_times(judge):
    rows = table(LATE_BREACH)
    rows[1090:1300] = [[""] * 4] * 210
    assert "unknown from 1.089000 to 1.300000 s" in judge(saved(rows)).err


def test_a_repeated_row_does_not_make_changes_into_samples(judge):
    rows = table(cycles(1, T5=190_000), logic=True)
    assert judge(saved([rows[0], *rows])) == judge(saved(rows))


def spoil(text, rng):
    """Some cells, or whole lines, of a stretch of the table's rows."""
    lines = text.splitlines()
    separator = ";" if ";" in lines[-2] else "," if "," in lines[-2] else None
    rows = [at for at, line in enumerate(lines) if re.match(r'[\s"]*[-+]?\d', line)]
    start = rng.choice([0, rng.randrange(len(rows))])
    end = rng.choice([start + 1, len(rows), rng.randint(start + 1, len(rows))])
    width = len(lines[rows[-1]].split(separator))
    columns = rng.sample(range(width), rng.choice([1, rng.randint(1, width)]))
    mark = rng.choice([*SPOILT, "∞"])
    if not mark:
        # A row with nothing left in it cannot be told from one that was never there.
        columns = columns[:width - 1]
    for at in rows[start:end]:
        lines[at] = (separator or " ").join(
            mark if column in columns and (mark != "∞" or re.match(r'"?\+?3[.,]', cell)) else cell
            for column, cell in enumerate(lines[at].split(separator)))
    return "\n".join([*lines, ""])


def reformat(text, rng):
    if rng.random() < 0.3 and ";" not in text and '"' not in text:
        text = text.replace(",", "\t").replace(".", rng.choice(".,"))
    if rng.random() < 0.3 and "\t" in text and "," not in text:
        text = re.sub(r"(?m)(^|\t)([1-9])(\d{3}\.)", r"\1\2,\3", text)
    return text.replace("\n", rng.choice(["\n", "\r\n"])).encode(rng.choice(["utf-8", "utf-16"]))


def test_a_breach_is_never_passed_however_it_is_saved_or_spoilt(judge):
    rng = random.Random(23)
    statuses = set()
    for _ in range(200):
        layout = rng.choice([*LOGIC_LAYOUTS, *ANALOG_LAYOUTS])
        edges = rng.choice([LATE_BREACH, cycles(1, T2=90_000), cycles(1, T6=100_000)])
        text, names = layout(sample(edges, THREE, 8000, logic=layout in LOGIC_LAYOUTS,
                                    before=96_000))
        is_spoilt = rng.random() < 0.8
        text = reformat(spoil(text, rng) if is_spoilt else text, rng)
        result = judge(text, *mapping(THREE, names), "--enable", "VDD")
        assert result.status in ((1, 2) if is_spoilt else (1,)), (layout.__name__, result, text)
        statuses.add(result.status)
    assert statuses == {1, 2}


def test_rows_before_a_spoilt_line_are_no_preamble(judge):
    text, names = layouts.sigrok(sample(cycles(2), THREE, 2000, logic=True))
    lines = text.splitlines()
    lines[100] = "oops"
    result = judge("\n".join(lines), *mapping(THREE, names))
    assert result.status == 2 and "line 101" in result.err
