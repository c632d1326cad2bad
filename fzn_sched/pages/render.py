"""Fill a template into one HTML file that needs no network."""

from pathlib import Path
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

import fzn_sched


def render_page(package: str, template: str, /, **values: Any) -> str:
    """The template is in `package`'s templates folder, and extends base.html. All values are escaped."""
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(package), jinja2.PackageLoader("fzn_sched.pages")]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(values, plotly=get_plotlyjs(), version=fzn_sched.__version__)


def write_page(path: Path, package: str, template: str, /, **values: Any) -> None:
    """An interruption leaves the old page whole."""
    draft = path.with_name(path.name + ".new")
    draft.write_text(render_page(package, template, **values), encoding="utf-8", errors="replace")
    draft.replace(path)
