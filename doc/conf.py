"""Sphinx settings. Build with ``sphinx-build -W doc doc/_build``."""

project = "sage_bootstrap"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "text"
html_show_copyright = False
html_theme_options = {"page_width": "1100px"}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
mathjax3_config = {
    "tex": {"macros": {"GF": [r"\mathbf{F}_{#1}", 1], "ZZ": r"\mathbf{Z}", "QQ": r"\mathbf{Q}"}}
}
