"""What an artifact can hold. schema/bandpath.fbs states the same limits, and the loaders enforce them."""

MAX_BANDWIDTH = 16
MAX_STORED_WINDOW = 100_000
MAX_MATRIX = 1_000_000
MAX_PATHS = 65535
MAX_AXES = 16
MAX_LAG = 4096
MAX_FEATURES = 64
MAX_OCTAVE = 12
# With classes
MAX_CLASSES = 16
MAX_CLASS_FEATURES = 512
MAX_SOURCES = 255
MAX_UNITS = 32
MAX_CLASS_AHEAD = 255
MAX_PARTS = 4
MAX_TAP = 31  # blocks back or ahead
MAX_OUTLINE = 16  # features
MAX_LOOK = 255  # blocks of an event that is compared with templates
