"""Numbers that are not what they seem: wrapped samples, a heading 0, a bare total, and digits grouped by spaces."""

import json

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from scipy.signal import lfilter

from app.cli import main
from app.files.reading import Ambiguous, Reading, TextInColumn
from app.files.records import read_record
from app.files.tables import parse_table

STEPS = np.arange(800)
SMOOTH = (100 * np.sin(0.23 * STEPS + 1) + 30 * np.sin(0.071 * STEPS)).round(2)
REVERSALS = np.random.default_rng(0).integers(1, 999, 800) * (-1.0) ** STEPS
NEW_DOUBTS = ("one signal", "pandas", "sum of the values", "one number")


@pytest.fixture
def read(tmp_path):
    def read(text, channel=None, **choices):
        (tmp_path / "record").write_text(text, "utf-8")
        return read_record(tmp_path / "record", channel, Reading(**choices))

    return read


def lines(values, width=1, separator=" ", form="{:.2f}"):
    cells = [form.format(value) for value in values]
    return "".join(separator.join(cells[at : at + width]) + "\n" for at in range(0, len(cells), width))


def french(*numbers):
    return " ".join(f"{number:,.1f}".replace(",", " ").replace(".", ",") for number in numbers) + "\n"


@pytest.mark.parametrize("signal", [SMOOTH, REVERSALS], ids=["smooth", "reversals"])
@pytest.mark.parametrize(("width", "separator"), [(8, " "), (5, ","), (10, "\t"), (4, ";")])
def test_a_wrapped_signal_is_pointed_out_and_can_be_read_whole(read, signal, width, separator):
    text = lines(signal, width, separator)
    assert f"one signal written {width} values to a line" in read(text).warnings[0]
    whole, channel = read(text, shape="wrapped"), read(text, shape="columns")
    assert (whole.samples.tolist(), whole.warnings) == (signal.tolist(), ())
    assert (channel.samples.tolist(), channel.warnings) == (signal[::width].tolist(), ())


def test_a_wrapped_signal_that_starts_at_rest_shows_at_its_end(read):
    assert "one signal" in read(lines(np.r_[np.zeros(40_000), np.tile(SMOOTH, 10)], 8)).warnings[0]


def test_a_short_last_line_gives_wrapped_noise_away(read):
    noise = np.random.default_rng(1).normal(0, 50, 797).round(2)
    with pytest.raises(Ambiguous, match="line 100 is shorter"):
        read(lines(noise, 8))
    assert "one signal" in read(lines(noise, 8, ",")).warnings[0]
    assert read(lines(noise, 8), shape="wrapped").samples.tolist() == noise.tolist()


def test_a_wrapped_signal_keeps_its_title_footer_and_line_numbers(read):
    signal = np.tile(SMOOTH, 200)  # over a megabyte, so more than one block
    text = "Load (kN)\n" + lines(signal, 8, ";").replace(".", ",")
    record = read(text + "End of data\n", shape="wrapped")
    assert (record.channel, record.unit, record.samples.tolist()) == ("Load", "kN", signal.tolist())
    assert "line 20002" in record.warnings[0]
    with pytest.raises(TextInColumn, match="line 20002: “OVER”"):
        read(text + "1;OVER;2\n", shape="wrapped")


def test_a_faulty_first_line_of_a_wrapped_signal_is_not_dropped_in_silence(read):
    assert "Line 1 is left out" in read("about " + lines(SMOOTH, 8, ","), shape="wrapped").warnings[0]


def test_a_wrapped_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        for at in range(100):
            sheet.write_row(at, 0, SMOOTH[:797][8 * at : 8 * at + 8])
    assert "one signal" in read_record(tmp_path / "book.xlsx", None, Reading()).warnings[0]
    assert read_record(tmp_path / "book.xlsx", None, Reading(shape="wrapped")).samples.tolist() == SMOOTH[:797].tolist()


