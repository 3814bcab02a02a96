"""The summary, the tables, the HTML report and the output folder. Internal."""
