"""Sphinx's settings."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

project = "lscbm"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "tools.site.extension"]

# Markdown as GitHub and Jupyter read it. A price such as $5 starts no formula.
myst_enable_extensions = ["dollarmath", "strikethrough"]
myst_dmath_allow_digits = False
myst_dmath_double_inline = True
myst_heading_anchors = 6
suppress_warnings = ["myst.strikethrough"]  # which says that only HTML can show it
highlight_language = "none"

nb_execution_mode = "off"
nb_merge_streams = True
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"

default_role = "literal"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
autodoc_member_order = "bysource"
napoleon_custom_sections = [("Attributes", "params_style")]
toc_object_entries_show_parents = "hide"

mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # the menu's choices would load more files

html_theme = "sphinx_book_theme"
html_title = "Balanced modules in stock networks"
html_static_path = ["static"]
html_css_files = ["site.css", "play.css"]
html_js_files = ["site.js", "frames.js", "games.js"]
html_copy_source = False
html_use_index = False
html_domain_indices = False
html_context = {"default_mode": "light"}  # the stored pictures are drawn on white
html_theme_options = {
    "home_page_in_toc": True,
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],
    "footer_content_items": ["extra-footer.html"],
    "extra_footer": 'The method is from <a href="https://arxiv.org/abs/2508.04970">Qing and Xu'
    " (2025)</a>. Nothing here is investment advice.",
}
