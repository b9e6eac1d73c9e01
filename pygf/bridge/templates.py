"""FORM programs from the Jinja templates."""

from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from pygf.bridge.resources import templates_folder


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(templates_folder()),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )


def render(template: str, **parameters: object) -> str:
    """The text of templates/TEMPLATE.frm.j2. No parameter may hold text that a user wrote."""
    return _environment().get_template(f"{template}.frm.j2").render(parameters)
