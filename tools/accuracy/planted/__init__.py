"""Plants slips in published packages, and counts how many of them jsvet finds."""
