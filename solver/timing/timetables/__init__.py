"""The best timetable, by a time-expanded network."""
