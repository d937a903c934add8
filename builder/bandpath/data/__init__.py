"""What users bring: recordings, labels, folders of clips, and a board's serial port."""
