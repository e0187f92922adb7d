"""A result as one HTML file that loads nothing and runs nothing, to attach to a release.

It is made of the blocks of `reports` and the pictures of `charts`. It holds no date, so the same
request gives the same bytes.
"""

from fertifit.present.html_report.page import POLICY, to_html

__all__ = ["POLICY", "to_html"]
