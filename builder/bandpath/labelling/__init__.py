"""`bandpath label`: a page on which recordings are seen and marked, and the server behind it.

workspace.py  the recordings that were named, and their labels on disk
views.py      a stretch of a recording as an outline, a spectrogram or sound
findings.py   a detector's events beside the labels: proposals, mistakes and scores
tuner.py      runs `tune` in the background
server.py     the requests
page/         the page, as plain JavaScript modules
"""
