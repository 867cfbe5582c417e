"""Plants typos in the markup of applications, and counts how many of them jsvet finds."""
