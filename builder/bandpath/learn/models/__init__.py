"""The statistics behind the learners."""
