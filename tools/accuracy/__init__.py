"""Measures how many of jsvet's findings are true, and how many planted slips it finds."""
