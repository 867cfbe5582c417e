"""Measures how many real bugs jsvet finds, and how many of its findings are real."""
