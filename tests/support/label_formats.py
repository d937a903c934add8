"""Writes events as each labelling tool does. An event is (start, end, class), in samples."""

import csv
import io
import json
from datetime import datetime, timedelta

import edfio
import openpyxl
import pandas as pd
import pympi
from praatio import textgrid

BEGAN = datetime(2031, 3, 4, 12, 59, 50)
UNIX = (BEGAN - datetime(1970, 1, 1)).total_seconds()
SERIAL = (BEGAN - datetime(1899, 12, 30)).total_seconds()


def table(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def clock(seconds):
    return (datetime.min + timedelta(seconds=seconds)).strftime("%H:%M:%S.%f")


def moment(seconds):
    return BEGAN + timedelta(seconds=seconds)


# For each unit: the header's suffix, and how it writes a time in seconds.
UNITS = {
    "bare seconds": ("", lambda t: f"{t:.5f}"),
    "decimal commas": ("", lambda t: f"{t:.5f}".replace(".", ",")),
    "seconds": (" (s)", lambda t: f"{t:.8g}"),
    "milliseconds": ("_ms", lambda t: f"{t * 1e3:.0f}"),
    "microseconds": (" [µs]", lambda t: f"{t * 1e6:.0f}"),
    "nanoseconds": ("Nanos", lambda t: f"{t * 1e9:.0f}"),
    "minutes": (" (minutes)", lambda t: f"{t / 60:.8f}"),
    "in the cell": ("", lambda t: f"{t * 1e3:.1f} ms"),
    "m:ss": ("", lambda t: f"{t // 60:.0f}:{t % 60:08.5f}"),
    "h:mm:ss": (" time", clock),
}
# These need a recording that knows its date.
DATED = {
    "iso": ("", lambda t: moment(t).isoformat()),
    "day first": ("", lambda t: moment(t).strftime("%d.%m.%Y %H:%M:%S.%f")),
    "month first": ("", lambda t: moment(t).strftime("%m/%d/%y %I:%M:%S.%f %p")),
    "month named": ("", lambda t: moment(t).strftime("%d %b %Y %H:%M:%S.%f")),
    "time of day": ("", lambda t: moment(t).strftime("%H:%M:%S.%f")),
    "unix": ("", lambda t: f"{UNIX + t:.5f}"),
    "unix ms": ("", lambda t: f"{(UNIX + t) * 1e3:.0f}"),
    "serial": ("", lambda t: f"{(SERIAL + t) / 86400:.10f}"),
}


def plain(events, rate, suffix, write, delimiter, has_durations):
    other = "duration" + suffix if has_durations else "end" + suffix
    rows = [
        (name, "a note,\non two lines", write(start / rate), write((end - start * has_durations) / rate))
        for start, end, name in events
    ]
    return table([("label", "note", "start" + suffix, other), *rows], delimiter)


def _seconds(events, rate):
    return [(round(start / rate, 6), round(end / rate, 6), name) for start, end, name in events]


def samples(events, rate, path):
    path.write_text(table([("class", "end", "start"), *(event[::-1] for event in events)]))


def with_rest(events, rate, path):
    rests = [(before[1], after[0], "rest") for before, after in zip([(0, 0), *events], events, strict=False)]
    path.write_text(table([("from", "to", "activity"), *sorted(events + rests)], ";"))


def audacity(events, rate, path):
    path.write_text(
        "".join(f"{a:.6f}\t{b:.6f}\t{name}\n\\\t9.0\t99.0\n" for a, b, name in _seconds(events, rate))
    )


def bids(events, rate, path):
    rows = [(f"{a:.6f}", f"{b - a:.6f}", "n/a", name) for a, b, name in _seconds(events, rate)]
    path.write_text(table([("onset", "duration", "response_time", "trial_type"), *rows], "\t"))


def mne(events, rate, path):
    rows = [(a, round(b - a, 6), name) for a, b, name in _seconds(events, rate)]
    path.write_text("# MNE-Annotations\n# onset, duration, description\n" + table(rows))


def mne_csv(events, rate, path):
    rows = [(pd.Timestamp(a, unit="s").round("us"), b - a, name) for a, b, name in _seconds(events, rate)]
    pd.DataFrame(rows, columns=["onset", "duration", "description"]).to_csv(path, index=False)


def raven(events, rate, path):
    header = [
        "Selection",
        "View",
        "Channel",
        "Begin Time (s)",
        "End Time (s)",
        "Low Freq (Hz)",
        "Delta Time (s)",
    ]
    rows = [
        (number, view, 1, a, b, 0.0, b - a, name)
        for number, (a, b, name) in enumerate(_seconds(events, rate), 1)
        for view in ("Waveform 1", "Spectrogram 1")
    ]
    path.write_text(table([[*header, "Call"], *rows], "\t"))


def _boris_rows(events, rate):
    return [
        (t, name, status)
        for a, b, name in _seconds(events, rate)
        for t, status in ((a, "START"), (b, "STOP"))
    ]


_BORIS = {"Observation id": "pen 4", "Observation date": "2031-03-04 08:00:00", "Description": "morning"}
_BORIS |= {"Observation type": "Media file(s)", "Time offset (s)": "0.000", "Media duration (s)": "99.000"}
_BORIS |= {"FPS (frame/s)": "25.000", "Subject": "hen"}


def boris_aggregated(events, rate, path):
    header = [*_BORIS, "Observation duration by subject by observation", "Behavior", "Behavioral category"]
    header += [
        "Behavior type",
        "Start (s)",
        "Stop (s)",
        "Duration (s)",
        "Media file name",
        "Image index start",
    ]
    rows = [
        (*_BORIS.values(), 9.5, name, "feeding", "STATE", a, b, b - a, "pen.mp4", "NA")
        for a, b, name in _seconds(events, rate)
    ]
    path.write_text(table([header, *rows], "\t"))


def boris_tabular(events, rate, path):
    header = [*_BORIS, "Behavior", "Behavior type", "Time", "Media file name", "Image index", "Comment"]
    rows = [
        (*_BORIS.values(), name, status, t, "pen.mp4", "NA", "")
        for t, name, status in _boris_rows(events, rate)
    ]
    path.write_text(table([header, *rows]))


def boris_7(events, rate, path):
    titles = [
        ("Observation id", "4"),
        (),
        ("Media file(s)",),
        ("Player #1", "pen.mp4"),
        ("Time offset (s)", "0.0"),
    ]
    header = ["Time", "Media file path", "Total length", "FPS", "Subject", "Behavior", "Comment", "Status"]
    rows = [(t, "pen.mp4", 99.0, 25.0, "", name, "", status) for t, name, status in _boris_rows(events, rate)]
    path.write_text(table([*titles, header, *rows], "\t"))


def boris_project(events, rate, path):
    kinds = {str(i): {"code": name, "type": "State event"} for i, (_, _, name) in enumerate(events)}
    marks = [[t, "hen", name, "", ""] for t, name, _ in _boris_rows(events, rate)]
    path.write_text(json.dumps({"behaviors_conf": kinds, "observations": {"pen 4": {"events": marks}}}))


def elan_text(events, rate, path):
    rows = [
        ("hand", "", *(each for t in (a, b, b - a) for each in (clock(t)[:-3], f"{t:.3f}")), name)
        for a, b, name in _seconds(events, rate)
    ]
    path.write_text(table(rows, "\t"))


def elan_milliseconds(events, rate, path):
    times = [(round(a * 1000), round(b * 1000), name) for a, b, name in _seconds(events, rate)]
    path.write_text(table([("hand", "P1", a, b, b - a, name) for a, b, name in times], "\t"))


def elan_tiers(events, rate, path):
    header = [
        "Begin Time - ss.msec",
        "Begin Time - msec",
        "End Time - ss.msec",
        "End Time - msec",
        "left",
        "right",
    ]
    rows = [
        (f"{a:.3f}", round(a * 1e3), f"{b:.3f}", round(b * 1e3), *(name, "")[:: (-1) ** i])
        for i, (a, b, name) in enumerate(_seconds(events, rate))
    ]
    path.write_text(table([header, *rows], "\t"))


def elan(events, rate, path):
    document = pympi.Eaf()
    for a, b, name in _seconds(events, rate):
        document.add_annotation("default", round(a * 1000), round(b * 1000), name)
    path.unlink(missing_ok=True)
    document.to_file(str(path))


def praat(events, rate, path, form="long_textgrid"):
    grid = textgrid.Textgrid()
    grid.addTier(textgrid.IntervalTier("words", _seconds(events, rate), 0, events[-1][1] / rate + 9))
    grid.save(str(path), form, includeBlankSpaces=True)


def praat_short(events, rate, path):
    praat(events, rate, path, "short_textgrid")
    path.write_text(path.read_text(), "utf-16")  # as Praat does for a name with an accent


def label_studio(events, rate, path):
    def task(file, spans):
        results = [
            {"value": {"start": a, "end": b, "labels": [name]}, "type": "labels"} for a, b, name in spans
        ]
        guess = {"result": [{"value": {"start": 0, "end": 1, "labels": ["guess"]}}]}
        return {
            "id": 4,
            "data": {"audio": file},
            "annotations": [{"result": results}],
            "predictions": [guess],
        }

    path.write_text(json.dumps([task("/data/upload/1/0a1b2c3d-data.wav", _seconds(events, rate))], indent=1))


def label_studio_rows(events, rate, path):
    regions = [{"start": a, "end": b, "instant": False, "timeserieslabels": [name]} for a, b, name in events]
    path.write_text(table([("id", "annotation_id", "label"), (4, 11, json.dumps(regions))]))


def edf(events, rate, path):
    notes = [edfio.EdfAnnotation(a, round(b - a, 6), name) for a, b, name in _seconds(events, rate)]
    edfio.Edf([], annotations=notes).write(path)


def workbook(events, rate, path):
    book = openpyxl.Workbook()
    book.active.append(["Start", "End", "Class", "Note"])
    for a, b, name in _seconds(events, rate):
        book.active.append([timedelta(seconds=a), timedelta(seconds=b), name])
    book.save(path)


def parquet(events, rate, path):
    pd.DataFrame(_seconds(events, rate), columns=["start_s", "end_s", "label"]).to_parquet(path)


def json_list(events, rate, path):
    path.write_text(json.dumps([{"start": a, "end": b, "label": name} for a, b, name in events]))


TOOLS = [
    *(samples, with_rest, audacity, bids, mne, mne_csv, raven, edf, workbook, parquet, json_list),
    *(
        boris_aggregated,
        boris_tabular,
        boris_7,
        boris_project,
        elan,
        elan_text,
        elan_milliseconds,
        elan_tiers,
    ),
    *(praat, praat_short, label_studio, label_studio_rows),
]
