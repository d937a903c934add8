"""The words that tell what a column of labels holds."""

import re

from ..recording.names import UNITS


def _words(text: str) -> set[str]:
    return set(text.split())


STARTS = _words("start starts started starttime tstart onset onsets begin beginning from first tmin xmin t0")
STARTS |= _words("beginn anfang début debut départ inicio")
ENDS = _words("end ends ended endtime tend stop stoptime tstop to finish until last tmax xmax t1 ende fin")
OFFSETS = _words("offset offsets")  # an end beside an onset, and otherwise often something else
LENGTHS = _words("duration durations length dur len dauer durée duración")
SAMPLES = _words("sample samples index idx row frame")
TIMES = _words("time timestamp datetime t")
# These leave a start a start.
PLAIN = _words("event label of in at utc local hh mm ss number") | TIMES | SAMPLES | set(UNITS)
NO_TIME = _words("id no nr annotator count channel confidence score freq hz value")
VIDEO = _words("pal ntsc ff timecode image")  # these count a video's frames

# The likelier names come first.
CLASSES = (
    _words("class label labels behavior behaviour gesture activity species annotation"),
    _words("category type description event text state stage action condition tag"),
)
FLAGS = _words("value target y code marker status flag active is phase")
OF_A_CLASS = _words("name id code event trial")
NO_CLASS = _words("file filename path observation annotator view subject participant date")
NUMBERED = "numbers with no header"  # they are classes, if those are wanted

FILES = _words("file filename fname filepath path recording record observation wav audio csv edf")
OF_A_FILE = _words("name id begin media sound source data input")
PEOPLE = _words("subject participant patient session")  # several of these may well be in one recording
FILE_NAME = re.compile(r"(?i).+\.(csv|tsv|txt|log|wav|mp3|flac|ogg|edf|bdf|mat|np[yz]|json|xlsx|parquet|gz)")

# Where a label has one row for its start and another for its end:
OPENS = _words("start begin on onset")
CLOSES = _words("stop end off offset")
OF_A_STATE = _words("subject behavior behaviour modifier modifiers label class activity event")
