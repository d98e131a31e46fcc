"""The committee's report, as one HTML file. Start at `page.py`; the words are in `templates/`."""
