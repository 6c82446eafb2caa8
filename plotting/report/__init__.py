"""report.html, and its tables as LaTeX and Markdown."""