def test_the_flag_that_the_warning_names_works(tmp_path, capsys):
    (tmp_path / "record").write_text(lines(SMOOTH, 8))
    assert main(["rainflow", str(tmp_path / "record"), "--shape", "wrapped", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["samples"] == 800


def test_the_heading_of_an_unnamed_pandas_column_is_left_out(read):
    values = np.r_[SMOOTH + 500, 500]
    text = pd.Series(values).to_csv(index=False)
    record = read(text)
    assert record.samples.tolist() == values.tolist()
    assert "line 1 is left out as a heading" in record.warnings[0]
    assert read(text, first_line=1).samples.tolist() == [0, *values]


@pytest.mark.parametrize("values", [SMOOTH * np.pi, (SMOOTH + 500).astype(int), np.array([401.5, 420.25, 390.75])])
def test_a_first_zero_that_may_be_a_heading_is_pointed_out(read, values):
    text = pd.Series(values).to_csv(index=False)
    assert "may be a heading" in read(text).warnings[0]
    assert read(text, first_line=1).warnings == ()
    record = read(text, first_line=2)
    assert (record.samples.tolist(), record.warnings) == (values.tolist(), ())


@pytest.mark.parametrize(
    "text",
    [
        lines(100 * np.sin(0.1 * STEPS), form="{:g}"),
        lines([0, *SMOOTH + 500]),
        "load\n0\n" + lines(SMOOTH + 500),
        lines([0, *[100, 10] * 20], form="{}"),
        lines([0, 400, 300, 450, 320], form="{}"),
        lines([50, *[100, -100] * 20, 50], form="{}"),
        lines(100 * np.sin(np.arange(201) * np.pi / 10)),
        lines([*SMOOTH, 5000]),
    ],
)
def test_a_true_zero_or_last_value_is_kept_in_silence(read, text):
    record = read(text)
    assert (len(record.samples), record.warnings) == (text.count("\n") - text.count("load"), ())


@pytest.mark.parametrize("repeats", [1, 40])
@pytest.mark.parametrize("heading", ["", "load\n"])
def test_a_total_under_a_lone_column_is_left_out(read, heading, repeats):
    values = np.tile(SMOOTH * np.pi + 500, repeats)  # summed before they are rounded
    text = heading + lines([*values, values.sum()])
    record = read(text)
    assert record.samples == pytest.approx(values, abs=0.0051)
    assert f"Line {text.count(chr(10))}, " in record.warnings[0]
    assert "left out as their total" in record.warnings[0]
    assert read(text + lines([values.sum()])).samples.max() == pytest.approx(values.sum())


@pytest.mark.parametrize("values", [[120, 80, 150, 60], [*SMOOTH, -SMOOTH.sum() + 17.123]])
def test_a_total_that_could_be_a_load_is_kept_and_pointed_out(read, values):
    record = read(lines([*values, sum(values)], form="{:.3f}"))
    assert len(record.samples) == len(values) + 1
    assert "but is taken as a load" in record.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "".join(french(n / 10, 3000 + 10 * value) for n, value in enumerate(SMOOTH)),
        "".join(french(n / 10, 20 * value) for n, value in enumerate(SMOOTH)),
        "".join(f"{n} " + french(20 * value) for n, value in enumerate(SMOOTH)),
        "Time (s) Load (N)\n" + "".join(french(n / 10, 1500 + value) for n, value in enumerate(SMOOTH)),
        "Time Axial load\n" + french(0, 1234.5) + french(0.1, 1050) + french(0.2, 1300),
        french(1234.5, 12) + french(15, 2345.5) + french(1500, 11),
        "t F\n0.0 1 200\n0.1 -2 300\n0.2 1 500\n",
    ],
)
def test_digits_grouped_by_spaces_between_spaces_are_refused(read, text):
    for reader in (read, parse_table):
        with pytest.raises(Ambiguous, match=r"line \d+: “\d \d{3}(,\d)?” seems to be one number"):
            reader(text)


def test_what_may_be_grouped_is_pointed_out_until_the_separator_is_confirmed(read):
    text = "".join(french(n / 10, 1500 + value) for n, value in enumerate(SMOOTH))
    assert "Line 1: “1 584,2” is read as separate columns" in read(text).warnings[0]
    assert read(text, "Column 3", delimiter="space", time_column="Column 1").warnings == ()


def test_a_grouped_number_far_down_is_named(read):
    with pytest.raises(TextInColumn, match=r"line 802: .* “1 234,5” is one number"):
        read("t F\n" + "".join(french(n / 10, value) for n, value in enumerate(SMOOTH)) + french(80, 1234.5))


@pytest.mark.parametrize("row", ["{};{}\n", "{}\t{}\n"])
def test_grouped_digits_are_read_between_other_separators(read, row):
    text = "t" + row[2] + "F\n" + "".join(row.format(n, french(v).strip()) for n, v in enumerate([1234.5, -987, 2050]))
    assert read(text).samples.tolist() == [1234.5, -987, 2050]


def clean_record(random):
    """Channels that are independent, nearly equal, scaled or delayed, as a logger writes them."""
    count, width = random.choice([30, 100, 700]), random.choice([1, 2, 3, 4, 8])
    poles = random.choice([0, 0.6, 0.95]) * np.exp(1j * random.uniform(0, 1) * np.array([1, -1]))
    signals = lfilter([1], np.poly(poles).real, random.normal(size=(count + width, width)), axis=0)
    signals /= signals.std()
    noise = random.choice([0, 0.02, 0.5]) * random.normal(size=(count, width))
    table = [
        signals[:count],
        signals[:count, :1] + noise,
        signals[:count, :1] * random.uniform(-2, 2, width) + noise,
        np.column_stack([signals[at : at + count, 0] for at in range(width)]),
    ][random.integers(4)]
    table = table * random.choice([1, 60, 400]) + random.choice([0, 500])
    form = random.choice(["{:.0f}", "{:.2f}", "{:g}", "{:9.3f}", "{:.4e}"])
    return lines(table.ravel(), width, random.choice([" ", "  ", "\t", ";"]), form)


def test_clean_records_raise_none_of_these_doubts(read):
    random = np.random.default_rng(2)
    for _ in range(150):
        text = clean_record(random)
        try:
            said = " ".join(read(text).warnings)
        except Ambiguous as error:
            said = "" if "may be one number or two columns" in str(error) or "decimal" in str(error) else str(error)
        assert not any(doubt in said for doubt in NEW_DOUBTS), text[:200]


def test_published_records_are_clean_as_they_are_and_noticed_when_wrapped(read, outside_data):
    for path in (outside_data / "histories").iterdir():
        record = read_record(path, None, Reading())
        assert not any(doubt in " ".join(record.warnings) for doubt in NEW_DOUBTS)
        samples = record.samples[: len(record.samples) // 8 * 8]
        assert "one signal" in read(lines(samples, 8, form="{}")).warnings[0]
